import threading
from itertools import pairwise
from random import Random

import pytest

import rerail
from rerail import Closure, DelayCost, Event, FixedPath, Operation, Problem, Schedule, Use
from tests.problems import run_over, with_exit_costs

CROWDED = with_exit_costs(
    [run_over(*Random(train).sample("abcdef", 4), duration=5 + train) for train in range(16)]
)


def test_a_seed_and_an_iteration_limit_repeat_exactly():
    first, second, other = (
        rerail.solve(CROWDED, iterations=200, workers=1, seed=seed) for seed in (5, 5, 6)
    )
    assert first == second
    assert first.schedule != other.schedule


def test_auto_is_never_worse_than_the_best_rule():
    solution = rerail.solve(CROWDED, iterations=0)
    assert solution.objective <= min(solution.by_rule.values())


@pytest.mark.parametrize(("due", "way"), [(100, 1), (15, 2)])
def test_a_detour_stays_only_if_it_gains(due, way):
    slow, fast = (Operation(time, (3,), (Use(name),)) for name, time in (("a", 20), ("b", 10)))
    problem = Problem(
        [[Operation(0, (1, 2)), slow, fast, Operation()]], [DelayCost(0, 3, due, coeff=1)]
    )
    start = Schedule([Event(0, 0, 0), Event(0, 0, 2), Event(10, 0, 3)])
    events = rerail.solve(problem, start=start, iterations=0, method="search").schedule.events
    assert [event.operation for event in events] == [0, way, 3]


def test_each_improvement_is_reported_on_the_callers_thread():
    reports, threads = [], set()

    def note(progress):
        reports.append(progress)
        threads.add(threading.current_thread())

    solution = rerail.solve(CROWDED, iterations=100, workers=2, on_progress=note)
    assert threads == {threading.current_thread()}
    assert (reports[-1].objective, reports[-1].bound) == (solution.objective, solution.bound)
    for before, after in pairwise(reports):
        assert after.objective < before.objective or after.bound > before.bound


@pytest.mark.parametrize("method", ["auto", "cp"])
def test_a_stop_signal_gives_the_best_plan_so_far(method):
    stop = threading.Event()
    options = {"time_limit": 86_400, "stop": stop, "on_progress": lambda _: stop.set()}
    solution = rerail.solve(CROWDED, method=method, **options)
    assert (rerail.verify(CROWDED, solution), solution.status) == (solution.objective, "feasible")


def test_an_error_in_the_callback_ends_every_thread():
    before = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        rerail.solve(CROWDED, time_limit=86_400, on_progress=lambda _: 1 / 0)
    assert threading.active_count() == before


@pytest.mark.parametrize("method", ["auto", "search", "cp", "fcfs"])
def test_a_start_is_never_made_worse(method):
    problem = with_exit_costs(
        CROWDED.trains, closures=[Closure("a", 30, 60)], fixed=[FixedPath(0, [1])]
    )
    start = rerail.solve(problem, iterations=300, workers=1)
    assert (
        rerail.solve(problem, method=method, iterations=5, start=start).objective <= start.objective
    )


def test_a_start_that_is_not_valid_is_refused():
    start = rerail.solve(CROWDED, iterations=0)
    with pytest.raises(rerail.InvalidPlanError, match="closed"):
        rerail.solve(with_exit_costs(CROWDED.trains, closures=[Closure("a", 0, 999)]), start=start)


@pytest.mark.parametrize("method", ["auto", "cp"])
def test_one_unit_on_a_level_outweighs_any_cost_on_the_next(method):
    trains = [run_over("a", duration=1000), run_over("a", duration=1)]
    costs = [DelayCost(0, 1, 1000, coeff=1), DelayCost(1, 1, 1, coeff=2**45, level=1)]
    solution = rerail.solve(Problem(trains, costs, levels=2), method=method, iterations=1000)
    assert solution.objective == (0, 1000 * 2**45)


@pytest.mark.parametrize("method", ["auto", "search", "cp", "fcfs"])
def test_a_problem_with_no_trains_has_the_empty_plan(method):
    solution = rerail.solve(Problem([]), method=method)
    assert (solution.objective, solution.status, solution.schedule.events) == ((0,), "optimal", ())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "serach"}, "Did you mean search"),
        ({"method": "hfds"}, "Did you mean hdfs"),
        ({"time_limit": -1}, "the time limit is -1"),
        ({"time_limit": float("nan")}, "the time limit is nan"),
        ({"workers": 0}, "the number of workers is 0"),
        ({"seed": -1}, "the seed is -1"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(rerail.InputError, match=message):
        rerail.solve(CROWDED, **options)
