"""The answer for a scenario: what each train does. Times are seconds after midnight."""

from collections.abc import Sequence
from dataclasses import dataclass

from rerail.core.result import Result
from rerail.railway.scenario import Rules
from rerail.railway.ties import Connection


@dataclass(frozen=True, slots=True)
class Step:
    """The train's head is on a segment, or at a signal."""

    route: str
    element: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Hold:
    """The train waits `at` a signal or a stop or, with none, outside the area.

    What it waits for last is that `for_train` clears `for_element`. With no train that element
    is closed, and with no element it waits for that train's passengers or its turn to enter.
    """

    at: str | None
    start: int
    end: int
    for_train: str | None = None
    for_element: str | None = None


@dataclass(frozen=True, slots=True)
class Call:
    """What becomes of one stop: the track and the times."""

    at: str
    segment: str
    platform: str | None = None
    arrival: int = 0
    departure: int = 0
    due: int | None = None

    @property
    def delay(self) -> int:
        return 0 if self.due is None else max(0, self.arrival - self.due)


@dataclass(frozen=True, slots=True)
class TrainPlan:
    id: str
    steps: Sequence[Step]
    holds: Sequence[Hold] = ()
    calls: Sequence[Call] = ()

    @property
    def routes(self) -> list[str]:
        return list(dict.fromkeys(step.route for step in self.steps))

    @property
    def delay(self) -> int:
        """The sum over its stops."""
        return sum(call.delay for call in self.calls)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Plan(Result):
    """The objective is in seconds of delay, times passengers on the levels that count them."""

    trains: Sequence[TrainPlan]
    broken_connections: Sequence[Connection] = ()
    rules: Rules = Rules.PHYSICAL
    entry_order: bool = True

    @property
    def total_delay(self) -> int:
        """In seconds, with no weights and no costs for platforms or connections."""
        return sum(train.delay for train in self.trains)

    def __repr__(self) -> str:
        return f"<Plan: {len(self.trains)} trains, objective {self.objective}, {self.status}>"
