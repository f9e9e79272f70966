"""OSRD's train schedules as trains. Offsets on a track are in millimetres here."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rerail.core import InputError
from rerail.core.errors import listed, located
from rerail.formats.files import FilePath, warn
from rerail.formats.json_shapes import as_list, as_name, as_number
from rerail.formats.railjson import schema
from rerail.formats.railjson.infrastructure import Infrastructure
from rerail.formats.table_cells import as_moment, on_one_clock
from rerail.formats.timetable import Timetable
from rerail.railway import Scenario, Stop, Train
from rerail.railway.conflicts import unhindered
from rerail.railway.record import check_count
from rerail.railway.scenario import MAX_ENTRIES

_UNKNOWN_STOCK = {"length": 200, "speed": 160}
_PERIOD = re.compile(
    r"P(?:(\d{1,4})D)?(?:T(?:(\d{1,5})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?)?"
)


def parse_rolling_stock(document: Any) -> dict[str, dict[str, float]]:
    """The fields of a train, by the name of its stock."""
    listing = document if isinstance(document, list) else [document]
    return {
        stock.name: {
            "length": stock.length,
            "speed": round(3.6 * stock.max_speed, 1),
            "acceleration": stock.comfort_acceleration or 0.5,
            "braking": stock.const_gamma or (stock.gamma.value if stock.gamma else 0.5),
        }
        for stock in schema.convert(listing, list[schema.RollingStock])
    }


def parse_timetable(
    document: Any,
    path: FilePath,
    infrastructure: Infrastructure,
    stock: Mapping[str, Mapping[str, Any]],
) -> Timetable:
    if isinstance(document, dict):
        keys = "train_schedules", "paced_trains"
        document = [it for key in keys for it in as_list(document.get(key) or [], key)]
    schedules = schema.convert(document, list[schema.TrainSchedule])
    if not schedules:
        raise InputError("it holds no trains", "Export a timetable that has some.")
    places = [f"train {schedule.train_name}" for schedule in schedules]
    starts = on_one_clock([[_start(*each)] for each in zip(schedules, places, strict=True)])[0]
    trains: list[Train] = []
    located_at, seen = [], Counter[str]()
    for schedule, place, [start] in zip(schedules, places, starts, strict=True):
        with located(place=place):
            for offset in _offsets(schedule, len(trains)):
                seen[name := schedule.train_name] += 1
                stops = _stops(schedule, start + offset, infrastructure)
                facts: Mapping[str, Any] = stock.get(schedule.rolling_stock_name, _UNKNOWN_STOCK)
                trains.append(
                    Train(
                        f"{name} ({seen[name]})" if seen[name] > 1 else name, stops=stops, **facts
                    )
                )
                located_at.append([place])
    _warn(path, schedules, stock)
    return _with_due_times(Timetable(str(path), trains, located_at), infrastructure)


def _start(schedule: schema.TrainSchedule, place: str) -> dt.datetime:
    with located(place=place):
        if not isinstance(moment := as_moment(schedule.start_time), dt.datetime):
            raise InputError("its start_time has no date", "Write it like 2026-03-01T07:05:00Z.")
        return moment


def _seconds(period: str) -> int:
    if not (match := _PERIOD.fullmatch(period)):
        raise InputError(f"{period[:40]!r} is not an ISO 8601 duration", "Write it like PT120S.")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return round(((days * 24 + hours) * 60 + minutes) * 60 + seconds)


def _offsets(schedule: schema.TrainSchedule, before: int) -> range:
    pace = schedule.paced
    offsets = (
        range(0, _seconds(pace.time_window), max(1, _seconds(pace.interval))) if pace else range(1)
    )
    check_count(before + len(offsets), "trains", MAX_ENTRIES)
    return offsets


def _stops(
    schedule: schema.TrainSchedule, start: int, infrastructure: Infrastructure
) -> list[Stop]:
    """Where a train has no published time, its arrival is 0 for now."""
    timed = {item.at: item for item in schedule.schedule}
    stops: list[Stop] = []
    for index, location in enumerate(schedule.path):
        at, item = _place(location, infrastructure), timed.pop(str(location.get("id")), None)
        dwell = _seconds(item.stop_for) if item and item.stop_for else None
        arrival = start + _seconds(item.arrival) if item and item.arrival else None
        if not index:
            stops.append(Stop(at, arrival=start, departure=start + (dwell or 0)))
            continue
        passes = dwell is None and index < len(schedule.path) - 1
        # Two places in one zone are one place here.
        if at == stops[-1].at and passes:
            continue
        if at == stops[-1].at and stops[-1].passes:
            stops.pop()
        departure = None if arrival is None or dwell is None else arrival + dwell
        arrival = arrival or (None if passes else 0)
        stops.append(Stop(at, arrival=arrival, departure=departure, dwell=dwell, passes=passes))
    if timed:
        raise InputError(
            f"its schedule names {next(iter(timed))}, which is not on its path", "Remove it."
        )
    return stops


def _place(location: Mapping[str, Any], infrastructure: Infrastructure) -> str:
    zones, keys = infrastructure.zones, dict(_flattened(location))
    if "track" in keys:
        position = as_number(keys.get("offset"), "an offset") / 1000
        return zones.names[zones.piece_at(as_name(keys["track"], "a track"), position)]
    point = next((point for point in infrastructure.points if _is_meant(point, keys)), None)
    if point is None:
        named = ", ".join(
            f"{key} {value}" for key, value in keys.items() if key not in ("id", "deleted")
        )
        raise InputError(f"no operational point has {named[:100]}", "Check the infrastructure.")
    wanted = {
        str(keys[key]) for key in ("track_id", "track_name", "local_track_name") if key in keys
    }
    for part in point.parts if wanted else ():
        name = (zones.tracks[part.track].extensions.get("sncf") or {}).get("track_name")
        if wanted & {part.track, part.local_track_name, str(name)}:
            return zones.names[zones.piece_at(part.track, part.position)]
    if wanted:
        raise InputError(f"{point.id} has no track {wanted.pop()}", "Check the infrastructure.")
    return point.id


def _flattened(location: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Versions differ in how deep they nest the same keys."""
    for key, value in location.items():
        if isinstance(value, dict):
            yield from _flattened(value)
        elif value is not None:
            yield key, value


def _is_meant(point: schema.OperationalPoint, keys: Mapping[str, Any]) -> bool:
    sncf, identifier = (point.extensions.get(key) or {} for key in ("sncf", "identifier"))
    code = point.main_code or sncf.get("trigram")
    own = {
        "operational_point": point.id,
        "uic": identifier.get("uic", point.uic),
        "trigram": code,
        "main_code": code,
        "secondary_code": point.secondary_code or sncf.get("ch"),
    }
    asked = own.keys() & keys.keys()
    return bool(asked - {"secondary_code"}) and all(own[key] == keys[key] for key in asked)


def _with_due_times(timetable: Timetable, infrastructure: Infrastructure) -> Timetable:
    """At a stop with no published time, a train is due when it would get there alone."""

    def provisional(train: Train) -> Train:
        start = train.stops[0].arrival
        stops = [replace(it, arrival=start) if it.arrival == 0 else it for it in train.stops]
        return replace(train, stops=stops)

    try:
        scenario = Scenario(infrastructure.layout, list(map(provisional, timetable.trains)))
        alone = unhindered(scenario).trains
    except InputError as error:
        raise timetable.locate(error) from None
    trains = []
    for train, plan in zip(timetable.trains, alone, strict=True):
        calls = zip(train.stops, plan.calls, strict=True)
        stops = [replace(it, arrival=call.arrival) if it.arrival == 0 else it for it, call in calls]
        trains.append(replace(train, stops=stops))
    return replace(timetable, trains=trains)


def _warn(
    path: FilePath, schedules: Sequence[schema.TrainSchedule], stock: Mapping[str, object]
) -> None:
    features = (
        feature
        for it in schedules
        for feature in (
            ("margins", it.margins and {*it.margins.values} - {"0%", "none"}),
            ("initial speeds", it.initial_speed),
            ("speed limit tags", it.speed_limit_tag),
            ("power restrictions", it.power_restrictions),
            ("exceptions to paced trains", it.exceptions or (it.paced and it.paced.exceptions)),
        )
    )
    schema.warn_of_ignored(path, features)
    if unknown := sorted({it.rolling_stock_name for it in schedules} - {*stock}):
        assumed = f"{_UNKNOWN_STOCK['length']} m and {_UNKNOWN_STOCK['speed']} km/h"
        advice = "A scenario's rolling_stock can name their files"
        warn(path, "", f"{assumed} are assumed for the stock {listed(unknown, 3)}. {advice}")
