import json
from dataclasses import replace

import pytest

import rerail
from rerail.formats.plan_json import format_plan


@pytest.fixture(scope="module")
def scenario():
    return rerail.example()


@pytest.fixture(scope="module")
def plan(scenario):
    return rerail.solve(scenario, iterations=50, workers=1)


def test_a_plan_reads_back_whole(saved, scenario, plan):
    assert rerail.read_plan(saved(format_plan(plan)), scenario) == plan


def test_trains_and_their_steps_are_enough(saved, scenario, plan):
    trains = [
        {key: t[key] for key in ("id", "steps")} for t in json.loads(format_plan(plan))["trains"]
    ]
    text = json.dumps({"format": "rerail-plan", "version": 1, "trains": trains})
    bare = tuple(replace(train, holds=()) for train in plan.trains)
    assert rerail.read_plan(saved(text), scenario) == replace(plan, bound=(0,), trains=bare)


def test_a_bound_does_not_carry_over_to_other_rules(saved, scenario, plan):
    assert plan.bound > (0,)
    assert rerail.read_plan(
        saved(format_plan(plan)), replace(scenario, entry_order=False)
    ).bound == (0,)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "Upgrade rerail"),
        ('"element"', '"segment"', r"trains\[0\]\.steps\[0\]: .* field `element`"),
        ("rerail-plan", "other", "it is not a plan"),
    ],
)
def test_faults(saved, scenario, plan, old, new, message):
    with pytest.raises(rerail.InputError, match=message):
        rerail.read_plan(saved(format_plan(plan).replace(old, new)), scenario)
