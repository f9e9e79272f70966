from dataclasses import replace
from random import Random

import pytest

import rerail
from rerail import Closure, Event, FixedOrder, FixedPath, FixedTime, Link, Operation, Schedule, Use
from rerail.core import objective, violations
from tests.problems import random_problem, run_over, with_exit_costs

TWO_TRAINS = with_exit_costs([run_over("a", "b"), run_over("a", "b")])
IN_TURN = [(0, 0, 0), (10, 0, 1), (10, 1, 0), (20, 0, 2), (20, 1, 1), (30, 1, 2)]


def broken(problem, events):
    return {fault.rule for fault in violations(problem, Schedule([Event(*e) for e in events]))}


def test_track_may_be_taken_in_the_second_in_which_it_is_left():
    assert broken(TWO_TRAINS, IN_TURN) == set()


def test_the_order_within_a_second_counts():
    events = [IN_TURN[0], IN_TURN[2], IN_TURN[1], *IN_TURN[3:]]
    [fault] = violations(TWO_TRAINS, Schedule([Event(*event) for event in events]))
    assert (fault.trains, fault.resource, fault.time) == ((0, 1), "a", 10)


@pytest.mark.parametrize(
    ("rule", "events"),
    [
        ("unknown", [*IN_TURN, (30, 2, 0)]),
        ("unknown", [*IN_TURN, (30, 0, -1)]),
        ("path", IN_TURN[:-1]),
        ("path", IN_TURN[1:]),
        ("path", [*IN_TURN[:4], (30, 1, 2)]),
        ("duration", [*IN_TURN[:-1], (29, 1, 2)]),
        ("order", [*IN_TURN[:3], (21, 0, 2), *IN_TURN[4:]]),
    ],
)
def test_damaged_events_are_rejected(rule, events):
    assert broken(TWO_TRAINS, events) == {rule}


@pytest.mark.parametrize(
    ("rule", "kept", "stricter"),
    [
        ("link", {"links": [Link(0, 1, 1, 1, 10)]}, {"links": [Link(0, 1, 1, 1, 11)]}),
        ("link", {"links": [Link(0, 1, 1, 0)]}, {"links": [Link(1, 0, 0, 1)]}),
        ("closure", {"closures": [Closure("b", 30, 40)]}, {"closures": [Closure("b", 29, 40)]}),
        ("closure", {"closures": [Closure("b", 0, 10)]}, {"closures": [Closure("b", 0, 11)]}),
        ("fixed", {"fixed": [FixedTime(1, 1, 20)]}, {"fixed": [FixedTime(1, 1, 21)]}),
        ("fixed", {"fixed": [FixedOrder("b", 0, 1)]}, {"fixed": [FixedOrder("b", 1, 0)]}),
    ],
)
def test_each_rule_holds_to_the_second(rule, kept, stricter):
    assert broken(replace(TWO_TRAINS, **kept), IN_TURN) == set()
    assert broken(replace(TWO_TRAINS, **stricter), IN_TURN) == {rule}


@pytest.mark.parametrize(
    ("rule", "first", "second"),
    [
        ("window", run_over("a", "b"), run_over("a", "b", earliest=11)),
        ("window", run_over("a", "b"), run_over("a", "b", at=9)),
        ("conflict", run_over("a", "b", release=1), run_over("a", "b")),
        ("rigid", run_over("a", "b", duration=9, rigid=True), run_over("a", "b")),
        (
            "conflict",
            (*run_over("a", "b")[:2], Operation(resources=(Use("b"),))),
            run_over("a", "b"),
        ),
    ],
)
def test_stricter_trains_reject_the_same_events(rule, first, second):
    assert rule in broken(with_exit_costs([first, second]), IN_TURN)


def test_a_fixed_path_must_be_taken():
    train = (Operation(0, (1, 2)), Operation(0, (2,)), Operation())
    problem = with_exit_costs([train], fixed=[FixedPath(0, [1])])
    assert broken(problem, [(0, 0, 0), (0, 0, 1), (0, 0, 2)]) == set()
    assert broken(problem, [(0, 0, 0), (0, 0, 2)]) == {"fixed"}


def test_no_event_of_a_finished_plan_can_be_earlier_or_missing():
    """This shows both that plans have no needless waits and that each bound is checked."""
    checked = 0
    for seed in range(150):
        problem = random_problem(seed)
        try:
            solution = rerail.solve(problem, iterations=20, workers=1)
        except rerail.NoPlanError:
            continue
        events = solution.schedule.events
        assert objective(problem, solution.schedule) == solution.objective
        index = Random(seed).randrange(len(events))
        time, train, operation = events[index]
        others = [*events[:index], *events[index + 1 :]]
        earlier = [*events[:index], (time - 1, train, operation), *events[index + 1 :]]
        assert broken(problem, earlier)
        if operation in (0, len(problem.trains[train]) - 1):
            assert "path" in broken(problem, others)
        checked += 1
    assert checked > 80
