"""rerail's own scenario file, in YAML or JSON. See docs/scenario-format.md."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Annotated, Any, Literal, get_args

from pydantic import Discriminator, Tag, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from rerail import railway
from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.formats.json_shapes import check_version
from rerail.railway import Connection, Disruption, Layout, Rules, Scenario, Train, Turnaround
from rerail.railway.record import Duration, Record, check_count
from rerail.railway.scenario import MAX_ENTRIES

FORMAT = "rerail-scenario"
VERSION = 1

_DISRUPTIONS = {
    next(f.default for f in fields(it) if f.name == "type"): it for it in get_args(Disruption)
}


@dataclass(frozen=True, kw_only=True)
class ScenarioFile(Record):
    """A rerail scenario. `layout`, `timetable` and `rolling_stock` may name other files."""

    format: Literal["rerail-scenario"]
    version: int
    name: str = ""
    layout: Annotated[
        Annotated[Layout, Tag("given")] | Annotated[str | None, Tag("named")],
        Discriminator(lambda it: "named" if it is None or isinstance(it, str) else "given"),
    ] = None
    timetable: str | None = None
    rolling_stock: Sequence[str] = ()
    rules: Rules = Rules.PHYSICAL
    entry_order: bool = True
    platform_change_cost: Duration = 0
    trains: Sequence[Train] = ()
    turnarounds: Sequence[Turnaround] = ()
    connections: Sequence[Connection] = ()
    disruptions: Sequence[Annotated[Disruption, Discriminator("type")]] = ()


# What the objects under each key are, to suggest the key that was meant.
_KINDS: dict[object, Any] = {
    "layout": Layout,
    "segments": railway.Segment,
    "signals": railway.Signal,
    "routes": railway.Route,
    "itineraries": railway.Itinerary,
    "trains": Train,
    "train": Train,
    "stops": railway.Stop,
    "turnarounds": Turnaround,
    "connections": Connection,
    **_DISRUPTIONS,
}


def parse_scenario_file(document: Any) -> ScenarioFile:
    """An error has the path to its place in the document."""
    check_version(document, FORMAT, VERSION)
    keys = {field.name for field in fields(ScenarioFile)}
    document = {key: it for key, it in document.items() if it is not None or key not in keys}
    for key, entries in document.items():
        check_count(len(entries) if isinstance(entries, list) else 0, key, MAX_ENTRIES)
    try:
        return _adapter().validate_python(document)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
        # A misspelt key also makes one go missing, and is the better thing to say.
        first = next((it for it in errors if it["type"].startswith("unexpected")), errors[0])
        raise _translated(first).at(path=_path_in(document, first["loc"])) from None


def scenario_document(scenario: Scenario) -> dict[str, Any]:
    parts = {field.name: getattr(scenario, field.name) for field in fields(scenario)}
    file = ScenarioFile(format="rerail-scenario", version=VERSION, **parts)
    document: dict[str, Any] = _adapter().dump_python(file, mode="json", exclude_defaults=True)
    for index, disruption in enumerate(scenario.disruptions):
        document["disruptions"][index] = {"type": disruption.type} | document["disruptions"][index]
    return _with_whole_numbers(document)  # type: ignore[no-any-return]


def json_schema() -> dict[str, Any]:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    schema: dict[str, Any] = dialect | _adapter().json_schema()
    for disruption in _DISRUPTIONS.values():
        schema["$defs"][disruption.__name__]["required"].append("type")
    return schema


@cache
def _adapter() -> TypeAdapter[ScenarioFile]:
    return TypeAdapter(ScenarioFile)


def _with_whole_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_whole_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_whole_numbers, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _translated(error: ErrorDetails) -> InputError:
    kind, place, context = error["type"], error["loc"], error.get("ctx", {})
    key = next((str(part) for part in reversed(place) if isinstance(part, str)), "it")
    if isinstance(context.get("error"), InputError):
        return context["error"]  # type: ignore[no-any-return]
    if kind.startswith("unexpected"):
        owner = next(
            (_KINDS[part] for part in reversed(place[:-1]) if part in _KINDS), ScenarioFile
        )
        return InputError(
            f"there is no key {key[:40]}", suggestion(key, [f.name for f in fields(owner)])
        )
    if kind == "missing":
        return InputError(
            f"{key} is missing" if isinstance(place[-1], str) else f"{key} is too short", "Add it."
        )
    if kind.startswith("union_tag"):
        stated = str(context.get("tag", ""))
        cause = f"there is no disruption of type {stated[:40]}" if stated else "type is missing"
        return InputError(cause, suggestion(stated, map(str, _DISRUPTIONS)))
    kinds: dict[type, str] = {dict: "a mapping", list: "a list"}
    shown = kinds.get(type(error["input"])) or repr(error["input"])[:40]
    if "expected" in context:
        known = [word.strip("'") for word in context["expected"].replace(" or ", ", ").split(", ")]
        return InputError(f"{key} is {shown}", suggestion(str(error["input"]), known))
    wanted = {"dataclass": "keys with values", "float": "a number, with a point for decimals"}
    wanted |= {
        "int": "a whole number",
        "bool": "true or false",
        "string": "text",
        "dict": "keys with values",
    }
    return InputError(f"{key} is {shown}", f"Give {wanted.get(kind.split('_')[0], 'a list')}.")


def _path_in(document: Any, place: Sequence[str | int]) -> tuple[str | int, ...]:
    """Leaves out the names that pydantic gives to the branches of a union."""
    path = []
    for key in place:
        if key in (document if isinstance(document, dict) else ()) or (
            isinstance(document, list) and isinstance(key, int) and key < len(document)
        ):
            path.append(key)
            document = document[key]
    return tuple(path)
