import pytest

import rerail
from rerail import Event, NoPlanError
from rerail.core import objective, violations
from rerail.core.remainder import Past, remainder, settled_part
from rerail.core.retiming import retimed
from rerail.solvers.carrying import carried_on
from tests.problems import random_problem, run_over, with_exit_costs


def runs(*starts):
    return [
        [Event(start + 10 * index, train, index) for index in range(3)]
        for train, start in enumerate(starts)
    ]


def entries(schedule):
    return [run[0].time for run in schedule.runs(2)]


def test_a_late_train_keeps_its_turn_and_holds_up_the_one_behind():
    problem = with_exit_costs([run_over("a", "b", earliest=100), run_over("a", "b")])
    assert entries(retimed(problem, runs(0, 10))) == [100, 110]


def test_needless_waiting_goes():
    problem = with_exit_costs([run_over("a", "b"), run_over("a", "b")])
    assert entries(retimed(problem, runs(500, 300))) == [10, 0]


def test_trains_that_would_pass_through_each_other_get_another_order():
    problem = with_exit_costs([run_over("a", "b"), run_over("b", "a")])
    schedule = carried_on(problem, runs(0, 0))
    assert violations(problem, schedule) == []
    assert sorted(entries(schedule)) == [0, 20]


@pytest.mark.parametrize("seed", range(150))
def test_a_plan_that_is_carried_on_from_any_moment_keeps_its_past_and_gets_no_worse(seed):
    problem = random_problem(seed, plain=True)
    try:
        solution = rerail.solve(problem, iterations=20, workers=1)
    except NoPlanError:
        return
    whole = solution.schedule.runs(len(problem.trains))
    for now in {event.time for event in solution.schedule.events}:
        settled = {
            train: run[:count]
            for train, run in enumerate(whole)
            if (count := settled_part(problem.trains[train], run, now))
        }
        rest = remainder(problem, Past(settled, now))
        schedule = rest.joined(carried_on(rest.problem, rest.parted(whole)))
        past = {event for run in settled.values() for event in run}
        assert {event for event in schedule.events if event.time < now} == past
        assert objective(problem, schedule) <= solution.objective
