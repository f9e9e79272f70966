"""A timetable in a CSV file or a workbook: one row for each train, or one for each stop."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import islice
from typing import Any

from rerail.core import InputError
from rerail.core.errors import listed, located, suggestion
from rerail.formats import table_cells as cells
from rerail.formats.files import FilePath, warn
from rerail.formats.tables import SEPARATORS, Row, csv_rows, workbook_sheets
from rerail.formats.timetable import Timetable
from rerail.railway import Layout, Stop, Train
from rerail.railway.clock import format_time

# Each column: how to read its cells, and its other names.
_COLUMNS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "train": (cells.as_label, "id trainid trainnumber"),
    "from": (str, "origin"),
    "to": (str, "destination"),
    "stop": (str, "station at"),
    "arrival": (cells.as_moment, "arr"),
    "departure": (cells.as_moment, "dep"),
    "due": (cells.as_moment, ""),
    "dwell": (cells.as_duration, "dwells"),
    "platform": (cells.as_label, ""),
    "reverse": (cells.as_flag, ""),
    "passes": (cells.as_flag, ""),
    "speed_kmh": (cells.as_number, "speed"),
    "length_m": (cells.as_number, "length"),
    "category": (lambda cell: str(cell).lower(), ""),
    "passengers": (cells.as_count, ""),
    "note": (str, "notes comment comments remark remarks"),
}
_NAMES = {
    spelling: column
    for column, (_, others) in _COLUMNS.items()
    for spelling in (column.replace("_", ""), *others.split())
}
_OF_TRAIN = {
    "speed_kmh": "speed",
    "length_m": "length",
    "category": "category",
    "passengers": "passengers",
}
_OF_STOP = [field.name for field in fields(Stop) if field.name in _COLUMNS]
_TIMES = ("arrival", "departure", "due")
_MOST_TITLE_ROWS = 30


@dataclass(slots=True)
class _Record:
    place: str
    values: dict[str, Any]


def csv_separator(text: str) -> str | None:
    """Nothing if no row looks like the header of a timetable."""
    start = text[:20_000]
    known = {
        mark: _header(list(islice(csv_rows(start, mark), _MOST_TITLE_ROWS)))[0]
        for mark in SEPARATORS
    }
    best = max(known, key=known.__getitem__)
    return best if known[best] >= 2 else None


def parse_csv(text: str, separator: str, path: FilePath, layout: Layout) -> Timetable:
    return _timetable(list(csv_rows(text, separator)), "line", path, layout)


def parse_workbook(data: bytes, path: FilePath, layout: Layout) -> Timetable:
    sheets = {name: rows for name, rows in workbook_sheets(data).items() if _header(rows)[0] >= 2}
    if not sheets:
        raise InputError(
            "no sheet has a timetable's header", "Start with the columns train, stop, …"
        )
    if len(sheets) > 1:
        raise InputError(f"the sheets {listed(list(sheets))} all hold timetables", "Keep one.")
    [(name, rows)] = sheets.items()
    return _timetable(rows, f"sheet {name}, row", path, layout)


def _column(cell: Any) -> str | None:
    return _NAMES.get(re.sub(r"[\W_]", "", str(cell).lower()))


def _header(rows: Sequence[Row]) -> tuple[int, int]:
    """How many columns the likeliest header row names, and its index."""
    known = [len({*map(_column, row)} - {None}) for _, row in rows[:_MOST_TITLE_ROWS]]
    return max(known, default=0), known.index(max(known)) if known else 0


def _timetable(rows: Sequence[Row], unit: str, path: FilePath, layout: Layout) -> Timetable:
    (number, header), *body = rows[_header(rows)[1] :]
    with located(place=f"{unit} {number}"):
        columns = _columns(header)
    records = [_record(f"{unit} {number}", row, columns) for number, row in body if row != header]
    if not records:
        raise InputError("it holds no trains", "Add a row under the header.")
    groups = list(_by_train(records)) if "stop" in columns else [[record] for record in records]
    _set_clock(groups, path)
    places = _Places(layout)
    trains = []
    for group in groups:
        try:
            trains.append(_train(group, places, by_stop="stop" in columns))
        except InputError as error:
            stop = error.path[1] if error.path[:1] == ("stops",) and len(error.path) > 1 else 0
            raise error.at(place=group[min(int(stop), len(group) - 1)].place) from None
    return Timetable(str(path), trains, [[record.place for record in group] for group in groups])


def _columns(header: Sequence[Any]) -> list[str | None]:
    columns = [_column(cell) for cell in header]
    for cell, column in zip(header, columns, strict=True):
        if column is None and cell != "":
            advice = suggestion(str(cell), _COLUMNS, f"The columns are {', '.join(_COLUMNS)}.")
            raise InputError(f"there is no column {str(cell)[:40]}", advice)
        if column not in (None, "note") and columns.count(column) > 1:
            raise InputError(f"the column {column} is there twice", "Remove one.")
    by_stop = "stop" in columns
    needed = ("train", "stop", "arrival") if by_stop else ("train", "from", "to", "due")
    foreign = ("from", "to", "due") if by_stop else ("dwell", "platform", "reverse", "passes")
    advice = "Give train, from, to, arrival, due; or train, stop, arrival, departure."
    if missing := [column for column in needed if column not in columns]:
        raise InputError(f"the header has no {listed(missing)}", advice)
    if mixed := [column for column in foreign if column in columns]:
        raise InputError(f"{listed(mixed)} cannot go with {listed(needed)}", advice)
    return columns


def _record(place: str, row: Sequence[Any], columns: Sequence[str | None]) -> _Record:
    values = {}
    for index, cell in enumerate(row):
        if cell == "":
            continue
        if (column := columns[index] if index < len(columns) else None) is None:
            cause = f"{str(cell)[:40]!r} stands in column {index + 1}, which has no heading"
            raise InputError(
                cause, "Put quotes round a cell that holds the separator.", place=place
            )
        if column != "train" and cell in ("-", "\u2013"):
            continue
        try:
            values[column] = _COLUMNS[column][0](cell)
        except InputError as error:
            raise error.at(place=f"{place}, {column}") from None
    return _Record(place, values)


def _by_train(records: Sequence[_Record]) -> Iterator[list[_Record]]:
    """A row with no train goes with the one above, as under a merged cell."""
    groups: dict[str | None, list[_Record]] = {}
    train = None
    for record in records:
        train = record.values.get("train", train)
        groups.setdefault(train, []).append(record)
    yield from groups.values()


def _set_clock(groups: Sequence[Sequence[_Record]], path: FilePath) -> None:
    slots = [[(it, key) for it in group for key in _TIMES if key in it.values] for group in groups]
    kinds = {type(record.values[key]): record for train in slots for record, key in train}
    if len(kinds) > 1:
        cause = "this time has no date, and others have one"
        raise InputError(cause, "Give all times a date, or none.", place=kinds[int].place)
    clocks, dawn = cells.on_one_clock([[it.values[key] for it, key in train] for train in slots])
    for train, times in zip(slots, clocks, strict=True):
        for (record, key), time in zip(train, times, strict=True):
            record.values[key] = time
    if dawn is not None:
        start = f"the timetable is taken to start at {format_time(dawn)} and run across midnight"
        warn(path, "", f"{start}, so 00:10 is 24:10. Give dates if that is wrong")


class _Places:
    """Finds a place whatever its letter case, unless two differ only in that."""

    def __init__(self, layout: Layout) -> None:
        self._exact = layout.places
        self._folded: dict[str, list[str]] = {}
        for name in layout.places:
            self._folded.setdefault(name.casefold(), []).append(name)

    def __call__(self, name: str) -> str:
        alike = self._folded.get(name.casefold(), [])
        return alike[0] if name not in self._exact and len(alike) == 1 else name


def _train(group: Sequence[_Record], place_named: _Places, by_stop: bool) -> Train:
    def needed(record: _Record, column: str) -> Any:
        if column not in record.values:
            raise InputError(f"the cell for {column} is empty", "Fill it in.", place=record.place)
        return record.values[column]

    first = group[0]
    name, facts = needed(first, "train"), dict[str, Any]()
    for record in group:
        for column in _OF_TRAIN.keys() & record.values.keys():
            if facts.setdefault(_OF_TRAIN[column], record.values[column]) != record.values[column]:
                cause = f"train {name} has another {column} here than above"
                raise InputError(cause, "Give it once for the train.", place=record.place)
    if not by_stop:
        times: dict[str, Any] = {key: first.values.get(key) for key in ("arrival", "departure")}
        stops = [
            Stop(place_named(needed(first, "from")), **times),
            Stop(place_named(needed(first, "to")), arrival=needed(first, "due")),
        ]
    else:
        stops = [
            Stop(
                place_named(needed(it, "stop")),
                **{key: it.values[key] for key in _OF_STOP if key in it.values},
            )
            for it in group
        ]
    return Train(name, stops=stops, **facts)
