"""Gives outdated runs their earliest times, on the same paths and in the same order everywhere."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from rerail.core.problem import Operation, Problem
from rerail.core.schedule import Event, Schedule

# Rigid runs can push one another for ever. That is assumed once each event has moved this often.
_MOST_PUSHES = 200
_FOR_EVER = 2**40


@dataclass(slots=True)
class Tenure:
    """One unbroken hold on a resource. It lasts until so long after each of its `ends`."""

    taking: Event
    ends: list[tuple[Event, int]] = field(default_factory=list)

    @property
    def period(self) -> tuple[int, int]:
        last, lag = self.ends[-1]
        return self.taking.time, last.time + lag


def tenures(problem: Problem, runs: Sequence[Sequence[Event]]) -> dict[str, list[Tenure]]:
    """The holds on each resource, in time order. A run that stops short lets go at once."""
    found: dict[str, list[Tenure]] = defaultdict(list)
    for run in runs:
        for event, following in zip(run, [*run[1:], None], strict=False):
            operation = problem.trains[event.train][event.operation]
            stay = 0 if following else operation.min_duration if operation.successors else _FOR_EVER
            for use in operation.resources:
                queue = found[use.resource]
                if not queue or queue[-1].ends[-1][0] != event:
                    queue.append(Tenure(event))
                queue[-1].ends.append((following or event, stay + use.release_time))
    for queue in found.values():
        queue.sort(key=lambda tenure: tenure.period)
    return found


def precedences(
    problem: Problem, runs: Sequence[Sequence[Event]], queues: Mapping[str, Sequence[Tenure]]
) -> Iterator[tuple[Event, Event, int]]:
    """Which event waits for which, and how long."""
    for run in runs:
        for event, following in pairwise(run):
            yield event, following, problem.trains[event.train][event.operation].min_duration
    for queue in queues.values():
        ends: list[tuple[Event, int]] = []
        for tenure in queue:
            if ends and ends[0][0].train != tenure.taking.train:
                yield from ((end, tenure.taking, lag) for end, lag in ends)
                ends = []
            ends += tenure.ends
    events = {event[1:]: event for run in runs for event in run}
    for link in problem.links:
        first = events.get((link.first_train, link.first_operation))
        second = events.get((link.second_train, link.second_operation))
        if first and second:
            yield first, second, link.lag


def retimed(problem: Problem, runs: Sequence[Sequence[Event]]) -> Schedule:
    """A run that cannot keep its place in the order is cut short there."""
    kept = [list(run) for run in runs]
    while isinstance(outcome := _Graph(problem, kept).earliest(), Event):
        run, operations = kept[outcome.train], problem.trains[outcome.train]
        place = run.index(outcome)
        run[place:] = _in_next_window(operations, run, place)
    return outcome


def _in_next_window(operations: Sequence[Operation], run: list[Event], place: int) -> list[Event]:
    """The rest of a run, by way of a later operation that takes the same track. Or nothing."""

    def track(index: int) -> set[str]:
        return {use.resource for use in operations[index].resources}

    missed = run[place].operation
    if not place or (deadline := operations[missed].start_ub) is None:
        return []
    options = operations[run[place - 1].operation].successors
    twins = [it for it in options if it > missed and operations[it].start_lb > deadline]
    if (twin := next((it for it in twins if track(it) == track(missed)), None)) is None:
        return []
    rest = [run[place]._replace(operation=twin)]
    for later, event in enumerate(run[place + 1 :], start=place + 1):
        options = operations[rest[-1].operation].successors
        if event.operation in options:
            return rest + run[later:]
        rest += [event._replace(operation=index) for index in options[:1]]
    return rest


class _Graph:
    def __init__(self, problem: Problem, runs: Sequence[Sequence[Event]]) -> None:
        self._problem = problem
        self._runs = runs
        self._tenures = tenures(problem, runs)
        self._times = {event: self._operation(event).start_lb for run in runs for event in run}
        self._followers: dict[Event, list[tuple[Event, int]]] = defaultdict(list)
        self._ranks: dict[Event, int] = {}

    def earliest(self) -> Schedule | Event:
        """Or an event that cannot take place so."""
        sorter: TopologicalSorter[Event] = TopologicalSorter(dict.fromkeys(self._times, ()))
        for first, second, lag in precedences(self._problem, self._runs, self._tenures):
            sorter.add(second, first)
            self._followers[first].append((second, lag))
        try:
            self._ranks = {event: rank for rank, event in enumerate(sorter.static_order())}
        except CycleError as error:
            return self._most_overdue(error.args[1])
        for run in self._runs:
            for event, following in pairwise(run):
                if (operation := self._operation(event)).rigid:
                    self._followers[following].append((event, -operation.min_duration))
        moved = list(self._times)
        while moved:
            if (stuck := self._push(moved)) is not None:
                return stuck
            moved = list(self._avoid_closures())
        events = sorted(self._times, key=lambda event: (self._times[event], self._ranks[event]))
        return Schedule(tuple(event._replace(time=self._times[event]) for event in events))

    def _operation(self, event: Event) -> Operation:
        return self._problem.trains[event.train][event.operation]

    def _push(self, moved: Sequence[Event]) -> Event | None:
        times, ranks = self._times, self._ranks
        queue = sorted((ranks[event], event) for event in set(moved))
        queued = set(moved)
        visits: dict[Event, int] = defaultdict(int)
        while queue:
            event = heapq.heappop(queue)[1]
            queued.remove(event)
            visits[event] += 1
            deadline = self._operation(event).start_ub
            latest = _FOR_EVER - 1 if deadline is None else deadline
            if visits[event] > _MOST_PUSHES or times[event] > latest:
                return event
            for follower, lag in self._followers[event]:
                if times[event] + lag > times[follower]:
                    times[follower] = times[event] + lag
                    if follower not in queued:
                        queued.add(follower)
                        heapq.heappush(queue, (ranks[follower], follower))
        return None

    def _avoid_closures(self) -> Iterator[Event]:
        for closure in self._problem.closures:
            for tenure in self._tenures.get(closure.resource, ()):
                free = max(self._times[end] + lag for end, lag in tenure.ends)
                if self._times[tenure.taking] < closure.end and free > closure.start:
                    self._times[tenure.taking] = closure.end
                    yield tenure.taking

    def _most_overdue(self, ring: Sequence[Event]) -> Event:
        """Of trains that wait for one another, the one that is furthest behind gives way."""
        overdue = {}
        for train in {event.train for event in ring}:
            ready = 0
            for event in self._runs[train]:
                ready = max(ready, self._operation(event).start_lb)
                overdue[event] = ready - event.time
                ready += self._operation(event).min_duration
        train = max(ring, key=lambda event: (overdue[event], event.time)).train
        return min(event for event in ring if event.train == train)
