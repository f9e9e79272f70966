from dataclasses import replace

import pytest

import rerail
from rerail.plots.geometry import geometry_of
from tests.scenarios import single_line, slow_ahead_of_fast


def test_the_five_figures_are_plotlys_own_and_differ_in_more_than_colour():
    scenario = slow_ahead_of_fast()
    figures = rerail.figures(scenario, rerail.solve(scenario))
    assert list(figures) == ["schematic", "time_distance", "occupation", "delays", "progress"]
    widths = {trace.name: trace.line.width for trace in figures["occupation"].data}
    assert widths["reserved"] < widths["occupied"]
    dashes = {trace.name: trace.line.dash for trace in figures["time_distance"].data}
    assert dashes["planned"] != dashes["new"]
    assert len(figures["schematic"].layout.sliders[0].steps) == len(figures["schematic"].frames) > 9
    delays = {trace.name: max(trace.x) for trace in figures["delays"].data}
    assert delays == {"this plan": 0, "FCFS": 8.4, "HDFS": 0, "HPFS": 0}


def test_a_line_is_laid_out_in_running_order_with_its_platforms_side_by_side():
    points = geometry_of(single_line()).points
    columns = [points[name][0] for name in ("west", "Aw", "A1", "A-line", "B1", "east")]
    assert columns == sorted(set(columns))
    assert points["A1"][0] == points["A2"][0]


@pytest.mark.parametrize("name", ["courtrai", "valley"])
def test_no_two_segments_are_drawn_in_one_place(name):
    layout = rerail.read_layout(name)
    unplaced = replace(layout, segments=[replace(it, position=None) for it in layout.segments])
    assert len(set(geometry_of(unplaced).points.values())) == len(layout.segments)


def test_given_positions_are_used():
    layout = single_line()
    placed = [replace(it, position=(-at, at % 3)) for at, it in enumerate(layout.segments)]
    points = geometry_of(replace(layout, segments=placed)).points
    assert points == {it.name: it.position for it in placed}
