"""What has gone wrong."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from rerail.core import InputError
from rerail.railway.clock import format_time
from rerail.railway.record import Duration, Record, Time, check_range
from rerail.railway.track import SPEEDS
from rerail.railway.train import Train


@dataclass(frozen=True, slots=True)
class Late(Record):
    """A train starts late or, with `at`, leaves that stop so long after its published time."""

    train: str
    by: Duration
    _: KW_ONLY
    at: str | None = None
    type: Literal["late"] = field(default="late", repr=False)

    def __post_init__(self) -> None:
        self._check_seconds("by")


@dataclass(frozen=True, slots=True)
class LongerDwell(Record):
    """A train's least dwell at a stop grows."""

    train: str
    by: Duration
    _: KW_ONLY
    at: str
    type: Literal["dwell"] = field(default="dwell", repr=False)

    def __post_init__(self) -> None:
        self._check_seconds("by")


@dataclass(frozen=True, slots=True)
class TrackClosure(Record):
    """No train holds a segment, a station, a group or one platform in this period."""

    at: str
    start: Time
    end: Time
    _: KW_ONLY
    platform: str | None = None
    type: Literal["closure"] = field(default="closure", repr=False)

    def __post_init__(self) -> None:
        self._check_seconds("start", "end")
        _check_period(self.start, self.end)


@dataclass(frozen=True, slots=True)
class SpeedRestriction(Record):
    """Trains keep to `speed` km/h on a segment, a station or a group: always, or in a period."""

    at: str
    speed: float
    _: KW_ONLY
    start: Time = 0
    end: Time | None = None
    type: Literal["speed"] = field(default="speed", repr=False)

    def __post_init__(self) -> None:
        check_range(self.speed, "the restriction", "speed", *SPEEDS)
        self._check_seconds("start", "end")
        _check_period(self.start, self.end)


@dataclass(frozen=True, slots=True)
class Cancellation(Record):
    """A train does not run, and its ties lapse."""

    train: str
    _: KW_ONLY
    type: Literal["cancel"] = field(default="cancel", repr=False)


@dataclass(frozen=True, slots=True)
class ExtraTrain(Record):
    """A train runs that the timetable does not have."""

    train: Train
    _: KW_ONLY
    type: Literal["extra"] = field(default="extra", repr=False)


Disruption = Late | LongerDwell | TrackClosure | SpeedRestriction | Cancellation | ExtraTrain


def _check_period(start: int, end: int | None) -> None:
    if end is not None and end <= start:
        cause = f"the period ends at {format_time(end)} and starts at {format_time(start)}"
        raise InputError(cause, "Let it end later. After midnight, count on: 00:10 is 24:10.")
