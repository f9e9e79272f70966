"""The metric model, against figures worked out by hand."""

from dataclasses import replace

import pytest

import rerail
from rerail import Layout, Scenario, Segment, Signal, Stop
from tests.scenarios import dead_end, single_line, solved, times, train

LINE = single_line("A")


def test_a_train_runs_through_on_the_quickest_track():
    plan = solved(LINE, train("1", "west", "east"))
    assert times(plan) == {
        "west": 0,
        "A-down": 100,
        "Aw": 100,
        "A1": 110,
        "A1-down": 140,
        "Ae": 140,
        "east": 150,
    }
    assert plan.objective == (150,)


def test_a_stop_costs_braking_dwell_and_starting_and_delay_counts_at_each():
    plan = solved(LINE, train("1", "west", Stop("A", arrival=100, dwell=20), "east"))
    assert [(call.arrival, call.departure) for call in plan.trains[0].calls[1:]] == [
        (145, 165),
        (180, 280),
    ]
    assert plan.objective == (45 + 180,)


def test_no_train_leaves_before_its_published_departure():
    plan = solved(LINE, train("1", "west", Stop("A", arrival=200, departure=500, dwell=20), "east"))
    assert (times(plan)["Ae"], plan.trains[0].holds) == (500, ())


def test_a_running_time_can_be_given():
    assert times(solved(LINE, train("1", "west", "east", running_times={"Aw": 77})))["A1"] == 177


@pytest.mark.parametrize(
    ("length", "settings", "enters"),
    [(0, {}, 100), (200, {}, 120), (200, {"route_setting_time": 8, "route_release_time": 3}, 131)],
)
def test_the_tail_and_the_interlocking_keep_the_next_train_back(length, settings, enters):
    trains = train("1", "west", "east", length=length), train("2", Stop("west", arrival=1), "east")
    assert times(solved(single_line("A", **settings), *trains, method="fcfs"), 1)["west"] == enters


def test_a_standing_trains_tail_holds_the_switch_behind_it():
    """It waits at the exit signal until 1000, too long for the track, so nobody can pass it."""
    long = train("long", "west", "east", length=350)
    short = train("short", Stop("west", arrival=1), Stop("A2", arrival=0))
    closure = rerail.TrackClosure("Ae", 0, 1000)
    plan = solved(LINE, long, short, method="fcfs", disruptions=[closure])
    assert times(plan, 1)["Aw"] == 1005


def test_a_train_too_long_for_a_platform_or_a_loop_is_not_sent_there():
    segments = [replace(it, length=700) if it.name == "A2" else it for it in LINE.segments]
    stopping = train("1", "west", Stop("A", platform="1"), "east", length=500)
    assert "A2" in times(solved(replace(LINE, segments=segments), stopping))
    closure = rerail.TrackClosure("A1", 0, 9000)
    assert (
        times(solved(LINE, train("1", "west", "east", length=500), disruptions=[closure]))["A1"]
        == 9010
    )
    with pytest.raises(rerail.InputError, match="is 500 m long, and at A only 300 m fit"):
        Scenario(LINE, [stopping])


def test_a_train_at_a_halt_with_no_signal_keeps_the_whole_block():
    layout = single_line(halt=True)
    trains = train("1", "A1", Stop("H", dwell=600), "B"), train("2", Stop("B2", arrival=100), "A")
    plan = solved(layout, *trains, method="fcfs")
    assert times(plan, 1)["Bw"] >= times(plan, 0)["Bw"] > 600


def test_a_reversing_train_does_not_conflict_with_itself():
    shuttle = train("1", "west", Stop("T", dwell=1), "west", length=250)
    layout = replace(dead_end(), route_release_time=60)
    assert rerail.conflicts(Scenario(layout, [shuttle])) == []
    steps = solved(layout, shuttle).trains[0].steps
    assert [(it.element, it.start) for it in steps[-3:]] == [
        ("out", 235),
        ("line", 236),
        ("west", 341),
    ]


def test_track_that_is_taken_again_after_reversing_is_held_until_the_later_end():
    """The way in keeps `b` until the tail is 1,000 m past it, which is after the reversal."""
    lengths = {"west": 2000, "b": 100, "T1": 1000, "north": 100}
    layout = Layout(
        segments=[Segment(name, length) for name, length in lengths.items()],
        signals=[Signal(name) for name in "WTN"],
        routes=[
            rerail.Route("in", ["west", "W", "b", "T1"], release_points=["T1"]),
            rerail.Route("out", ["T1", "T", "b", "west"]),
            rerail.Route("across", ["north", "N", "b"]),
        ],
    )
    trains = (
        train("1", "west", "T1", "west", length=500),
        train("2", Stop("north", arrival=200), "b"),
    )
    plan = solved(layout, *trains, method="fcfs")
    assert times(plan, 1)["b"] == plan.trains[0].calls[1].departure + 65


def test_a_second_train_waits_outside_a_one_platform_dead_end():
    trains = [train(name, "west", Stop("T", dwell=60), "west") for name in "12"]
    plan = solved(dead_end(), *trains)
    first, second = sorted(plan.trains, key=lambda each: each.steps[0].start)
    assert second.steps[0].start == first.steps[-1].end
    assert [(hold.at, hold.for_train) for hold in second.holds] == [(None, first.id)]


def test_the_track_may_begin_before_its_first_signal():
    layout = replace(dead_end(), signals=[Signal("home", "line", "T1")])
    plan = solved(layout, train("1", "west", "T"))
    assert times(plan) == {"west": 0, "line": 100, "home": 200, "T1": 200}


def test_a_train_with_no_way_is_named_with_its_stops():
    with pytest.raises(rerail.InputError, match="train 1 has no way from west to west"):
        solved(LINE, train("1", "west", "west"))


@pytest.mark.parametrize("signalled", [False, True])
def test_very_many_alternative_paths_do_not_blow_up(signalled):
    """Forty diamonds in a row are 2^40 paths, and the train's tail lies over ten of them."""
    segments, tracks = [Segment("j0", 50)], []
    signals = [Signal(f"s{at}", f"j{at}", f"a{at}") for at in range(40 if signalled else 1)]
    for at in range(40):
        segments += [Segment(f"a{at}", 50), Segment(f"b{at}", 51), Segment(f"j{at + 1}", 50)]
        tracks += [[f"j{at}", f"{side}{at}", f"j{at + 1}"] for side in "ab"]
        tracks += [[f"{p}{at - 1}", f"j{at}", f"{q}{at}"] for p in "ab" for q in "ab" if at]
    layout = Layout(segments=segments, one_way_tracks=tracks, signals=signals)
    plan = solved(layout, train("1", "j0", "j40", length=1000))
    assert (len(layout.route_named) <= 80, plan.objective) == (True, (400,))
