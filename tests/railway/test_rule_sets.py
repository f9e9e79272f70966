"""The railway rules, on the authors' plans and on a small station of our own."""

import re
from dataclasses import replace

import pytest

import rerail
from rerail import Itinerary, Layout, Route, Scenario, Segment, Signal, Stop, Train

AUTHORS = {
    "homo_5": [282],
    "homo_10": [904],
    "homo_15": [2016],
    "homo_20": [3774],
    "homo_25": [6497],
    "homo_30": [9379],
    "hetero_5": [0, 6230, 0, 265],
    "hetero_10": [97, 11480, 3680, 757],
}


@pytest.fixture
def result_file(data):
    return lambda name: data / "courtrai" / "results" / f"courtrai_instance_{name}_1.bmk"


@pytest.mark.parametrize("name", AUTHORS)
def test_the_authors_plans_keep_the_published_rules(courtrai, result_file, name):
    plan = rerail.read_plan(result_file(name), courtrai(name, rules="published", entry_order=False))
    assert [cost / 60 for cost in plan.objective] == AUTHORS[name]


@pytest.mark.parametrize("name", AUTHORS)
def test_the_authors_plans_put_two_trains_on_one_segment(courtrai, result_file, name):
    with pytest.raises(rerail.InvalidPlanError) as caught:
        rerail.read_plan(result_file(name), courtrai(name, entry_order=False))
    clash = r"train \d+ takes T_\w+ at \d\d:\d\d, while train \d+ holds it"
    assert any(re.match(clash, fault) for fault in caught.value.faults)


@pytest.mark.parametrize("name", ["homo_15", "homo_30", "hetero_5", "hetero_10"])
def test_four_of_the_authors_plans_break_the_entry_order(courtrai, result_file, name):
    with pytest.raises(rerail.InvalidPlanError, match="but must do so after train"):
        rerail.read_plan(result_file(name), courtrai(name, rules="published"))


STATION = Layout(
    model="csplib",
    segments=[Segment(name, 10) for name in ("west", "a", "b", "east")],
    signals=[Signal("W")],
    routes=[
        Route(
            "out",
            ["west", "W", "a", "b", "east"],
            reserves=[["west"], ["W"], ["a", "b"], ["b"], ["east"]],
        )
    ],
    itineraries=[Itinerary("eastward", ["out"])],
)


def train(name, minute=0, earliest_start=0, **more):
    stops = [Stop("west", arrival=60 * minute, departure=earliest_start), Stop("east", arrival=0)]
    return Train(name, stops=stops, **{"speed": 5} | more)


def minutes(*trains, **rules):
    plan = rerail.solve(Scenario(STATION, trains, **rules), iterations=500, workers=1)
    assert plan.status == "optimal"
    return [[step.start // 60 for step in each.steps] for each in plan.trains]


def test_a_segment_takes_whole_minutes_and_a_signal_one():
    assert minutes(train("1", 3, speed=4)) == [[3, 5, 6, 8, 10]]


def test_a_train_waits_at_its_signal_for_its_earliest_start():
    assert minutes(train("1", earliest_start=600)) == [[0, 2, 10, 12, 14]]


def test_a_train_at_a_signal_holds_its_segment_only_under_physical_rules():
    trains = train("1"), train("2", 1)
    assert minutes(*trains, rules="physical")[1] == [3, 5, 7, 9, 11]
    assert minutes(*trains, rules="published")[1] == [2, 4, 7, 9, 11]


def test_a_fast_train_overtakes_outside_only_without_entry_order():
    trains = train("slow", speed=1), train("fast", 1, speed=10)
    assert [run[0] for run in minutes(*trains)] == [0, 11]
    assert [run[0] for run in minutes(*trains, entry_order=False)] == [3, 1]


def test_categories_come_before_passengers_and_passengers_before_minutes():
    few = train("few", category="passenger", passengers=1, speed=10)
    many = train("many", category="passenger", passengers=500)
    special = train("special", category="special", speed=1)
    completions = [run[-1] for run in minutes(few, many, special)]
    assert completions == sorted(completions, reverse=True)


def test_a_plan_says_where_a_train_is_held_and_for_whom():
    plan = rerail.solve(Scenario(STATION, [train("1"), train("2", 1)]), method="fcfs")
    holds = [(hold.at, hold.end // 60, hold.for_train) for hold in plan.trains[1].holds]
    assert holds == [(None, 3, "1"), ("W", 7, "1")]
    assert (plan.trains[1].delay, plan.total_delay) == (660, 1080)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda steps: steps[:-1], "does not follow out"),
        (lambda steps: (), "has no steps"),
        (lambda steps: [replace(step, route="back") for step in steps], "not a route of its"),
        (lambda steps: [replace(steps[0], end=60), *steps[1:]], "leaves west at 00:01 but"),
        (lambda steps: [*steps[:-1], replace(steps[-1], end=9999)], "allows no waiting"),
    ],
)
def test_a_damaged_plan_is_rejected(damage, message):
    scenario = Scenario(STATION, [train("1")])
    plan = rerail.solve(scenario, method="fcfs")
    damaged = replace(plan, trains=[replace(plan.trains[0], steps=damage(plan.trains[0].steps))])
    with pytest.raises(rerail.InvalidPlanError, match=message):
        rerail.verify(scenario, damaged)
