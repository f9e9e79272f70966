"""A solution to a problem, and what it costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rerail.core.problem import Problem

# One figure for each level. Tuples compare as the levels do: the first difference decides.
Objective = tuple[int, ...]


class Event(NamedTuple):
    """A train starts an operation, and so ends its last one."""

    time: int
    train: int
    operation: int


@dataclass(frozen=True, slots=True, repr=False)
class Schedule:
    """Events in the order in which they happen. The order counts within one second too."""

    events: Sequence[Event]

    def runs(self, trains: int) -> list[list[Event]]:
        """The events of each train."""
        runs: list[list[Event]] = [[] for _ in range(trains)]
        for event in self.events:
            runs[event.train].append(event)
        return runs

    def __repr__(self) -> str:
        return f"<Schedule: {len(self.events)} events>"


def train_costs(problem: Problem, schedule: Schedule) -> list[Objective]:
    """What each train costs on each level."""
    starts = {(train, operation): time for time, train, operation in schedule.events}
    totals = [[0] * problem.levels for _ in problem.trains]
    for cost in problem.costs:
        start = starts.get((cost.train, cost.operation))
        if start is not None and start >= cost.threshold:
            totals[cost.train][cost.level] += cost.coeff * (start - cost.threshold) + cost.increment
    return [tuple(total) for total in totals]


def difference(one: Objective, other: Objective) -> Objective:
    return tuple(mine - theirs for mine, theirs in zip(one, other, strict=True))


def objective(problem: Problem, schedule: Schedule) -> Objective:
    """The cost of a schedule on each level."""
    costs = train_costs(problem, schedule)
    return tuple(sum(cost[level] for cost in costs) for level in range(problem.levels))
