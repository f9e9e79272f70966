import subprocess
import sys

import pytest

from benchmarks.served import eventually

# Large enough not to be proved at once, so that a study can be stopped midway.
STUDY = "study --layout courtrai --trains 5,30 --horizon 5 --repeats 6 --iterations 150"


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    subprocess.run([sys.executable, "-m", "rerail", *STUDY.split(), "-o", folder], check=True)
    return folder


@pytest.fixture
def under_way(tmp_path):
    """Starts the same study in `out`, and gives its process once a few scenarios are done."""
    started = []

    def start(*more):
        command = [sys.executable, "-m", "rerail", *STUDY.split(), "-o", tmp_path / "out", *more]
        started.append(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        )
        journal = tmp_path / "out" / "journal.jsonl"
        eventually(lambda: journal.exists() and len(journal.read_bytes().splitlines()) > 3)
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()
