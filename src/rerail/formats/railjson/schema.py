"""The parts of RailJSON that rerail reads. Other keys are passed over."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Struct

from rerail.core.errors import listed
from rerail.formats.files import FilePath, warn
from rerail.formats.json_shapes import as_typed

Direction = Literal["START_TO_STOP", "STOP_TO_START"]
_Metres = Annotated[float, msgspec.Meta(ge=0, le=1e7)]
_Part = TypeVar("_Part")


class Geometry(Struct):
    coordinates: list[Annotated[list[float], msgspec.Meta(min_length=2)]] = []


class TrackSection(Struct):
    id: str
    length: _Metres
    geo: Geometry | None = None
    slopes: list[Any] = []
    curves: list[Any] = []
    loading_gauge_limits: list[Any] = []
    extensions: dict[str, dict[str, Any] | None] = {}


class Waypoint(Struct):
    """A detector or a buffer stop."""

    id: str
    track: str
    position: _Metres


class Signal(Waypoint):
    direction: Direction


class Port(Struct):
    track: str
    endpoint: Literal["BEGIN", "END"]


class Switch(Struct):
    id: str
    switch_type: str
    ports: dict[str, Port]
    group_change_delay: Annotated[float, msgspec.Meta(ge=0, le=3600)] = 0


class PortPair(Struct):
    src: str
    dst: str


class SwitchType(Struct):
    id: str
    groups: dict[str, list[PortPair]]


class Reference(Struct):
    id: str


class Route(Struct):
    id: str
    entry_point: Reference
    entry_point_direction: Direction
    exit_point: Reference
    release_detectors: list[str] = []
    switches_directions: dict[str, str] = {}


class TrackRange(Struct):
    track: str
    begin: float
    end: float
    applicable_directions: str = "BOTH"


class SpeedSection(Struct):
    track_ranges: list[TrackRange]
    speed_limit: float | None = None
    speed_limit_by_tag: dict[str, Any] = {}
    on_routes: list[str] | None = None


class PointPart(Struct):
    track: str
    position: _Metres
    local_track_name: str | None = None


class OperationalPoint(Struct):
    id: str
    parts: list[PointPart]
    extensions: dict[str, dict[str, Any] | None] = {}
    uic: int | None = None
    main_code: str | None = None
    secondary_code: str | None = None


class Infrastructure(Struct):
    version: str
    track_sections: list[TrackSection]
    routes: list[Route]
    detectors: list[Waypoint] = []
    buffer_stops: list[Waypoint] = []
    signals: list[Signal] = []
    switches: list[Switch] = []
    extended_switch_types: list[SwitchType] = []
    speed_sections: list[SpeedSection] = []
    operational_points: list[OperationalPoint] = []
    electrifications: list[Any] = []
    neutral_sections: list[Any] = []
    level_crossings: list[Any] = []


class ScheduleItem(Struct):
    at: str
    arrival: str | None = None
    stop_for: str | None = None


class Pace(Struct):
    time_window: str
    interval: str
    exceptions: list[Any] = []


class Margins(Struct):
    values: list[str] = []


class TrainSchedule(Struct):
    train_name: str
    start_time: str
    path: Annotated[list[dict[str, Any]], msgspec.Meta(min_length=2)]
    rolling_stock_name: str = ""
    schedule: list[ScheduleItem] = []
    paced: Pace | None = None
    margins: Margins | None = None
    initial_speed: float = 0
    speed_limit_tag: str | None = None
    power_restrictions: list[Any] = []
    exceptions: list[Any] = []


class Gamma(Struct):
    value: float


class RollingStock(Struct):
    name: str
    length: float
    max_speed: float
    comfort_acceleration: float = 0.5
    const_gamma: float | None = None
    gamma: Gamma | None = None


def convert(document: Any, kind: type[_Part]) -> _Part:
    return as_typed(document, kind, "", "Export it again from OSRD, as RailJSON 3.4 or 3.5.")


def warn_of_ignored(path: FilePath, features: Iterable[tuple[str, object]]) -> None:
    if ignored := list(dict.fromkeys(name for name, present in features if present)):
        warn(path, "", f"rerail ignores its {listed(ignored)}")
