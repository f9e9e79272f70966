"""The wheel, built from the sdist and installed with nothing else. `make wheel` runs this."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.served import Served

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The `rerail` command of a new environment."""
    folder = tmp_path_factory.mktemp("wheel")
    python = os.environ.get("WHEEL_PYTHON") or sys.executable
    pip = [folder / "env/bin/pip", "install", "--quiet", "--disable-pip-version-check"]
    for environment in ("builder", "env"):
        subprocess.run([python, "-m", "venv", folder / environment], check=True)
    subprocess.run([folder / "builder/bin/pip", *pip[1:], "build"], check=True)
    subprocess.run([folder / "builder/bin/pyproject-build", ROOT, "-o", folder], check=True)
    [wheel] = folder.glob("*.whl")
    subprocess.run([*pip, "--no-compile", wheel], check=True)
    return folder / "env/bin/rerail"


@pytest.fixture(autouse=True)
def _outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


def test_the_demo_writes_a_report_that_draws(installed, page, tmp_path):
    assert "Saving: " in subprocess.check_output([installed, "demo"], text=True)
    page.goto((tmp_path / "rerail-demo.html").as_uri())
    expect(page.locator(".js-plotly-plot").first).to_be_visible(timeout=30_000)


def test_the_console_runs(installed, page):
    with Served(program=[installed]) as served:
        page.goto(served.url)
        expect(page.locator("#link")).to_have_text("Live", timeout=30_000)
        expect(page.locator("#schematic")).to_contain_text("T_MD", timeout=30_000)
        page.goto("about:blank")
        assert served.errors == ""


def test_a_study_runs_without_dask(installed, tmp_path):
    options = ["--layout=courtrai", "--trains=3", "--repeats=2", "--iterations=20", "--json"]
    [cell] = json.loads(subprocess.check_output([installed, "study", *options, "-o", "."]))
    assert (cell["scenarios"], cell["failed"]) == (2, 0)
    assert (tmp_path / "report.html").exists()


def test_the_constraint_model_and_workbooks_have_their_libraries(installed, tmp_path):
    scenario = ROOT / "tests/promises/version_1/scenario.yaml"
    subprocess.run([installed, "solve", scenario, "--method=cp", "-o", "plan.xlsx"], check=True)
    assert (tmp_path / "plan.xlsx").exists()
