import pytest

import rerail
from benchmarks.served import Served
from rerail.live.server import Wishes, open_service
from rerail.live.state import Settings
from tests.scenarios import slow_ahead_of_fast


@pytest.fixture
def service(tmp_path):
    """Opens a service with a paused clock, which re-plans only when it is told to."""
    opened = []

    def open_one(scenario=None, **settings):
        for earlier in opened:
            earlier.close()
        settings = Settings(iterations=60, **settings)
        opened[:] = [open_service(scenario, tmp_path / "live.db", settings, Wishes(paused=True))]
        return opened[0]

    yield open_one
    for each in opened:
        each.close()


@pytest.fixture
def scenario_file(tmp_path):
    def written(scenario=None):
        rerail.write(tmp_path / "scenario.yaml", scenario or slow_ahead_of_fast())
        return tmp_path / "scenario.yaml"

    return written


@pytest.fixture(scope="module")
def served():
    with Served("courtrai", "--paused", "-t", 0.05) as running:
        yield running
        assert running.errors == ""
