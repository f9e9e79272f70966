import rerail
from rerail import Closure, Link
from rerail.core.waits import Wait, waits
from tests.problems import run_over, with_exit_costs


def waits_under_fcfs(trains, **more):
    problem = with_exit_costs(trains, **more)
    return waits(problem, rerail.solve(problem, method="fcfs").schedule)


def test_a_wait_names_the_train_and_the_resource():
    trains = [run_over("a", duration=30, release=5), run_over("b", "a")]
    assert waits_under_fcfs(trains) == [[], [Wait(1, 10, 35, 0, "a")]]


def test_a_rigid_run_waits_at_its_start_for_what_lies_further_on():
    trains = [run_over("a", duration=30), run_over("b", "a", rigid=True)]
    assert waits_under_fcfs(trains) == [[], [Wait(0, 0, 20, 0, "a")]]


def test_a_closure_has_no_blocker_and_a_link_no_resource():
    found = waits_under_fcfs(
        [run_over("a"), run_over("b")], closures=[Closure("a", 0, 7)], links=[Link(0, 0, 1, 0, 3)]
    )
    assert found == [[Wait(0, 0, 7, None, "a")], [Wait(0, 0, 10, 0, None)]]
