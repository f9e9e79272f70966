import subprocess
import sys

import pytest


@pytest.fixture
def command(tmp_path):
    """Runs rerail in a folder of its own, and checks the exit status."""

    def run(*arguments, status=0):
        done = subprocess.run(
            [sys.executable, "-m", "rerail", *map(str, arguments)],
            capture_output=True,
            text=True,
            cwd=tmp_path,
            check=False,
        )
        assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
        return done

    return run
