"""The scale on which the constraint model counts time."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rerail.core import Link, Operation, Problem
from rerail.core.validation import horizon


@dataclass(frozen=True, slots=True)
class Grid:
    """Times are multiples of `unit` seconds, up to `end` units.

    A unit has `places`, which order its events so that trains cannot exchange places.
    An event's place is its rank among all events, so places only grow along a chain of them.
    """

    unit: int
    end: int
    places: int

    def lag(self, seconds: int) -> int:
        """The least number of places from one event to another that follows it by so long."""
        return seconds // self.unit * self.places or int(self.places > 1)


def choose_grid(problem: Problem) -> Grid:
    unit = math.gcd(*_times(problem)) or 1
    places = sum(map(len, problem.trains)) if _can_exchange(problem) else 1
    return Grid(unit, horizon(problem) // unit, places)


def _times(problem: Problem) -> Iterator[int]:
    for train in problem.trains:
        for operation in train:
            yield operation.start_lb
            yield operation.min_duration
            yield from (use.release_time for use in operation.resources)
    yield from (link.lag for link in problem.links)
    yield from (cost.threshold for cost in problem.costs)


def _can_exchange(problem: Problem) -> bool:
    """Whether some train can wait for one train and, within that second, let another go."""
    awaiting, awaited = defaultdict(set), defaultdict(set)
    for link in problem.links:
        if _takes_no_time(problem, link):
            awaited[link.first_train].add(link.first_operation)
            awaiting[link.second_train].add(link.second_operation)
    return any(
        _relays(operations, awaiting[train], awaited[train])
        for train, operations in enumerate(problem.trains)
    )


def _takes_no_time(problem: Problem, link: Link) -> bool:
    first = problem.trains[link.first_train][link.first_operation]
    second = problem.trains[link.second_train][link.second_operation]
    kept_apart = first.min_duration and not _held(first).isdisjoint(_held(second))
    return not link.lag and not kept_apart


def _relays(operations: Sequence[Operation], awaiting: set[int], awaited: set[int]) -> bool:
    has_waited = awaiting | ({0} if operations[0].resources else set())
    for index, operation in enumerate(operations):
        if index in has_waited and index in awaited:
            return True
        for later in operation.successors:
            held = _held(operations[later])
            just_waited = index in has_waited and not operation.min_duration
            if just_waited or later in awaiting or not held <= _held(operation):
                has_waited.add(later)
                if any(
                    use.resource not in held and not use.release_time for use in operation.resources
                ):
                    return True
    return False


def _held(operation: Operation) -> set[str]:
    return {use.resource for use in operation.resources}
