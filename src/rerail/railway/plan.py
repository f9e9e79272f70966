"""The answer for a scenario: what each train does. Times are seconds after midnight."""

from collections.abc import Sequence
from dataclasses import dataclass

from rerail.core.result import Result
from rerail.railway.scenario import Rules


@dataclass(frozen=True, slots=True)
class Step:
    """The train is on a segment, or at a signal."""

    route: str
    element: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Hold:
    """The train waits at a signal or, with no `signal`, outside the area.

    What it waits for last is that `for_train` clears `for_element`.
    """

    signal: str | None
    start: int
    end: int
    for_train: str | None
    for_element: str | None


@dataclass(frozen=True, slots=True)
class TrainPlan:
    id: str
    steps: Sequence[Step]
    holds: Sequence[Hold] = ()
    delay: int = 0

    @property
    def route(self) -> str:
        return self.steps[0].route

    @property
    def completion(self) -> int:
        """When it reaches its destination."""
        return self.steps[-1].start


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Plan(Result):
    """The objective is in seconds of delay, times passengers on the levels that count them."""

    trains: Sequence[TrainPlan]
    rules: Rules
    entry_order: bool

    @property
    def total_delay(self) -> int:
        """In seconds, with no weights."""
        return sum(train.delay for train in self.trains)

    def __repr__(self) -> str:
        return f"<Plan: {len(self.trains)} trains, objective {self.objective}, {self.status}>"
