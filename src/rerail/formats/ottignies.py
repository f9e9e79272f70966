"""The instance and result files for Ottignies and Wavre (Felten and Thiry)."""

import re
from dataclasses import replace
from typing import Any

from rerail.core import InputError
from rerail.core.errors import located
from rerail.formats.files import FilePath
from rerail.formats.json_shapes import as_integer, as_list, as_name, as_number, as_object
from rerail.formats.timetable import Timetable
from rerail.railway import Layout, Step, Stop, Train, TrainPlan
from rerail.railway.clock import parse_time

_KEYS = {"id", "speed", "length", "eat", "est", "pct", "itinerary", "shouldStopAt", "minStopTime"}
_ELEMENT = re.compile(
    r"^\s*Element ([^_\s]+)_(\S+)_Resources\(([^,)]+).* ==> (\S+) -- \(\d+\) --> (\S+)",
    re.MULTILINE,
)


def is_instance(document: Any) -> bool:
    trains = document.get("trains") if isinstance(document, dict) else None
    first = trains[0] if isinstance(trains, list) and trains else None
    return isinstance(first, dict) and "format" not in document and len(_KEYS & first.keys()) > 3


def is_result(text: str) -> bool:
    return "_Resources(" in text and _ELEMENT.search(text) is not None


def parse_trains(document: Any, path: FilePath, layout: Layout) -> Timetable:
    if layout.model != "ottignies":
        cause = "its trains are for a layout with [PLATFORM] lines"
        raise InputError(cause, "Give the Ottignies-Wavre layout file as --layout.")
    trains = []
    for index, stated in enumerate(as_object(document, "the file", set(), {"trains"})["trains"]):
        with located(place=f"trains[{index}]"):
            trains.append(_train(as_object(stated, "the train", _KEYS, _KEYS), layout))
    return Timetable(str(path), trains, [[f"trains[{index}]"] for index in range(len(trains))])


def parse_result(text: str) -> list[TrainPlan]:
    steps: dict[str, list[Step]] = {}
    for train, route, element, start, end in _ELEMENT.findall(text):
        steps.setdefault(train, []).append(Step(route, element, parse_time(start), parse_time(end)))
    return [TrainPlan(train, tuple(own)) for train, own in steps.items()]


def _train(fields: dict[str, Any], layout: Layout) -> Train:
    lists = [as_list(fields[key], key) for key in ("itinerary", "shouldStopAt", "minStopTime")]
    if not lists[0] or len(set(map(len, lists))) != 1:
        cause = "itinerary, shouldStopAt and minStopTime are not lists of one length"
        raise InputError(cause, "Give each an entry for every itinerary.")
    arrival, departure, due = (
        parse_time(as_name(fields[key], key)) for key in ("eat", "est", "pct")
    )
    stops: list[Stop] = []
    for itinerary, platform, minutes in zip(*lists, strict=True):
        first, *_, last = layout.routes_of(as_name(itinerary, "an itinerary"))[0].path
        stops = stops or [Stop(first, arrival=arrival, departure=departure)]
        dwell = 60 * as_integer(minutes, "minStopTime")
        platform = as_name(platform, "shouldStopAt") or None  # noqa: PLW2901
        stops.append(Stop(last, itinerary=itinerary, platform=platform, dwell=dwell or None))
    stops[-1] = replace(stops[-1], arrival=due)
    speed, length = (as_number(fields[key], key) for key in ("speed", "length"))
    return Train(as_name(fields["id"], "id"), speed=speed, length=length, stops=stops)
