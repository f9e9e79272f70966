"""All that the service must remember beside the events."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rerail.core import InputError
from rerail.railway import Connection, TrainPlan
from rerail.railway.pins import Pin
from rerail.railway.record import check_whole


class Applied(NamedTuple):
    """The number of a report that has been worked into the plan, and as of which time."""

    number: int
    time: int


@dataclass(frozen=True, slots=True)
class Course:
    """What the trains in the horizon have done and are to do."""

    trains: Mapping[str, TrainPlan] = field(default_factory=dict)
    broken_connections: tuple[Connection, ...] = ()


@dataclass(frozen=True, slots=True)
class State:
    """`plan` is the plan in force. Trains are taken to follow it, unless reports say otherwise."""

    now: int
    plan: Course = field(default_factory=Course)
    # While there is no plan: the time at which the last one stopped being followed.
    halted: int | None = None
    delays: Mapping[str, Applied] = field(default_factory=dict)
    positions: Mapping[str, Applied] = field(default_factory=dict)
    # The trains that have left the horizon, each with its delay.
    gone: Mapping[str, int] = field(default_factory=dict)
    pins: Mapping[str, Pin] = field(default_factory=dict)
    # The opposites of rejected advice. They hold until the event after this `revision`.
    vetoes: tuple[Pin, ...] = ()
    revision: int = 0


@dataclass(frozen=True, slots=True)
class Settings:
    """In seconds. With `iterations`, a search stops by count and not after `thinking`."""

    horizon: int = 3600
    threshold: int = 30
    thinking: float = 0.25
    auto_accept: bool = False
    iterations: int | None = None

    def __post_init__(self) -> None:
        check_whole(self.threshold, "the threshold", 86_400, "Give seconds")
        if not 300 <= self.horizon <= 86_400:
            raise InputError(f"the horizon is {self.horizon} s", "Give 5 min to 24 h.")
        if not 0.01 <= self.thinking <= 60:
            raise InputError(f"the time limit is {self.thinking}", "Give 0.01 to 60 seconds.")
