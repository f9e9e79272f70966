import pytest

import rerail
from rerail import Connection, Scenario, Stop, Turnaround
from tests.scenarios import dead_end, single_line, solved, times, train

LINE = single_line("A")
METHODS = ["auto", "search", "cp", "fcfs", "hdfs", "hpfs"]
STOPPING = train(
    "1", "west", Stop("A", arrival=145, departure=165, platform="1"), Stop("east", arrival=180)
)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("disruption", "delay"),
    [
        (rerail.Late("1", 60), 120),
        (rerail.Late("1", 60, at="A"), 60),
        (rerail.LongerDwell("1", 30, at="A"), 30),
        (rerail.TrackClosure("Ae", 100, 300), 135),
        (rerail.SpeedRestriction("Ae", 18), 10),
        (rerail.SpeedRestriction("Ae", 18, start=170, end=900), 10),
        (rerail.SpeedRestriction("Ae", 18, start=180, end=900), 0),
        (rerail.SpeedRestriction("Ae", 18, start=0, end=165), 0),
        (rerail.Cancellation("1"), 0),
        (rerail.ExtraTrain(train("2", Stop("west", arrival=900), Stop("east", arrival=1000))), 50),
    ],
)
def test_each_disruption_works_with_every_method(method, disruption, delay):
    assert solved(LINE, STOPPING, method=method, disruptions=[disruption]).objective == (delay,)


@pytest.mark.parametrize(("cost", "platform"), [(10, "2"), (1000, "1")])
def test_a_closed_platform_is_changed_if_that_is_worth_its_cost(cost, platform):
    closure = rerail.TrackClosure("A", 0, 300, platform="1")
    plan = solved(LINE, STOPPING, disruptions=[closure], platform_change_cost=cost)
    assert plan.trains[0].calls[1].platform == platform


def test_a_late_train_waits_when_its_platform_is_taken():
    standing = train("there", Stop("A", arrival=0, departure=600, present=True), "east")
    plan = solved(
        single_line("A", tracks=1), standing, STOPPING, disruptions=[rerail.Late("1", 60)]
    )
    assert [(hold.at, hold.for_train) for hold in plan.trains[1].holds[:1]] == [("A-down", "there")]
    assert times(plan, 1)["Aw"] >= 600


def test_conflicts_are_one_for_each_incident_and_vanish_with_a_cancelled_train():
    trains = [train("1", "west", "east"), train("2", "east", "west")]
    [conflict] = rerail.conflicts(Scenario(LINE, trains))
    assert (conflict.kind, set(conflict.trains)) == ("trains", {"1", "2"})
    assert "A1" in conflict.places
    assert rerail.conflicts(Scenario(LINE, trains, disruptions=[rerail.Cancellation("2")])) == []


def test_conflicts_include_closures():
    scenario = Scenario(LINE, [STOPPING], disruptions=[rerail.TrackClosure("A", 120, 999)])
    assert [(it.kind, it.places, it.start) for it in rerail.conflicts(scenario)] == [
        ("closure", ("A1",), 120)
    ]


def test_stock_keeps_its_platform_until_it_leaves_as_the_next_train():
    trains = (
        train("in", "west", "T"),
        train("out", Stop("T", departure=0), "west"),
        train("x", Stop("west", arrival=1), "T"),
    )
    plan = solved(dead_end(), *trains, turnarounds=[Turnaround("in", "out", time=300)])
    arriving, departing, other = plan.trains
    assert departing.calls[0].departure == arriving.calls[-1].arrival + 300
    assert other.steps[0].start >= departing.steps[-1].end


def test_a_cancelled_trains_turnaround_lapses():
    trains = train("in", "west", "T"), train("out", Stop("T", departure=50), "west")
    parts = {
        "turnarounds": [Turnaround("in", "out", time=300)],
        "disruptions": [rerail.Cancellation("in")],
    }
    assert solved(dead_end(), *trains, **parts).trains[0].calls[0].departure == 50


@pytest.mark.parametrize(("cost", "kept"), [(None, True), (900, True), (100, False)])
def test_a_connection_is_broken_only_if_it_may_be_and_that_is_cheaper(cost, kept):
    feeder = train("in", "west", Stop("A", arrival=145))
    onward = train("out", Stop("A", departure=0), Stop("east", arrival=15))
    connection = Connection("in", "out", at="A", time=60, cost=cost)
    plan = solved(LINE, feeder, onward, connections=[connection])
    assert plan.broken_connections == (() if kept else (connection,))
    assert plan.trains[1].calls[0].departure == (205 if kept else 0)
    assert [
        it.kind
        for it in rerail.conflicts(Scenario(LINE, [feeder, onward], connections=[connection]))
    ] == ["connection"]


def test_a_tie_that_leaves_no_plan_is_named():
    trains = train("in", "west", "T"), train("out", Stop("T", arrival=0, present=True), "west")
    with pytest.raises(
        rerail.NoPlanError, match="with the connection from in to out at T"
    ) as caught:
        solved(dead_end(), *trains, connections=[Connection("in", "out", at="T")])
    assert (caught.value.proved, caught.value.trains) == (True, ("in", "out"))


def test_a_closure_that_leaves_no_plan_is_named():
    standing = train("1", Stop("T", arrival=0, departure=500, present=True), "west")
    with pytest.raises(rerail.NoPlanError, match=r"train 1 .* the closure of T1"):
        solved(dead_end(), standing, disruptions=[rerail.TrackClosure("T", 100, 200)])


def standing_at(track, destination):
    return train(track, Stop(track, arrival=0, present=True), destination)


def test_four_trains_and_two_half_blocked_loops_get_a_plan():
    trains = (
        standing_at("A1", "east"),
        standing_at("B1", "west"),
        train("w", "west", "east"),
        train("e", "east", "west"),
    )
    assert len(solved(single_line(), *trains).trains) == 4


def test_four_trains_that_fill_two_loops_are_a_named_deadlock():
    trains = [
        standing_at(track, "east" if "A" in track else "west") for track in ("A1", "A2", "B1", "B2")
    ]
    with pytest.raises(rerail.NoPlanError, match="trains A1, A2, B1 and B2 block one another"):
        solved(single_line(), *trains)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"disruptions": [rerail.Late("11", 60)]}, "there is no train 11. Did you mean 1"),
        ({"disruptions": [rerail.LongerDwell("1", 60, at="Aw")]}, "train 1 does not stop at Aw"),
        ({"disruptions": [rerail.TrackClosure("A", 0, 9, platform="3")]}, "Its platforms are 1, 2"),
        ({"disruptions": [rerail.ExtraTrain(STOPPING)]}, "train 1 is listed twice"),
        ({"turnarounds": [Turnaround("1", "1")]}, "ends at east, and 1 starts at west"),
        ({"connections": [Connection("1", "1", at="A")]}, "trains of the same stock"),
        ({"rules": "published"}, "Use the physical rules"),
    ],
)
def test_what_names_nothing_is_refused(parts, message):
    with pytest.raises(rerail.InputError, match=message):
        Scenario(LINE, [STOPPING], **parts)
