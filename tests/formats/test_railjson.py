import json
from dataclasses import replace

import pytest

import rerail

pytestmark = pytest.mark.filterwarnings("ignore::rerail.InputWarning")


@pytest.fixture(scope="module")
def folder(data):
    return data / "railjson"


@pytest.fixture
def small(folder):
    return rerail.read(
        folder / "small_infra_train_schedules.json", layout=folder / "small_infra.json"
    )


@pytest.mark.parametrize(
    ("name", "routes"),
    [("tiny_infra", 8), ("small_infra", 70), ("overlapping_routes", 12), ("three_trains", 12)],
)
def test_every_route_is_imported(folder, name, routes):
    assert len(rerail.read_layout(folder / f"{name}.json").routes) == routes


def test_segments_lie_between_detectors_and_a_route_spans_block_signals(small):
    course = small.layout.courses["rt.DA2->DA5"]
    assert course.segments == ("TA0.1", "PA2", *(f"TA6.{number}" for number in range(2, 8)))
    assert course.signals == ("SA2", None, "SA6_1", "SA6_2", "SA6_3", "SA6_4", "SA6_5", "SA5")
    assert course.lengths[:3] == (1_820_000, 360_000, 1_620_000)


def test_offsets_are_millimetres_and_stops_keep_their_times(small):
    stops = small.trains[3].stops
    assert [stop.at for stop in stops[:3]] == ["West_station", "PA2", "Mid_West_station"]
    start = rerail.parse_time("5:15:20")
    assert (stops[0].departure, stops[1].passes) == (start, True)
    assert (stops[2].arrival, stops[2].dwell, stops[2].departure) == (
        start + 5380,
        120,
        start + 5500,
    )


def test_what_is_ignored_is_said(folder):
    with pytest.warns(rerail.InputWarning) as caught:
        rerail.read(folder / "small_infra_train_schedules.json", layout=folder / "small_infra.json")
    said = " ".join(str(warning.message) for warning in caught)
    for feature in ("electrification", "gradients", "margins", "200 m and 160 km/h"):
        assert feature in said


def test_it_solves_also_with_a_late_train_and_a_closed_track(small, tmp_path):
    def solve(*disruptions):
        return rerail.solve(replace(small, disruptions=disruptions), iterations=200, workers=1)

    plan = solve()
    assert (len(plan.trains), plan.trains[0].delay) == (20, 0)
    assert solve(rerail.Late("Train 1", 600)).trains[0].delay == 600
    track = plan.trains[0].calls[-1].segment.partition(".")[0]
    diverted = solve(rerail.TrackClosure(track, 0, 86_400)).trains[0]
    assert not diverted.calls[-1].segment.startswith(track)
    rerail.write(tmp_path / "small.yaml", small)
    assert rerail.read(tmp_path / "small.yaml") == small


def test_version_3_5_with_nested_locations_paced_trains_and_rolling_stock(folder, saved):
    infrastructure = json.loads((folder / "small_infra.json").read_text()) | {"version": "3.5.3"}
    saved(json.dumps(infrastructure), "infra.json")
    places = [{"type": "trigram", "trigram": code} for code in ("WS", "MWS")]
    schedule = {
        "train_name": "RE",
        "rolling_stock_name": "fast_rolling_stock",
        "start_time": "2026-03-01T07:00:00+01:00",
        "path": [
            {"id": str(at), "location": {"operational_point": it}} for at, it in enumerate(places)
        ],
        "paced": {"time_window": "PT1H", "interval": "PT30M"},
    }
    saved(json.dumps({"train_schedules": [schedule]}), "trains.json")
    files = {
        "layout": "infra.json",
        "timetable": "trains.json",
        "rolling_stock": [str(folder / "fast_rolling_stock.json")],
    }
    trains = rerail.read(
        saved(json.dumps({"format": "rerail-scenario", "version": 1} | files))
    ).trains
    assert [(it.id, it.length, it.stops[0].departure) for it in trains] == [
        ("RE", 400, 25200),
        ("RE (2)", 400, 27000),
    ]


def test_release_detectors_keep_the_track_between_them_together(folder, saved):
    infrastructure = json.loads((folder / "small_infra.json").read_text())
    infrastructure["routes"][1]["release_detectors"] = ["DA6_1"]
    layout = rerail.read_layout(saved(json.dumps(infrastructure)))
    assert layout.courses["rt.DA2->DA5"].kept_for[:3] == (0, 1_620_000, 0)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"3.4.12"', '"2.3.1"', "it is RailJSON 2.3.1"),
        ('"length": 200.0', '"length": "far"', r"track_sections\[0\].length: Expected `float`"),
        ('"il.switch_foo": "A_B2"', '"il.switch_foo": "A_B1"', "route rt.* gets no further than"),
    ],
)
def test_faults(folder, saved, old, new, message):
    text = json.dumps(json.loads((folder / "tiny_infra.json").read_text()))
    with pytest.raises(rerail.InputError, match=message):
        rerail.read_layout(saved(text.replace(old, new)))
