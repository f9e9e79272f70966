import os

import pytest
from hypothesis import settings

from benchmarks.runs import DATA

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets, which are not part of the project."""
    if not (DATA / "courtrai").is_dir():
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("the public data is absent: set RERAIL_DATA (see docs/benchmarks.md)")
    return DATA


@pytest.fixture(scope="session")
def courtrai_layout(data):
    return data / "courtrai" / "courtrai_layout.txt"


@pytest.fixture(scope="session")
def courtrai_file(data):
    return lambda name: data / "courtrai" / "instances" / f"courtrai_instance_{name}_1.dat"


@pytest.fixture
def courtrai(courtrai_file, courtrai_layout, recwarn):
    import rerail

    return lambda name, **rules: rerail.read(courtrai_file(name), layout=courtrai_layout, **rules)
