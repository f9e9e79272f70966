from dataclasses import replace

import pytest

import rerail
from tests.problems import random_problem
from tests.scenarios import single_line, train


@pytest.mark.parametrize("suffix", ["yaml", "json"])
def test_any_problem_reads_back_from_our_own_format(tmp_path, suffix):
    for problem in map(random_problem, range(30)):
        rerail.write(tmp_path / f"problem.{suffix}", problem)
        read = rerail.read(tmp_path / f"problem.{suffix}")
        assert (read.trains, read.costs, read.links) == (
            problem.trains,
            problem.costs,
            problem.links,
        )
        assert (read.closures, read.levels, len(read.fixed)) == (
            problem.closures,
            problem.levels,
            len(problem.fixed),
        )


def test_a_courtrai_instance_reads_back(courtrai, tmp_path):
    scenario = courtrai("hetero_5", rules="published")
    rerail.write(tmp_path / "ours.yaml", scenario)
    assert rerail.read(tmp_path / "ours.yaml") == scenario


def test_displib_has_the_same_optimum(tmp_path):
    trains = [train("1", "west", "east", length=200), train("2", "east", "A", "west")]
    scenario = rerail.Scenario(
        single_line(), trains, disruptions=[rerail.TrackClosure("A1", 50, 400)]
    )
    rerail.write(tmp_path / "displib.json", scenario, to="displib")
    ours, theirs = (
        rerail.solve(it, iterations=999)
        for it in (scenario, rerail.read(tmp_path / "displib.json"))
    )
    assert (theirs.objective, theirs.status) == (ours.objective, "optimal")


def test_what_displib_would_lose_is_named(tmp_path):
    scenario = rerail.example()
    mixed = replace(scenario, trains=[replace(it, category="freight") for it in scenario.trains])
    with pytest.raises(
        rerail.InputError, match=r"lose priorities by category, runs .* and the entry order"
    ):
        rerail.write(tmp_path / "displib.json", mixed, to="displib")
    assert list(tmp_path.iterdir()) == []
