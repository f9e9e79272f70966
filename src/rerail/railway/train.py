"""A train and its stops. Times are seconds after midnight of the first day."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.railway.clock import format_time
from rerail.railway.record import (
    Duration,
    Record,
    Time,
    check_count,
    check_name,
    check_range,
    check_whole,
)
from rerail.railway.track import SPEEDS

MAX_PASSENGERS = 100_000
MAX_STOPS = 1000


class Category(StrEnum):
    """A train's priority, highest first. Each is one level of the objective."""

    SPECIAL = "special"
    CONNECTION = "connection"
    PASSENGER = "passenger"
    FREIGHT = "freight"

    @classmethod
    def _missing_(cls, value: object) -> "Category | None":
        return next((each for each in cls if each == str(value).lower()), None)

    @property
    def counts_passengers(self) -> bool:
        return self in (Category.CONNECTION, Category.PASSENGER)


@dataclass(frozen=True, slots=True)
class Stop(Record):
    """A station or a segment on a train's journey, with its published times.

    The train is late if it comes after `arrival`, stays at least `dwell`, and does not leave
    before `departure`. At its first stop, `arrival` is when it can be there, and `present` says
    that it is there then, whatever is decided. With `passes` it runs through.
    """

    at: str
    _: KW_ONLY
    arrival: Time | None = None
    departure: Time | None = None
    dwell: Duration | None = None
    platform: str | None = None
    reverse: bool = False
    passes: bool = False
    present: bool = False
    itinerary: str | None = None

    def __post_init__(self) -> None:
        self._check_seconds("arrival", "departure", "dwell")


@dataclass(frozen=True, slots=True)
class Train(Record):
    """`speed` is in km/h, `length` in metres, `acceleration` and `braking` in m/s².

    `running_times` replace the computed time over some segments.
    """

    id: str
    _: KW_ONLY
    speed: float = 80
    length: float = 0
    category: Category | None = None
    passengers: int = 1
    acceleration: float = 0.5
    braking: float = 0.5
    running_times: Mapping[str, Duration] = field(default_factory=dict)
    stops: Sequence[Stop]

    def __post_init__(self) -> None:
        check_name(self.id, "train")
        owner = f"train {self.id}"
        check_range(self.speed, owner, "speed", *SPEEDS)
        check_range(self.length, owner, "length", 0, 10_000)
        check_range(self.acceleration, owner, "acceleration", 0.01, 100)
        check_range(self.braking, owner, "braking", 0.01, 100)
        check_whole(self.passengers, "passengers", MAX_PASSENGERS)
        for seconds in self.running_times.values():
            check_whole(seconds, "running_times", 86_400)
        if self.category is not None:
            if self.category not in list(Category):
                cause = f"{owner} has the unknown category {self.category}"
                raise InputError(cause, suggestion(str(self.category), Category))
            object.__setattr__(self, "category", Category(self.category))
        self._freeze("stops")
        self._check_stops(owner)

    def running_time(self, segment: str, millimetres: int, limit: float | None) -> int:
        """Seconds over a segment at a steady speed."""
        given = self.running_times.get(segment)
        return max(1, time_at(self._speed_under(limit), millimetres) if given is None else given)

    def starting_loss(self, limit: float | None) -> int:
        return _round_up(self._speed_under(limit) / 3.6 / (2 * self.acceleration))

    def braking_loss(self, limit: float | None) -> int:
        return _round_up(self._speed_under(limit) / 3.6 / (2 * self.braking))

    def _speed_under(self, limit: float | None) -> float:
        return self.speed if limit is None else min(self.speed, limit)

    def _check_stops(self, owner: str) -> None:
        check_count(len(self.stops), "stops", MAX_STOPS)
        if len(self.stops) < 2:
            cause = f"{owner} has fewer than two stops"
            raise InputError(cause, "Give at least where it starts and where it ends.")
        last = len(self.stops) - 1
        for index, stop in enumerate(self.stops):
            if fault := _fault_of(stop, index == 0, index == last):
                raise InputError(f"{owner} {fault[0]}", fault[1], path=("stops", index))


def time_at(speed: float, millimetres: int) -> int:
    return _round_up(millimetres * 0.0036 / speed)


def _round_up(seconds: float) -> int:
    return math.ceil(seconds - 1e-9)


def _fault_of(stop: Stop, is_first: bool, is_last: bool) -> tuple[str, str] | None:
    if is_first and stop.arrival is None and stop.departure is None:
        return f"has no time at {stop.at}, where it starts", "Give its departure."
    if is_last and stop.arrival is None:
        return f"has no arrival at {stop.at}, where it ends", "Give the time at which it is due."
    if stop.present and not is_first:
        return f"is said to be present at {stop.at}", "Say that only of its first stop."
    if stop.passes and (is_first or is_last or stop.reverse or stop.dwell or stop.departure):
        remedy = "A train that passes has only an arrival, and does not start or end there."
        return f"both passes {stop.at} and stops there", remedy
    if not is_first and None not in (stop.arrival, stop.departure):
        arrival, departure = stop.arrival or 0, stop.departure or 0
        if departure < arrival:
            times = f"at {format_time(departure)}, before it arrives at {format_time(arrival)}"
            return f"leaves {stop.at} {times}", "After midnight, count on: 00:10 is 24:10."
    return None
