import pytest

import rerail
from rerail import DelayCost, Link, Operation, Problem, Use
from tests.problems import run_over, with_exit_costs


def entries(problem, rule):
    runs = rerail.solve(problem, method=rule).schedule.runs(len(problem.trains))
    return [run[0].time for run in runs]


@pytest.mark.parametrize(
    ("rule", "expected"), [("fcfs", [0, 10, 20]), ("hdfs", [21, 1, 11]), ("hpfs", [22, 12, 2])]
)
def test_each_rule_has_its_own_order(rule, expected):
    trains = [run_over("a", earliest=arrival) for arrival in range(3)]
    costs = [
        DelayCost(0, 1, 90, 1, level=1),
        DelayCost(1, 1, 20, 1, level=1),
        DelayCost(2, 1, 50, 1),
    ]
    assert entries(Problem(trains, costs, levels=2), rule) == expected


def test_a_later_train_fills_a_gap():
    trains = [run_over("x", "y", "a"), run_over("a", earliest=1)]
    assert entries(with_exit_costs(trains), "fcfs") == [0, 1]


def test_a_train_that_a_link_puts_ahead_is_placed_first():
    trains = [run_over("a"), run_over("a", earliest=1)]
    costs = [DelayCost(0, 1, 90, 1), DelayCost(1, 1, 5, 1)]
    assert entries(Problem(trains, costs, [Link(0, 0, 1, 0)]), "hdfs") == [0, 10]


def test_a_missed_deadline_gives_way_to_the_next_successor():
    train = (
        Operation(0, (1, 2)),
        Operation(10, (3,), (Use("a"),), start_ub=5),
        Operation(30, (3,), (Use("a"),)),
        Operation(),
    )
    assert rerail.solve(with_exit_costs([train, train]), method="fcfs").objective == (50,)


def test_a_rule_keeps_to_the_preferred_route():
    train = (
        Operation(0, (1, 2)),
        Operation(10, (3,), (Use("a"),)),
        Operation(10, (3,), (Use("b"),)),
        Operation(),
    )
    results = rerail.compare(with_exit_costs([train, train]), iterations=100)
    assert {name: plan.objective[0] for name, plan in results.items()} == {
        "fcfs": 30,
        "hdfs": 30,
        "hpfs": 30,
        "auto": 20,
    }
