"""What the first release stored, all of it made up, opens whole. Never write these files again."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import rerail
from benchmarks.served import Served

STORED = Path(__file__).with_name("version_1")


@pytest.fixture(scope="module")
def scenario():
    return rerail.read(STORED / "scenario.yaml")


def test_a_scenario(scenario):
    parts = scenario.trains, scenario.turnarounds, scenario.connections, scenario.disruptions
    assert list(map(len, parts)) == [5, 1, 1, 6]
    plan = rerail.solve(scenario, iterations=3000, workers=1)
    assert (plan.status, plan.objective) == ("optimal", (0, 0, 29120, 316))


def test_a_plan(scenario):
    plan = rerail.read_plan(STORED / "plan.json", scenario)
    assert rerail.verify(scenario, plan) == (0, 0, 29120, 316)
    assert {it.id: it.delay for it in plan.trains} == {
        it["id"]: it["delay"] for it in json.loads((STORED / "plan.json").read_text())["trains"]
    }


def test_a_bare_problem_and_its_solution():
    problem = rerail.read(STORED / "problem.json")
    assert (len(problem.links), len(problem.closures), len(problem.fixed)) == (1, 1, 3)
    assert rerail.read_plan(STORED / "solution.json", problem).objective == (65, 42)


def test_a_database(tmp_path):
    with Served("--db", shutil.copy(STORED / "live.db", tmp_path)) as served:
        kinds = ["delay", "position", "closure", "speed", "extra", "extra", "cancel", "delay"]
        assert [it["type"] for it in served.get("events")] == kinds
        assert [it["type"] for it in served.get("decisions")] == ["accept", *["pin"] * 4]
        assert [it["pin"]["type"] for it in served.get("pins")] == ["route", "order", "hold"]
        assert served.get("trains/11")["delay"] == 421
        state = served.get("state")
        assert (state["time"], state["threshold"]) == (27300, 10)
        assert state["objective"] == [0, 0, 346, 128]
        assert served.report(type="delay", train="X3", seconds=90)["events"] == 9


def test_a_study_goes_on_from_its_journal(tmp_path, command):
    journal = Path(shutil.copy(STORED / "journal.jsonl", tmp_path))
    command("study", STORED / "scenario.yaml", "--repeats=3", "--iterations=20", "-o", tmp_path)
    assert journal.read_text().splitlines()[:-1] == (STORED / journal.name).read_text().splitlines()
    assert len(list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))) == 12
