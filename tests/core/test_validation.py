import pytest

import rerail
from rerail import Closure, DelayCost, FixedOrder, FixedTime, Link, Operation, Problem, Use
from tests.problems import run_over

TRAINS = [run_over("a"), run_over("a")]


def starting_with(operation):
    return Problem([(operation, Operation())])


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem([()]), "train 0: it has no operations"),
        (starting_with(Operation(1, (2,))), "train 0, operation 0: a successor is 2"),
        (starting_with(Operation(1, (0, 1))), "successor 0 does not come after it"),
        (starting_with(Operation(1, ())), "it has no successors"),
        (starting_with(Operation(-1, (1,))), "min_duration is -1"),
        (starting_with(Operation(1.5, (1,))), "min_duration is 1.5"),
        (starting_with(Operation(10**400, (1,))), "min_duration is a huge number"),
        (starting_with(Operation(1, (1,), (Use("a", -2),))), "release_time is -2"),
        (starting_with(Operation(1, (1,), (Use(7),))), "a resource is called 7"),
        (Problem([(Operation(0, (2,)), Operation(0, (2,)), Operation())]), "no operation leads"),
        (Problem([run_over(*"abc", duration=2**32)]), "the durations add up"),
        (Problem(TRAINS, [DelayCost(2, 0)]), "objective term 0: train is 2"),
        (Problem(TRAINS, [DelayCost(0, 2)]), "operation is 2"),
        (Problem(TRAINS, [DelayCost(0, 0, level=1)]), "level is 1"),
        (Problem(TRAINS, [DelayCost(0, 0, coeff=2**59)]), "a plan could cost more"),
        (Problem(TRAINS, levels=9), "levels is 9"),
        (Problem(TRAINS, names=["one"]), "one name for each train"),
        (Problem(TRAINS, links=[Link(0, 0, 0, 1)]), "link 0: it ties a train to itself"),
        (Problem(TRAINS, closures=[Closure("a", 5, 5)]), "closure 0: end is 5"),
        (Problem(TRAINS, fixed=[FixedTime(0, 5, 0)]), "fixed decision 0: operation is 5"),
        (Problem(TRAINS, fixed=[FixedOrder("a", 0, 2)]), "train is 2"),
    ],
)
def test_a_malformed_problem_never_reaches_the_kernel(problem, message):
    with pytest.raises(rerail.InputError, match=message):
        rerail.solve(problem, iterations=1)
