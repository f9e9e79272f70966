from collections import Counter
from dataclasses import replace
from statistics import fmean

import pytest

import rerail
from rerail import Category, InputError, Late, random_delays, random_traffic
from tests.scenarios import dead_end, single_line


def test_the_papers_kind_has_the_ranges_of_the_published_instances(courtrai_layout):
    layout = rerail.read_layout(courtrai_layout)
    trains = random_traffic(layout, 2000, horizon=1800).trains
    arrivals = {train.stops[0].arrival for train in trains}
    allowed = {train.stops[1].arrival - train.stops[0].arrival for train in trains}
    assert {train.speed for train in trains} == set(range(5, 15))
    assert arrivals == set(range(43_200, 45_001, 60))
    assert allowed == set(range(1800, 3601, 60))
    assert {train.stops[1].itinerary for train in trains} == set(layout.itinerary_named)


def test_a_seed_gives_the_same_trains_with_and_without_categories():
    layout = single_line()
    plain, mixed = (random_traffic(layout, 60, seed=4, mixed=it) for it in (False, True))
    assert plain == random_traffic(layout, 60, seed=4) != random_traffic(layout, 60, seed=5)
    assert [replace(it, category=None, passengers=1) for it in mixed.trains] == list(plain.trains)
    assert set(Counter(train.category for train in mixed.trains)) == set(Category)


@pytest.mark.parametrize("name", ["courtrai", "valley", "line", "dead end"])
def test_on_a_metric_layout_each_train_alone_is_on_time(name):
    made = {"line": single_line(), "dead end": dead_end()}
    layout = made.get(name) or rerail.read_layout(name)
    for train in random_traffic(layout, 8).trains:
        assert rerail.solve(rerail.Scenario(layout, [train]), iterations=5).total_delay == 0


def test_the_other_public_layouts_take_random_traffic(data, recwarn):
    for path in ("ottignies-wavre/ottignies-wavre-layout.txt", "railjson/small_infra.json"):
        scenario = random_traffic(rerail.read_layout(data / path), 6)
        assert len(rerail.solve(scenario, iterations=20).trains) == 6


def test_random_delays_have_the_share_and_the_mean():
    timetable = random_traffic(single_line(), 1000)
    late = random_delays(timetable, share=0.4, mean=200, seed=1).disruptions
    assert all(isinstance(it, Late) for it in late)
    assert len(late) == pytest.approx(400, rel=0.15)
    assert fmean(it.by for it in late) == pytest.approx(200, rel=0.15)


def test_what_is_out_of_range_is_refused():
    with pytest.raises(InputError, match="number of trains"):
        random_traffic(single_line(), 10**6)
    with pytest.raises(InputError, match="share 30"):
        random_delays(rerail.example(), share=30)
