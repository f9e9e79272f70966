from dataclasses import replace

import pytest

import rerail
from rerail import Connection, Late, Scenario, Stop, TrackClosure
from tests.problems import run_over, with_exit_costs
from tests.scenarios import random_scenario, single_line, slow_ahead_of_fast, train


def advised(task, **options):
    plan = rerail.solve(task, iterations=200, workers=1, **options)
    return plan, rerail.advise(task, plan, time_limit=60)


def test_a_hold_names_place_time_and_train_and_saves_what_the_opposite_costs():
    plan, advice = advised(slow_ahead_of_fast())
    [hold] = [action for action in advice.actions if action.kind == "order"]
    assert hold.text == "Hold slow outside until 00:19:50 and let fast pass first"
    assert (plan.objective, advice.anyway) == ((0,), (504,))
    assert 394 <= hold.saves[0] <= 504


def test_a_plan_that_is_first_come_first_served_needs_no_action():
    assert advised(slow_ahead_of_fast(), method="fcfs")[1].actions == []


def test_a_bare_problem_gets_advice_with_the_exact_saving():
    problem = with_exit_costs([run_over("a", duration=100), run_over("a", earliest=1)])
    _, advice = advised(problem)
    [action] = advice.actions
    assert action.text == "Hold train 0 before a until time 11 and let train 1 pass first"
    assert action.saves == ((100 + 110) - (11 + 111),)


def test_a_closed_platform_is_a_change_of_route():
    only = train("1", "west", Stop("A", arrival=200, platform="1"))
    scenario = Scenario(single_line(), [only], disruptions=[TrackClosure("A1", 0, 900)])
    [action] = advised(scenario)[1].actions
    assert action.text == "Send 1 via platform 2 at A instead of 1"
    assert action.saves[0] > 600


def test_a_connection_that_is_too_dear_is_given_up_in_words():
    feeder = train("in", "west", Stop("A", arrival=200, platform="1"))
    onward = train("out", Stop("A", departure=260, platform="2"), Stop("east", arrival=600))
    scenario = Scenario(
        single_line(),
        [feeder, onward],
        connections=[Connection("in", "out", at="A", time=30, cost=100)],
        disruptions=[Late("in", 900)],
    )
    plan, advice = advised(scenario)
    assert len(plan.broken_connections) == 1
    [action] = advice.actions
    assert action.text == "Let out leave A without the passengers from in"
    assert action.saves == (540,)


def test_delay_that_is_passed_on_is_traced_to_where_it_began():
    scenario = slow_ahead_of_fast(disruptions=[Late("slow", 20)])
    slow = replace(scenario.trains[0], stops=[scenario.trains[0].stops[0], Stop("B", arrival=1400)])
    _, advice = advised(replace(scenario, trains=[slow, scenario.trains[1]]), method="fcfs")
    first = advice.causes["fast"][0]
    assert (first.kind, first.train) == ("train", "slow")
    assert ("late", 20) in [(cause.kind, cause.seconds) for cause in advice.causes["slow"]]


@pytest.mark.parametrize("seed", range(40))
def test_causes_add_up_to_each_trains_delay(seed):
    scenario = random_scenario(seed)
    try:
        plan = rerail.solve(scenario, iterations=30, workers=1)
    except rerail.NoPlanError:
        return
    causes = rerail.advise(scenario, plan, time_limit=0).causes
    assert {name: sum(it.seconds for it in own) for name, own in causes.items()} == {
        it.id: it.delay for it in plan.trains
    }


def test_there_is_no_advice_on_a_plan_that_is_not_valid():
    plan = rerail.solve(slow_ahead_of_fast())
    with pytest.raises(rerail.InvalidPlanError):
        rerail.advise(slow_ahead_of_fast(disruptions=[Late("fast", 60)]), plan)
