"""The compiler against the check, which shares nothing with it. `solve` runs both on each plan."""

from dataclasses import replace
from random import Random

import pytest

import rerail
from rerail.formats.plan_json import format_plan
from tests.scenarios import random_scenario


def plans(seeds):
    for seed in seeds:
        scenario = random_scenario(seed)
        try:
            yield seed, scenario, rerail.solve(scenario, iterations=100, workers=1)
        except rerail.NoPlanError:
            continue


@pytest.mark.parametrize("first_seed", range(0, 240, 40))
def test_plans_pass_the_check_and_can_be_continued_and_stored(first_seed, tmp_path):
    solved = 0
    for seed, scenario, plan in plans(range(first_seed, first_seed + 40)):
        assert rerail.verify(scenario, plan) == plan.objective, seed
        assert rerail.solve(scenario, iterations=0, start=plan).objective <= plan.objective, seed
        for other in rerail.compare(scenario, ["fcfs", "hdfs"]).values():
            assert isinstance(other, rerail.NoPlanError) or other.objective >= plan.objective, seed
        (tmp_path / "plan.json").write_text(format_plan(plan))
        assert rerail.read_plan(tmp_path / "plan.json", scenario) == plan, seed
        solved += 1
    assert solved >= 35


def test_the_compiler_holds_no_train_longer_than_the_check_demands():
    """To leave a second sooner after any hold must break a rule."""
    tried = 0
    for seed, scenario, plan in plans(range(120)):
        holds = [(index, hold) for index, each in enumerate(plan.trains) for hold in each.holds]
        if not holds:
            continue
        index, hold = Random(seed).choice(holds)

        def sooner(time, since=hold.end):
            return time - (time >= since)

        trains = list(plan.trains)
        steps = [
            replace(it, start=sooner(it.start), end=sooner(it.end)) for it in trains[index].steps
        ]
        trains[index] = replace(trains[index], steps=steps)
        with pytest.raises(rerail.InvalidPlanError):
            rerail.verify(scenario, replace(plan, trains=trains))
        tried += 1
    assert tried > 80


def test_cp_and_search_prove_the_same_optimum():
    agreed = 0
    for seed, scenario, plan in plans(range(25)):
        if len(scenario.traffic.trains) <= 3 and plan.status == "optimal":
            other = rerail.solve(scenario, method="cp", iterations=20_000, workers=1)
            assert (other.objective, other.status) == (plan.objective, "optimal"), seed
            agreed += 1
    assert agreed > 8


@pytest.mark.parametrize("suffix", ["yaml", "json"])
def test_scenarios_read_back_whole(suffix, tmp_path):
    for scenario in map(random_scenario, range(30)):
        rerail.write(tmp_path / f"scenario.{suffix}", scenario)
        assert rerail.read(tmp_path / f"scenario.{suffix}") == scenario
