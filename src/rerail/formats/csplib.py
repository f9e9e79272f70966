"""The layout, instance and result files of CSPLib problem 78 (Cappart and Schaus).

The Ottignies-Wavre layout is in the same format, with platforms.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from rerail.core import InputError
from rerail.core.errors import located, suggestion
from rerail.formats.files import FilePath, warn
from rerail.formats.timetable import Timetable
from rerail.railway import (
    Category,
    Itinerary,
    Layout,
    Route,
    Segment,
    Signal,
    Step,
    Stop,
    Train,
    TrainPlan,
)
from rerail.railway.clock import parse_time

_CATEGORIES = dict(zip(("SPECIAL", "CORRESPONDING", "NORMAL", "FREIGHT"), Category, strict=True))
_KINDS = ("[TRACKSEGMENT]", "[PLATFORM]", "[ROUTE]", "[ITINERARY]")
_COLUMNS = "id [category passengers] speed arrival earliest-start due itinerary"
_ACTIVITY = re.compile(r"^Train (\S+) on Route (\S+) ==> (\S+) --\(\d+\)--> (\S+)", re.MULTILINE)

_Row = tuple[int, list[str]]


def is_layout(text: str) -> bool:
    return re.search(r"(?im)^[\s;]*\[(TRACKSEGMENT|ROUTE|ITINERARY)]", text) is not None


def is_result(text: str) -> bool:
    return _ACTIVITY.search(text) is not None


def parse_layout(text: str, path: FilePath) -> Layout:
    rows = _rows_by_kind(text, path)
    parts: dict[str, list[Any]] = {"segments": [], "signals": [], "routes": [], "itineraries": []}
    places: dict[object, str] = {}
    for kind, own in rows.items():
        for line, (name, *rest) in own:
            with located(place=f"line {line}"):
                key, part = _part(kind, name, rest)
            places[key, len(parts[key])] = f"line {line}"
            parts[key].append(part)
    if not parts["itineraries"]:
        raise InputError("the layout has no itineraries", "Add [ITINERARY] lines.")
    try:
        model: Any = "ottignies" if rows["[PLATFORM]"] else "csplib"
        layout = Layout(name=Path(path).name, model=model, **parts)  # type: ignore[arg-type]
    except InputError as error:
        raise error.at(place=places.get(error.path[:2], "")) from None
    for line, (name, *ends) in rows["[ITINERARY]"]:
        first, *_, last = layout.routes_of(name)[0].path
        if ends[:2] != [first, last]:
            cause = f"the routes of {name} lead from {first} to {last}"
            remedy = f"Write those two in place of {ends[0]} and {ends[1]}."
            raise InputError(cause, remedy, place=f"line {line}")
    return layout


def _part(kind: str, name: str, rest: Sequence[str]) -> tuple[str, object]:
    if kind == "[ITINERARY]":
        return "itineraries", Itinerary(name, rest[2:])
    if kind == "[ROUTE]":
        steps = [step.split(",") for step in re.sub(" ?, ?", ",", " ".join(rest)).split()]
        return "routes", Route(name, [step[0] for step in steps], reserves=steps)
    if len(rest) != 1:
        raise InputError(f"{name} needs one length", "Give it, or -1 for a signal.")
    length = _number(rest[0], f"the length of {name}")
    return ("signals", Signal(name)) if length == -1 else ("segments", Segment(name, length))


def parse_trains(text: str, path: FilePath, layout: Layout) -> Timetable:
    trains: list[Train] = []
    lines: dict[str, int] = {}
    for line, fields in train_rows(text, path):
        with located(place=f"line {line}"):
            if fields[0].startswith("["):
                warn(path, f"line {line}", "the stray '[' before the train's id is ignored")
                fields[:1] = fields[0].lstrip("[").split()
            train = _train(fields, layout)
            if (first := lines.setdefault(train.id, line)) != line:
                cause = f"train {train.id} is listed twice, first on line {first}"
                raise InputError(cause, "Remove one, or give it another id.")
            if trains and (train.category is None) != (trains[0].category is None):
                cause = "some trains have a category and others have none"
                raise InputError(cause, "Give category and passengers on every line, or on none.")
            trains.append(train)
    return Timetable(str(path), trains, [[f"line {line}"] for line in lines.values()])


def train_rows(text: str, path: FilePath) -> Iterator[_Row]:
    """The lines that hold trains. Above the first, lines without any time are titles."""
    found = False
    titles = []
    for line, fields in _rows(text):
        if not found and not any(re.search(r"\d[:hH]\d|^IT_", field) for field in fields):
            titles.append(line)
            continue
        if not found and titles:
            warn(path, f"line {titles[0]}", "the text above the first train is taken as a title")
        found = True
        yield line, fields
    if not found:
        raise InputError("it holds no trains", f"Give one line for each: {_COLUMNS}.")


def parse_result(text: str, layout: Layout) -> list[TrainPlan]:
    """The plan in one of the authors' result files, which list times but not places."""
    activities = defaultdict(list)
    for train, route, start, end in _ACTIVITY.findall(text):
        activities[train, route].append((parse_time(start), parse_time(end)))
    trains = []
    for (train, route), times in activities.items():
        if route not in layout.route_named or len(times) != len(layout.route_named[route].path):
            cause = f"train {train} takes a route {route} of {len(times)} steps"
            raise InputError(f"{cause}, which the layout does not have", "Check --layout.")
        places = zip(layout.route_named[route].path, times, strict=True)
        trains.append(TrainPlan(train, tuple(Step(route, at, *time) for at, time in places)))
    return trains


def _rows(text: str) -> Iterator[_Row]:
    before, *commented = text.split("/*")
    pieces = [before]
    inside = False
    for piece in commented:
        comment, end, rest = piece.partition("*/")
        pieces += ["\n" * comment.count("\n") or " ", rest]
        inside = not end
    if inside:
        place = "line " + str(text.count("\n", 0, text.rfind("/*")) + 1)
        raise InputError("a comment is never closed", "End it with */.", place=place)
    for line, content in enumerate("".join(pieces).split("\n"), start=1):
        if fields := content.replace(";", " ").split():
            yield line, fields


def _rows_by_kind(text: str, path: FilePath) -> dict[str, list[_Row]]:
    rows: dict[str, list[_Row]] = {kind: [] for kind in _KINDS}
    for line, (kind, *fields) in _rows(text):
        with located(place=f"line {line}"):
            if kind.upper() in rows and fields:
                rows[kind.upper()].append((line, fields))
            elif kind.upper() in rows:
                raise InputError(f"{kind} has no name", "Give one after it.")
            elif not kind.startswith("[") and not any(rows.values()):
                warn(path, f"line {line}", "the text above the layout is taken as a title")
            else:
                raise InputError(f"a line starts with {kind[:40]}", suggestion(kind, _KINDS))
    return rows


def _train(fields: Sequence[str], layout: Layout) -> Train:
    fields = re.sub(r"(?i)(:\d\d) ([ap]m)\b", r"\1\2", " ".join(fields)).split()
    if len(fields) not in (6, 8):
        raise InputError(f"the line has {len(fields)} fields", f"Give 6 or 8: {_COLUMNS}.")
    name, *kind, speed, arrival, earliest_start, due, itinerary = fields
    if kind and kind[0].upper() not in _CATEGORIES:
        raise InputError(f"there is no category {kind[0][:40]}", suggestion(kind[0], _CATEGORIES))
    if layout.model == "metric":
        cause = "the train names an itinerary, and only the published layout files have those"
        raise InputError(cause, "Give one of them as --layout, or use a CSV timetable.")
    if itinerary not in layout.itinerary_named:
        alike = [known for known in layout.itinerary_named if known.lower() == itinerary.lower()]
        itinerary = alike[0] if len(alike) == 1 else itinerary
    first, *_, last = layout.routes_of(itinerary)[0].path
    return Train(
        name,
        speed=_number(speed, f"the speed of train {name}"),
        stops=[
            Stop(first, arrival=parse_time(arrival), departure=parse_time(earliest_start)),
            Stop(last, arrival=parse_time(due), itinerary=itinerary),
        ],
        category=_CATEGORIES[kind[0].upper()] if kind else None,
        passengers=_number(kind[1], f"the number of passengers of train {name}") if kind else 1,
    )


def _number(text: str, what: str) -> int:
    # Three zeros after the mark could be thousands.
    if match := re.fullmatch(r"([-+]?[0-9]{1,9})([.,]00?)?", text):
        return int(match[1])
    raise InputError(f"{what} is {text[:40]!r}", "Give a whole number of up to nine digits.")
