"""rerail's own scenario file, in YAML or JSON. See docs/scenario-format.md."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Tag, TypeAdapter, ValidationError

from rerail import railway
from rerail.formats.json_shapes import check_version
from rerail.formats.schema_errors import by_type, explained
from rerail.railway import Connection, Disruption, Layout, Rules, Scenario, Train, Turnaround
from rerail.railway.record import Duration, Record, check_count
from rerail.railway.scenario import MAX_ENTRIES

FORMAT = "rerail-scenario"
VERSION = 1

_DISRUPTIONS = by_type(Disruption)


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


KINDS: dict[object, Any] = {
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
        raise explained(failure.errors(include_url=False), document, ScenarioFile, KINDS) from None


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
