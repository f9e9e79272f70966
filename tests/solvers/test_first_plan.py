import pytest

import rerail
from rerail import Closure, FixedPath, Operation, Use
from tests.problems import run_over, with_exit_costs


def through_a_loop(start, before, after, end):
    """Stands on `start` at time 0, and can take either track of the loop."""
    return (
        Operation(10, (1,), (Use(start),), start_ub=0),
        Operation(10, (2, 3), (Use(before),)),
        Operation(10, (4,), (Use("loop 1"),)),
        Operation(10, (4,), (Use("loop 2"),)),
        Operation(10, (5,), (Use(after),)),
        Operation(10, (6,), (Use(end),)),
        Operation(),
    )


NOSE_TO_NOSE = [through_a_loop(*"wxyz"), through_a_loop(*"zyxw")]


def test_trains_that_start_nose_to_nose_meet_in_the_loop():
    assert rerail.solve(with_exit_costs(NOSE_TO_NOSE), iterations=100).objective == (100,)


def test_a_rule_that_deadlocks_says_so_and_claims_no_proof():
    with pytest.raises(rerail.NoPlanError, match="FCFS deadlocks") as caught:
        rerail.solve(with_exit_costs(NOSE_TO_NOSE), method="fcfs")
    assert not caught.value.proved


def test_only_the_trains_that_block_one_another_are_named():
    trains = [run_over("a"), run_over("a", "b", at=0), run_over("c", "b"), run_over("b", "a", at=0)]
    problem = with_exit_costs(trains, names=["free", "east", "other", "west"])
    with pytest.raises(rerail.NoPlanError, match="east and west block one another") as caught:
        rerail.solve(problem, iterations=1000)
    assert (caught.value.proved, caught.value.trains) == (True, ("east", "west"))


def test_a_closure_that_leaves_no_plan_is_named():
    problem = with_exit_costs([run_over("a", at=0)], closures=[Closure("a", 5, 50)])
    with pytest.raises(rerail.NoPlanError, match=r"train 0 .* the closure of a"):
        rerail.solve(problem, iterations=1000)


def test_fixed_decisions_that_exclude_each_other_are_named():
    problem = with_exit_costs(NOSE_TO_NOSE, fixed=[FixedPath(1, [2, 3])])
    with pytest.raises(rerail.NoPlanError, match="no path of train 1"):
        rerail.solve(problem, iterations=1000)
