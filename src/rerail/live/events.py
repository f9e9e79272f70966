"""What the railway reports. See docs/live-service.md."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Discriminator

from rerail.core import InputError
from rerail.railway import Train
from rerail.railway.clock import format_duration, format_time
from rerail.railway.pins import Pin
from rerail.railway.record import Moment, Record, Seconds, check_name, check_range, check_whole
from rerail.railway.track import SPEEDS

MAX_DELAY = 86_400


@dataclass(frozen=True, kw_only=True)
class _Event(Record):
    """`time` is when it was true. With none it is now, and with no `id` one is made up."""

    id: str | None = None
    time: Moment | None = None

    def __post_init__(self) -> None:
        if self.id is not None:
            check_name(self.id, "event")


@dataclass(frozen=True, kw_only=True)
class Position(_Event):
    """A train's head gets onto a segment, or the train stands at a signal or its first stop."""

    type: Literal["position"] = field(default="position", repr=False)
    train: str
    at: str

    def __str__(self) -> str:
        return f"{self.train} is at {self.at}"


@dataclass(frozen=True, kw_only=True)
class Delay(_Event):
    """A train starts, or leaves the next place where it can wait, so long after its timetable."""

    type: Literal["delay"] = field(default="delay", repr=False)
    train: str
    seconds: Seconds

    def __post_init__(self) -> None:
        super().__post_init__()
        check_whole(self.seconds, "seconds", MAX_DELAY)

    def __str__(self) -> str:
        lateness = f"{format_duration(self.seconds)} late" if self.seconds else "on time"
        return f"{self.train} is {lateness}"


@dataclass(frozen=True, kw_only=True)
class _TrackEvent(_Event):
    at: str
    start: Moment | None = None

    def _period(self, end: int | None) -> str:
        start = "" if self.start is None else f" from {format_time(self.start)}"
        return start + ("" if end is None else f" until {format_time(end)}")

    def _check_end(self, end: int | None) -> None:
        if None not in (self.start, end) and (end or 0) < (self.start or 0):
            remedy = "Let it end later. After midnight, count on: 00:10 is 24:10."
            raise InputError(f"the period runs{self._period(end)}", remedy)


@dataclass(frozen=True, kw_only=True)
class Closed(_TrackEvent):
    """A segment, a station, a group or one platform is closed."""

    type: Literal["closure"] = field(default="closure", repr=False)
    platform: str | None = None
    end: Moment

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_end(self.end)

    def __str__(self) -> str:
        place = f"Platform {self.platform} at {self.at}" if self.platform else self.at
        return f"{place} is closed{self._period(self.end)}"


@dataclass(frozen=True, kw_only=True)
class Slowed(_TrackEvent):
    """Trains keep to `speed` km/h on a segment, a station or a group."""

    type: Literal["speed"] = field(default="speed", repr=False)
    speed: float
    end: Moment | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range(self.speed, "the restriction", "speed", *SPEEDS)
        self._check_end(self.end)

    def __str__(self) -> str:
        return f"{self.at} is limited to {self.speed:g} km/h{self._period(self.end)}"


@dataclass(frozen=True, kw_only=True)
class Cancelled(_Event):
    """A train that has not set off will not run."""

    type: Literal["cancel"] = field(default="cancel", repr=False)
    train: str

    def __str__(self) -> str:
        return f"{self.train} is cancelled"


@dataclass(frozen=True, kw_only=True)
class Extra(_Event):
    """A train runs that the timetable does not have."""

    type: Literal["extra"] = field(default="extra", repr=False)
    train: Train

    def __str__(self) -> str:
        first, *_, last = self.train.stops
        return f"Extra train {self.train.id} runs from {first.at} to {last.at}"


Event = Position | Delay | Closed | Slowed | Cancelled | Extra
TaggedEvent = Annotated[Event, Discriminator("type")]
TaggedPin = Annotated[Pin, Discriminator("type")]


@dataclass(frozen=True, slots=True)
class Report:
    """An event as it was taken in: the `number`th, at the railway's time `received`."""

    number: int
    received: int
    event: Event

    @property
    def time(self) -> int:
        return self.received if self.event.time is None else min(self.event.time, self.received)

    @property
    def age(self) -> tuple[int, int]:
        """Of two reports on one thing, the greater is the newer."""
        return self.time, self.number
