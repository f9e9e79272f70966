import csv
import json
import os
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

import rerail
from rerail.solvers.options import Options
from rerail.study import conduct, runs
from rerail.study.design import Design, grid
from tests.scenarios import MARKUP, slow_ahead_of_fast
from tests.study.conftest import STUDY


def rows(folder, name="runs.csv"):
    with (folder / name).open(newline="") as file:
        return list(csv.DictReader(file))


def test_there_is_a_row_for_each_scenario_and_method_and_the_summary_follows_from_them(unbroken):
    found = rows(unbroken)
    assert [row["method"] for row in found] == ["fcfs", "hdfs", "hpfs", "auto"] * 12
    costs = [int(row["objective"]) for row in found if row["trains"] == "30"]
    gains = [100 * (1 - costs[at + 3] / min(costs[at : at + 3])) for at in range(0, 24, 4)]
    cell = rows(unbroken, "summary.csv")[1]
    assert float(cell["improvement_percent"]) == pytest.approx(sum(gains) / 6, abs=0.01)
    assert float(cell["least_improvement_percent"]) == pytest.approx(min(gains), abs=0.01)
    assert (cell["scenarios"], cell["improved"], cell["worse"]) == ("6", "6", "0")


def test_a_rows_seed_gives_its_scenario(unbroken):
    row = rows(unbroken)[-4]
    layout = rerail.read_layout("courtrai")
    scenario = rerail.random_traffic(layout, 30, horizon=300, seed=int(row["seed"]))
    assert rerail.solve(scenario, method="fcfs").total_delay == int(row["total_delay_s"])


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_a_resumed_study_gives_the_same_rows(unbroken, under_way, command, tmp_path, interruption):
    process = under_way("--workers", "1")
    process.send_signal(interruption)
    assert "Traceback" not in process.communicate()[1]
    with (tmp_path / "out" / "journal.jsonl").open("ab") as journal:
        journal.write(b'{"scenario": "cut off in the mid')
    assert "scenarios are done already" in command(*STUDY.split(), "-o", "out").stderr
    assert rows(tmp_path / "out") == rows(unbroken)
    assert "12 scenarios are done already" in command(*STUDY.split(), "-o", "out").stderr


def test_a_scenario_whose_process_is_killed_is_run_again(unbroken, under_way, tmp_path):
    process = under_way("--workers", "1")
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    if not children.exists():
        pytest.skip("this system does not list a process's children")
    os.kill(int(children.read_text().split()[-1]), signal.SIGKILL)
    assert process.wait() == 0
    assert rows(tmp_path / "out") == rows(unbroken)


def test_a_failed_run_is_reported_as_such_and_tried_again(tmp_path, monkeypatch):
    def faulty(scenario, **options):
        if options["method"] == "auto" and options["seed"] == study.trials[0].seed:
            raise MemoryError("=no room")
        return rerail.solve(scenario, **options)

    def here(design, trials, _):
        yield from (runs.run_trial(design, trial) for trial in trials)

    cells = grid(late_percent=[50], delay_min=[1])
    study = conduct.Study(Design(slow_ahead_of_fast(), cells, 3, Options(iterations=20)), tmp_path)
    monkeypatch.setattr(conduct, "run_locally", here)
    monkeypatch.setattr(runs, "solve", faulty)
    list(study.run(None, False, print))
    study.write()
    assert (rows(tmp_path)[3]["status"], study.missing) == ("failed", study.trials[:1])
    [cell] = rows(tmp_path, "summary.csv")
    assert (cell["scenarios"], cell["failed"], cell["compared"]) == ("3", "1", "2")
    assert "rerail failed in 1 of 3 scenarios" in (tmp_path / "report.html").read_text()


def test_a_timetable_gets_random_delays_and_its_name_stays_text(command, tmp_path, page):
    rerail.write(tmp_path / "day.yaml", slow_ahead_of_fast(name=MARKUP))
    arguments = "study day.yaml --late 50,100 --delay 1 --repeats 3 --keep-plans --json -o out"
    cells = json.loads(command(*arguments.split()).stdout)
    assert [(it["late_percent"], it["optimal"]) for it in cells] == [(50, 3), (100, 3)]
    command("verify", "out/plans/late100-delay1-2.yaml", "out/plans/late100-delay1-2.json")
    page.goto((tmp_path / "out" / "report.html").as_uri())
    expect(page.locator("h1")).to_contain_text(MARKUP)
    expect(page.locator(".js-plotly-plot")).to_have_count(2)


def test_mixed_traffic_is_compared_level_by_level(command, tmp_path, courtrai_layout):
    arguments = "--trains 8 --repeats 3 --iterations 200 --mixed --rules published -o out"
    printed = command("study", "--layout", courtrai_layout, *arguments.split()).stdout
    assert "Better than HPFS" in printed
    assert {len(row["objective"].split()) for row in rows(tmp_path / "out")} == {4}


def test_a_study_is_not_continued_on_other_terms(command, unbroken):
    before = (unbroken / "runs.csv").read_bytes()
    for change, cause in (("--seed 1", "with --seed 0"), ("--layout valley", "another layout")):
        assert cause in command(*STUDY.split(), *change.split(), "-o", unbroken, status=2).stderr
    assert (unbroken / "runs.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "nothing to study"),
        ("--layout courtrai --trains 5,ten", "--trains is '5,ten'"),
        ("--layout courtrai --horizon 0", "from 1 to 1,440"),
        ("--layout courtrai --repeats 99999999", "100,000"),
        ("--layout courtrai --late 5", "--late is for"),
        ("courtrai --mixed", "--mixed is for"),
        ("--layout courtrai --rules published", "published rules"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_written(command, tmp_path, arguments, cause):
    assert cause in command("study", *arguments.split(), "-o", "out", status=2).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_folder_with_other_results_is_left_alone(command, tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    assert "no journal" in command("study", "courtrai", "-o", ".", status=2).stderr
    assert (tmp_path / "runs.csv").read_text() == "mine"
