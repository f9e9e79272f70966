import pickle

import pytest

import rerail


def test_the_derived_routes_are_the_84_published_ones(courtrai):
    derived, published = rerail.example("courtrai").layout, courtrai("homo_5").layout
    assert len(derived.route_named) == 84
    assert {name: route.path for name, route in derived.route_named.items()} == {
        route.name: route.path for route in published.routes
    }


@pytest.mark.parametrize("name", ["courtrai", "valley"])
def test_an_example_says_that_it_is_invented_and_beats_every_rule(name):
    scenario = rerail.example(name)
    plan = rerail.solve(scenario, iterations=1000, workers=1)
    assert "invented" in scenario.name
    assert plan.objective < min(plan.by_rule.values())


def test_a_scenario_that_has_been_solved_can_be_sent_to_another_process():
    scenario = rerail.example("valley")
    plan = rerail.solve(scenario, method="fcfs")
    copy = pickle.loads(pickle.dumps(scenario))
    assert copy == scenario
    assert rerail.verify(copy, plan) == plan.objective
