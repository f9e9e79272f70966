"""A valid plan is rejected once the scenario asks a little more of it."""

from dataclasses import replace

import pytest

import rerail
from rerail import Connection, Scenario, Stop, Turnaround
from tests.scenarios import dead_end, single_line, train

LINE = single_line("A")
FIRST = train("1", "west", Stop("A", dwell=20), "east", length=100)
SECOND = train("2", Stop("west", arrival=1), Stop("A"), "east")
SCENARIO = Scenario(LINE, [FIRST, SECOND])


def with_stop(**changes):
    return [
        replace(FIRST, stops=[FIRST.stops[0], replace(FIRST.stops[1], **changes), FIRST.stops[2]]),
        SECOND,
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"trains": [replace(FIRST, length=120), SECOND]},
            "train 2 takes west at 00:01:50, while train 1",
        ),
        ({"trains": [replace(FIRST, speed=35), SECOND]}, "is on Aw for 10 s, which takes 11 s"),
        ({"trains": [replace(FIRST, speed=72), SECOND]}, "allows no waiting"),
        ({"trains": with_stop(dwell=21)}, "stops at A for 20 s, and must for 21 s"),
        ({"trains": with_stop(departure=166)}, "leaves A at 00:02:45, before 00:02:46"),
        ({"trains": with_stop(at="A2")}, "does not call at A2"),
        ({"trains": with_stop(reverse=True)}, "does not reverse at A"),
        ({"layout": replace(LINE, route_setting_time=1)}, "while train 1 holds it"),
        ({"layout": replace(LINE, route_release_time=1)}, "while train 1 holds it"),
        (
            {"disruptions": [rerail.TrackClosure("A1", 100, 101)]},
            "train 1 holds A1 at 00:01:40, while it is closed",
        ),
        ({"disruptions": [rerail.SpeedRestriction("Aw", 18)]}, "which takes 20 s"),
        (
            {"disruptions": [rerail.Late("1", 1)]},
            "train 1 starts at 00:00, but is there at 00:00:01",
        ),
        ({"disruptions": [rerail.Late("1", 5)]}, "but must do so after train 2"),
        ({"disruptions": [rerail.Cancellation("2")]}, "train 2 is in the plan but does not run"),
        (
            {"connections": [Connection("2", "1", at="A")]},
            "the connection from 2 to 1 at A is missed",
        ),
    ],
)
def test_a_stricter_scenario_rejects_the_plan(changes, message):
    plan = rerail.solve(SCENARIO, method="fcfs")
    with pytest.raises(rerail.InvalidPlanError) as caught:
        rerail.verify(replace(SCENARIO, **changes), plan)
    assert message in "\n".join(caught.value.faults)


def test_a_turnaround_must_keep_its_stock_and_its_time():
    trains = [train("in", "west", "T"), train("out", Stop("T", departure=300), "west")]
    scenario = Scenario(dead_end(), trains)
    longer = replace(scenario, turnarounds=[Turnaround("in", "out", time=66)])
    tied = replace(scenario, turnarounds=[Turnaround("in", "out", time=65)])
    with pytest.raises(rerail.InvalidPlanError, match="but in leaves its stock on T1"):
        rerail.verify(tied, rerail.solve(scenario, method="fcfs"))
    with pytest.raises(rerail.InvalidPlanError, match="less than 1 min 6 s after"):
        rerail.verify(longer, rerail.solve(tied, method="fcfs"))
