"""The kernel's parts one by one, since a good part can hide a bad one in the whole."""

from random import Random

import pytest

import rerail
from rerail.core import Event, Schedule, objective, violations
from rerail.solvers import _kernel
from rerail.solvers.lowering import lower
from tests.problems import random_problem, run_over, with_exit_costs


class Case:
    def __init__(self, problem):
        self.problem = problem
        self.model = _kernel.Model(problem)
        solution = rerail.solve(problem, iterations=5000, workers=1)
        assert solution.status == "optimal"
        self.optimum = solution.objective
        self.start = self.model.schedule(rerail.solve(problem, iterations=0).schedule.events)

    def cost_of_valid(self, schedule):
        events = Schedule([Event(*event) for event in self.model.events(schedule)])
        assert violations(self.problem, events) == []
        assert objective(self.problem, events) == schedule.cost[: self.problem.levels]
        return objective(self.problem, events)


@pytest.fixture(scope="module")
def cases():
    found = []
    for seed in range(300):
        try:
            problem = lower(random_problem(seed, (3, 6), (3, 8), "abcdefg", seed % 4 == 0)).problem
            found.append(Case(problem))
        except rerail.NoPlanError:
            continue
    assert len(found) > 120
    return found


@pytest.mark.parametrize("kind", [_kernel.OrderSearch, _kernel.RepairSearch])
def test_a_search_gives_valid_schedules_and_mostly_the_optimum(cases, kind):
    reached = 0
    for seed, case in enumerate(cases):
        search = kind(case.model, case.start, seed)
        for temperature in (30, 3, 0.3):
            search.run(temperature * case.model.typical_step, 0, 30_000)
        if best := search.best():
            assert case.cost_of_valid(best) >= case.optimum
            reached += case.cost_of_valid(best) == case.optimum
    assert reached > 0.6 * len(cases)


def test_fusion_is_valid_and_no_worse_than_either_schedule(cases):
    for seed, case in enumerate(cases):
        order = list(range(len(case.problem.trains)))
        Random(seed).shuffle(order)
        other = case.model.insert_trains(order, None, 100, seed)
        if not isinstance(other, int):
            fused = case.cost_of_valid(case.model.fuse(case.start, other))
            assert fused <= min(map(case.cost_of_valid, (case.start, other)))


def test_fusion_takes_the_better_half_of_each():
    trains = [run_over(name, duration=length) for name in "ab" for length in (1, 100)]
    model = _kernel.Model(with_exit_costs(trains))
    one, other = model.dispatch([0, 1, 3, 2], None), model.dispatch([1, 0, 2, 3], None)
    assert (one.cost[0], other.cost[0], model.fuse(one, other).cost[0]) == (303, 303, 204)


def test_the_group_bound_rises_to_the_optimum_and_never_past_it(cases):
    for case in cases:
        groups = _kernel.GroupBound(case.model, case.start)
        for _ in range(2000):
            if better := groups.run(5000):
                assert case.cost_of_valid(better) >= case.optimum
            if (bound := groups.bound()[: case.problem.levels]) >= case.optimum:
                break
        assert bound == case.optimum


def test_the_price_bound_never_exceeds_the_optimum(cases):
    useful = 0
    for case in cases:
        prices = _kernel.PriceBound(case.model, case.start, 0)
        prices.run(200_000)
        assert prices.bound() <= case.optimum[0]
        useful += prices.bound() >= 0.8 * case.optimum[0]
    assert useful > 0.5 * len(cases)


def test_workers_share_a_model_and_a_best_schedule():
    trains = [run_over(*Random(train).sample("abcdefgh", 5), earliest=train) for train in range(14)]
    solution = rerail.solve(with_exit_costs(trains), iterations=150, workers=4)
    assert solution.bound <= solution.objective < solution.by_rule[solution.best_rule]
