import subprocess
import sys

import rerail
from benchmarks.displib import RECORDS, best_known
from benchmarks.runs import ROOT


def test_a_second_run_repeats_nothing_and_prints_the_same(data, tmp_path):
    command = [sys.executable, "-m", "benchmarks.displib", "smi_close_4", "--method", "fcfs"]
    first, second = (
        subprocess.run([*command, "--out", tmp_path], cwd=ROOT, capture_output=True, check=True)
        for _ in range(2)
    )
    assert b"| smi | auto | 1 of 1 | +0.00% |" in first.stdout
    assert b"smi_close_4-auto" in first.stderr
    assert (second.stdout, b"smi_close_4" in second.stderr) == (first.stdout, False)
    assert (tmp_path / "gaps.png").read_bytes().startswith(b"\x89PNG")


def test_every_record_is_valid_and_below_the_best_known_value(data):
    records = list(RECORDS.glob("*.json.gz"))
    assert records
    for path in records:
        name, value, *_ = path.name.split("-")
        problem = rerail.read(data / "displib" / "problems" / f"{name}.json")
        assert rerail.read_plan(path, problem).objective == (int(value),)
        assert int(value) < best_known()[name]
