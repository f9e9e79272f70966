import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from rerail.formats.displib import format_problem
from tests.formats.test_csplib import LAYOUT, TRAINS
from tests.problems import run_over, with_exit_costs
from tests.solvers.test_first_plan import NOSE_TO_NOSE
from tests.solvers.test_portfolio import CROWDED

STATION = "trains.dat", "--layout", "layout.txt"


@pytest.fixture(autouse=True)
def _inputs(tmp_path):
    blocked = [run_over("a", "b", at=0), run_over("b", "a", at=0)]
    for name, text in {
        "trains.dat": TRAINS,
        "layout.txt": LAYOUT,
        "crowded.json": format_problem(CROWDED),
        "loop.json": format_problem(with_exit_costs(NOSE_TO_NOSE)),
        "blocked.json": format_problem(with_exit_costs(blocked)),
    }.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


def test_the_demo_shows_holds_totals_and_the_saving(command):
    output = command("demo").stdout
    for expected in ("invented", "at S_", " until 07:", "Total delay: ", "Saving: "):
        assert expected in output


def test_a_written_plan_verifies(command, tmp_path):
    facts = json.loads(command("solve", *STATION, "-o", "plan.json", "--json").stdout)
    written = json.loads((tmp_path / "plan.json").read_text())
    assert written.items() <= facts.items()
    assert (written["format"], written["status"]) == ("rerail-plan", "optimal")
    assert "The plan is valid" in command("verify", *STATION, "plan.json").stdout


def test_a_plan_for_other_rules_is_rejected_with_a_hint(command):
    command("solve", *STATION, "--rules", "published", "-o", "plan.json")
    output = command("verify", *STATION, "plan.json", status=1).stdout
    assert "train Zé takes T_A at 12:08, while train 007 holds it" in output
    assert "made with --rules published" in output


def test_runs_repeat_byte_for_byte_and_can_be_continued(command, tmp_path):
    for name in "ab":
        command("solve", "crowded.json", "--iterations", 100, "--workers", 1, "-o", name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    command("solve", "crowded.json", "--iterations", 0, "--start", "a", "-o", "a")
    values = [json.loads((tmp_path / name).read_text())["objective_value"] for name in "ab"]
    assert values[0] == values[1]


def test_compare_tells_of_rules_that_deadlock(command):
    assert "FCFS deadlocks" in command("compare", "loop.json").stdout
    facts = json.loads(command("compare", "loop.json", "--json").stdout)
    assert (facts["hdfs"]["status"], facts["auto"]["objective"]) == ("no plan", [100])


def test_conflicts_of_a_bare_problem(command):
    [conflict] = json.loads(command("conflicts", "loop.json", "--json").stdout)["conflicts"]
    assert (conflict["trains"], conflict["places"][0]) == (["0", "1"], "loop 1")


def test_a_converted_input_has_the_same_plan(command):
    command("convert", *STATION, "-o", "ours.yaml")
    command("convert", "layout.txt", "-o", "track.yaml")
    outputs = {
        command("solve", *arguments).stdout
        for arguments in (STATION, ["ours.yaml"], ["trains.dat", "--layout", "track.yaml"])
    }
    assert len(outputs) == 1


def test_no_plan_is_status_1_and_writes_nothing(command, tmp_path):
    done = command("solve", "blocked.json", "--json", "-o", "plan.json", status=1)
    assert "trains 0 and 1 block one another" in done.stderr
    assert json.loads(done.stdout)["status"] == "infeasible"
    assert not (tmp_path / "plan.json").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["trains.dat"], "trains.dat, line 1: the trains name places, but there is no layout"),
        (["missing.json"], "missing.json: there is no such file"),
        (["trains.dat", "--layout", "cortrai"], "Did you mean courtrai?"),
        (["layout.txt"], "layout.txt: it is a layout"),
        (["trains.dat", "--layout", "trains.dat"], "it is not a layout"),
        (["loop.json", "--rules", "published"], "has its own track and rules"),
        (["loop.json", "-o", "plan.csv"], "only the plan for a timetable"),
        (["loop.json", "-o", "loop.json"], "it is an input too"),
        (["loop.json", "-o", "nowhere/plan.json"], "its folder does not exist"),
        (["loop.json", "--time-limit", "-1"], "the time limit is -1"),
        (["loop.json", "--method", "best"], "'best' is not one of"),
    ],
)
def test_bad_input_is_status_2(command, arguments, message):
    assert message in command("solve", *arguments, status=2).stderr


def test_names_cannot_steer_the_terminal(command, tmp_path):
    (tmp_path / "trains.dat").write_text(TRAINS.replace("Zé", "a\x1b[2J[bold]"))
    output = command("solve", *STATION).stdout
    assert "\x1b" not in output
    assert r"a\x1b[2J[bold]" in output


def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(command, tmp_path):
    screen, terminal = pty.openpty()
    arguments = [sys.executable, "-m", "rerail", "solve", "crowded.json", "-t", "600", "-o", "plan"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(arguments, stderr=terminal, cwd=tmp_path, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b"best plan" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    os.close(screen)
    assert "valid" in command("verify", "crowded.json", "plan").stdout


def test_help_loads_no_solver():
    script = "import sys, rerail.cli.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"ortools", "rich", "rerail.api", "rerail.solvers._kernel"}.isdisjoint(loaded)


def test_a_bad_option_of_the_service_is_not_blamed_on_its_database(command):
    assert command("serve", "--port=0", "--speed=0", status=2).stderr.startswith("error: the clock")
