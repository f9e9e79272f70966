"""The railway's time, in seconds after midnight of its first day."""

import time
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from rerail.core import InputError
from rerail.railway.clock import format_time
from rerail.railway.record import MAX_SECONDS, check_range

MAX_SPEED = 600


def check_speed(speed: float) -> None:
    check_range(speed, "the clock", "speed", 0.1, MAX_SPEED)


@dataclass(frozen=True, slots=True)
class SimulatedClock:
    """It read `reading` at the moment `since`."""

    reading: float
    speed: float = 1
    paused: bool = False
    since: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        check_speed(self.speed)

    @property
    def now(self) -> int:
        passed = 0 if self.paused else self.speed * (time.monotonic() - self.since)
        return min(int(self.reading + passed), MAX_SECONDS // 2)

    def set(self, to: int | None, speed: float | None, paused: bool | None) -> "SimulatedClock":
        now = self.now
        if to is not None and not now <= to <= now + 86_400:
            cause = f"the clock shows {format_time(now)}, and cannot go to {format_time(to)}"
            raise InputError(cause, "Give a later time, within a day.")
        return replace(
            self,
            reading=to or now,
            speed=self.speed if speed is None else speed,
            paused=self.paused if paused is None else paused,
            since=time.monotonic(),
        )


@dataclass(frozen=True, slots=True)
class WallClock:
    """Local time, counted on past midnight of `day`."""

    day: date
    speed: float = 1
    paused: bool = False

    @property
    def now(self) -> int:
        midnight = datetime.combine(self.day, datetime.min.time())
        return int((datetime.now() - midnight).total_seconds())


Clock = SimulatedClock | WallClock
