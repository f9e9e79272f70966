"""Recognises a file by its content, and hands it to the reader of its format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from enum import StrEnum
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rerail.core import InputError, Problem
from rerail.core.errors import located, suggestion
from rerail.formats import csplib, displib, ottignies, plan_json, railjson, tables, timetable_table
from rerail.formats.files import FilePath, decode_text, parse_json, read_bytes
from rerail.formats.timetable import Timetable
from rerail.railway import Layout

if TYPE_CHECKING:
    from rerail.formats.railjson.infrastructure import Infrastructure

EXAMPLES = ("courtrai", "valley")

_JSON = re.compile(r'\A\s*(\{|\[\s*[]{])|\{\s*"\w+"\s*:')
_OUR_YAML = re.compile(
    r"^(format|version|layout|timetable|trains|disruptions) ?:(\s|$)", re.MULTILINE
)
_OUR_JSON = re.compile(r'"format"\s*:\s*"rerail-(scenario|problem)"')


class Kind(StrEnum):
    """Each as it stands in a sentence."""

    OURS = "a rerail file"
    DISPLIB = "a DISPLIB problem"
    PLAN = "a plan"
    WORKBOOK = "a workbook"
    CSV = "a timetable in CSV"
    CSPLIB_LAYOUT = "a layout"
    CSPLIB_TRAINS = "a CSPLib timetable"
    OTTIGNIES_TRAINS = "an Ottignies-Wavre timetable"
    RAILJSON_LAYOUT = "a RailJSON infrastructure"
    RAILJSON_TRAINS = "a RailJSON timetable"


@dataclass(frozen=True, slots=True)
class Source:
    """`content` is what recognising it has already made of it."""

    path: FilePath
    kind: Kind
    text: str = ""
    content: Any = None


@dataclass(frozen=True, slots=True)
class Track:
    layout: Layout
    railjson: "Infrastructure | None" = None


def open_source(path: FilePath) -> Source:
    """The name of a built-in example will do, unless a file is called that."""
    if str(path) in EXAMPLES and not Path(path).is_file():
        return open_example(str(path))
    with located(file=path):
        if not Path(path).exists() and get_close_matches(Path(path).name, EXAMPLES, cutoff=0.8):
            raise InputError(
                "there is no such file or example", suggestion(Path(path).name, EXAMPLES)
            )
    return source_of(path, read_bytes(path))


def source_of(path: FilePath, data: bytes) -> Source:
    with located(file=path):
        if tables.is_workbook(data):
            return Source(path, Kind.WORKBOOK, content=data)
        text = decode_text(path, data)
        del data  # a large problem need not be in memory twice
        return Source(path, *_recognise(text))


def open_example(name: str) -> Source:
    return Source(
        name, Kind.OURS, (files("rerail") / "examples" / f"{name}.yaml").read_text("utf-8")
    )


def is_json(text: str) -> bool:
    """Also if something stands before the brace, so that the error is about that."""
    return _JSON.search(text[:2000]) is not None


def read_problem(source: Source) -> Problem:
    with located(file=source.path):
        problem = source.content
        return problem if isinstance(problem, Problem) else displib.parse_problem(problem)


def read_foreign_track(source: Source) -> Track:
    with located(file=source.path):
        if source.kind is Kind.CSPLIB_LAYOUT:
            return Track(csplib.parse_layout(source.text, source.path))
        if source.kind is Kind.RAILJSON_LAYOUT:
            from rerail.formats.railjson.infrastructure import parse_infrastructure

            infrastructure = parse_infrastructure(source.content, source.path)
            return Track(infrastructure.layout, infrastructure)
        remedy = "Name a scenario, a RailJSON infrastructure, or a file with [TRACKSEGMENT] lines."
        raise InputError("it is not a layout", remedy)


def read_timetable(
    source: Source, track: Track | None, stock: Mapping[str, Mapping[str, Any]]
) -> Timetable:
    path, kind = source.path, source.kind
    with located(file=path):
        if kind in (Kind.CSPLIB_LAYOUT, Kind.RAILJSON_LAYOUT):
            raise InputError(f"it is {kind}", "Give it as --layout, and name a timetable first.")
        if kind in (Kind.OURS, Kind.DISPLIB, Kind.PLAN):
            raise InputError(f"it is {kind}", "Name a timetable here.")
        if track is None:
            rows = csplib.train_rows(source.text, path) if kind is Kind.CSPLIB_TRAINS else None
            place = f"line {next(rows)[0]}" if rows else ""
            cause = "the trains name places, but there is no layout to look them up in"
            raise InputError(cause, "Add --layout FILE.", place=place)
        if kind is Kind.WORKBOOK:
            return timetable_table.parse_workbook(source.content, path, track.layout)
        if kind is Kind.CSV:
            return timetable_table.parse_csv(source.text, source.content, path, track.layout)
        if kind is Kind.OTTIGNIES_TRAINS:
            return ottignies.parse_trains(source.content, path, track.layout)
        if kind is Kind.CSPLIB_TRAINS:
            return csplib.parse_trains(source.text, path, track.layout)
        if track.railjson is None:
            raise InputError(f"it is {kind}", "Give its RailJSON infrastructure as the layout.")
        from rerail.formats.railjson.timetable import parse_timetable

        return parse_timetable(source.content, path, track.railjson, stock)


def _recognise(text: str) -> tuple[Kind, str, Any]:
    # A title or a note can look like anything, so a table's header decides before looser signs.
    is_plain = not re.match(r"\s*([\[{]\s*[]\"{]|/\*)", text)
    if is_plain and (separator := timetable_table.csv_separator(text)):
        return Kind.CSV, text, separator
    if _OUR_YAML.search(text[:100_000]):
        return Kind.OURS, text, None
    if is_json(text):
        return _recognise_json(text)
    if csplib.is_result(text) or ottignies.is_result(text):
        return Kind.PLAN, text, None
    if csplib.is_layout(text):
        return Kind.CSPLIB_LAYOUT, text, None
    if "/*" in text or re.search(r"\d[:hH]\d\S*[\s;]+[^\s;,]+[\s;]*$", text, re.MULTILINE):
        return Kind.CSPLIB_TRAINS, text, None
    raise InputError(
        "its format is not one that rerail knows",
        "A table needs a header such as train,stop,arrival,departure; see docs/formats.md.",
    )


def _recognise_json(text: str) -> tuple[Kind, str, Any]:
    if problem := displib.parse_flawless_problem(text):
        return Kind.DISPLIB, "", problem
    if _OUR_JSON.search(text):
        return Kind.OURS, text, None
    document = parse_json(text)
    for kind, is_such in (
        (Kind.PLAN, plan_json.is_plan),
        (Kind.PLAN, displib.is_solution),
        (Kind.RAILJSON_LAYOUT, railjson.is_infrastructure),
        (Kind.RAILJSON_TRAINS, railjson.is_timetable),
        (Kind.OTTIGNIES_TRAINS, ottignies.is_instance),
        (Kind.OURS, lambda it: isinstance(it, dict) and {"format", "layout"} & it.keys()),
    ):
        if is_such(document):
            return kind, text, document
    if not (isinstance(document, dict) and {"trains", "objective"} & document.keys()):
        cause = "it is JSON, but no scenario, timetable, infrastructure or DISPLIB problem"
        raise InputError(cause, "See docs/formats.md.")
    return Kind.DISPLIB, "", document
