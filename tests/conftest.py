import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import settings

from benchmarks.runs import DATA

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets, which are not part of the project."""
    if not (DATA / "courtrai").is_dir():
        _give_up("the public data is absent: set RERAIL_DATA (see docs/benchmarks.md)")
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


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium."""
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (path := next(found, None)) is None:
        _give_up("there is no Chromium on PATH")
    quiet = "background-networking", "component-update", "sync", "quic"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=[f"--disable-{it}" for it in quiet]
        )


@pytest.fixture
def page(browser):
    """It notes `requests`, and `troubles`: errors and dialogs. None may be left."""
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.requests, page.troubles = [], []
    page.on("request", lambda request: page.requests.append(request.url))
    page.on("console", lambda it: it.type == "error" and page.troubles.append(it.text))
    page.on("pageerror", lambda error: page.troubles.append(str(error)))
    page.on("dialog", lambda dialog: (page.troubles.append(dialog.message), dialog.dismiss()))
    yield page
    page.close()
    assert page.troubles == []


def _give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
