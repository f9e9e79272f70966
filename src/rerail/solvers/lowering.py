"""Says closures and fixed decisions in plainer terms, so that no solver need know of them.

A closure becomes a train that stands on the resource. A fixed path removes the other paths, a
fixed time narrows a start window, and a fixed order becomes links.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from msgspec import structs

from rerail.core import (
    Closure,
    Event,
    FixedOrder,
    FixedPath,
    FixedTime,
    Link,
    Operation,
    Problem,
    Schedule,
    Use,
)
from rerail.core.pruning import pruned


@dataclass(frozen=True, slots=True)
class Lowered:
    """`problem` has the trains of `original`, then one for each of `closures`."""

    original: Problem
    problem: Problem
    closures: Sequence[Closure]
    # For each train that has lost operations: the new index of each that remains, in order.
    renumbered: Mapping[int, Mapping[int, int]]

    def restore(self, events: Iterable[tuple[int, int, int]]) -> Schedule:
        trains = len(self.original.trains)
        old = {train: list(indices) for train, indices in self.renumbered.items()}
        return Schedule(
            tuple(
                Event(time, train, old[train][operation] if train in old else operation)
                for time, train, operation in events
                if train < trains
            )
        )

    def lower(self, schedule: Schedule) -> list[Event]:
        """Within a second, closures end before anything else happens and begin after it."""
        closed = list(enumerate(self.closures, start=len(self.original.trains)))
        events = [Event(closure.end, train, 1) for train, closure in closed]
        for time, train, operation in schedule.events:
            new = self.renumbered.get(train)
            events.append(Event(time, train, new[operation] if new else operation))
        events += [Event(closure.start, train, 0) for train, closure in closed]
        return sorted(events, key=lambda event: event.time)


def lower(problem: Problem) -> Lowered:
    if not problem.closures and not problem.fixed:
        return Lowered(problem, problem, (), {})
    narrowed = {
        train: _narrowed(problem.trains[train], decisions)
        for train, decisions in _fixed_by_train(problem).items()
    }
    links = [*problem.links, *_order_links(problem)]
    plain, renumbered = pruned(replace(problem, links=links), narrowed)
    closures = _merged(problem.closures)
    trains = [*plain.trains, *map(_standing_train, closures)]
    plain = Problem(trains, plain.costs, plain.links, levels=problem.levels)
    return Lowered(problem, plain, closures, renumbered)


def _fixed_by_train(problem: Problem) -> dict[int, list[FixedPath | FixedTime]]:
    decisions = defaultdict(list)
    for fixed in problem.fixed:
        if not isinstance(fixed, FixedOrder):
            decisions[fixed.train].append(fixed)
    return decisions


def _narrowed(
    train: Sequence[Operation], fixed: Sequence[FixedPath | FixedTime]
) -> list[Operation]:
    """In topological order, a path can avoid an operation only by a step that jumps over it."""
    operations = list(train)
    required: set[int] = set()
    for decision in fixed:
        if isinstance(decision, FixedPath):
            required.update(decision.operations)
            continue
        required.add(decision.operation)
        old = operations[decision.operation]
        latest = decision.time if old.start_ub is None else min(old.start_ub, decision.time)
        earliest = max(old.start_lb, decision.time)
        operations[decision.operation] = structs.replace(old, start_lb=earliest, start_ub=latest)
    next_required = len(operations)
    for index, operation in reversed(list(enumerate(operations))):
        successors = tuple(later for later in operation.successors if later <= next_required)
        operations[index] = structs.replace(operation, successors=successors)
        next_required = index if index in required else next_required
    return operations


def _order_links(problem: Problem) -> Iterator[Link]:
    def holding(train: int, resource: str) -> Iterator[int]:
        for index, operation in enumerate(problem.trains[train]):
            if any(use.resource == resource for use in operation.resources):
                yield index

    for order in problem.fixed:
        if isinstance(order, FixedOrder):
            leading = holding(order.first_train, order.resource)
            following = holding(order.second_train, order.resource)
            for first, second in product(leading, following):
                yield Link(order.first_train, first, order.second_train, second)


def _merged(closures: Sequence[Closure]) -> list[Closure]:
    merged: list[Closure] = []
    for closure in sorted(closures, key=lambda closure: (closure.resource, closure.start)):
        if merged and merged[-1].resource == closure.resource and closure.start < merged[-1].end:
            merged[-1] = replace(merged[-1], end=max(merged[-1].end, closure.end))
        else:
            merged.append(closure)
    return merged


def _standing_train(closure: Closure) -> tuple[Operation, Operation]:
    start, length = closure.start, closure.end - closure.start
    return Operation(length, (1,), (Use(closure.resource),), start, start, rigid=True), Operation()
