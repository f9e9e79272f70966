"""Gives outdated runs their earliest times, on the same paths and in the same order everywhere."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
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
                ends, lag = queue[-1].ends, stay + use.release_time
                while ends and ends[-1][1] <= lag:  # the later end says it all
                    ends.pop()
                ends.append((following or event, lag))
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
    """Events go by their numbers, which is twice as fast."""

    def __init__(self, problem: Problem, runs: Sequence[Sequence[Event]]) -> None:
        self._problem = problem
        self._runs = runs
        self._tenures = tenures(problem, runs)
        self._events = [event for run in runs for event in run]
        self._numbers = {event: number for number, event in enumerate(self._events)}
        self._operations = list(map(self._operation, self._events))
        self._times = [operation.start_lb for operation in self._operations]
        self._followers: list[list[tuple[int, int]]] = [[] for _ in self._events]
        for first, second, lag in precedences(problem, runs, self._tenures):
            self._followers[self._numbers[first]].append((self._numbers[second], lag))

    def earliest(self) -> Schedule | Event:
        """Or an event that cannot take place so."""
        events, times, order = self._events, self._times, self._sorted()
        if len(order) < len(events):
            return self._most_overdue(self._ring(set(range(len(events))) - set(order)))
        for number, (event, following) in enumerate(pairwise(events)):
            if (operation := self._operations[number]).rigid and event.train == following.train:
                self._followers[number + 1].append((number, -operation.min_duration))
        moved = order
        while moved:
            if (stuck := self._push(moved, order)) is not None:
                return events[stuck]
            moved = list(self._avoid_closures())
        order.sort(key=times.__getitem__)
        return Schedule(tuple(Event(times[number], *events[number][1:]) for number in order))

    def _operation(self, event: Event) -> Operation:
        return self._problem.trains[event.train][event.operation]

    def _sorted(self) -> list[int]:
        """Each after all that it waits for. Those in a ring, or behind one, are left out."""
        awaited = Counter(number for own in self._followers for number, _ in own)
        order = [number for number in range(len(self._events)) if not awaited[number]]
        for number in order:
            for follower, _ in self._followers[number]:
                awaited[follower] -= 1
                if not awaited[follower]:
                    order.append(follower)
        return order

    def _ring(self, left_out: set[int]) -> list[Event]:
        leader = {it: number for number in sorted(left_out) for it, _ in self._followers[number]}
        walk: dict[int, int] = {}
        number = min(left_out)
        while number not in walk:
            walk[number], number = len(walk), leader[number]
        return [self._events[it] for it in list(walk)[walk[number] :]]

    def _push(self, moved: Sequence[int], order: Sequence[int]) -> int | None:
        times, ranks = self._times, {number: rank for rank, number in enumerate(order)}
        queued = set(moved)
        queue, visits = sorted(ranks[number] for number in queued), [0] * len(times)
        while queue:
            number = order[heapq.heappop(queue)]
            queued.remove(number)
            visits[number] += 1
            deadline = self._operations[number].start_ub
            latest = _FOR_EVER - 1 if deadline is None else deadline
            if visits[number] > _MOST_PUSHES or times[number] > latest:
                return number
            for follower, lag in self._followers[number]:
                if times[number] + lag > times[follower]:
                    times[follower] = times[number] + lag
                    if follower not in queued:
                        queued.add(follower)
                        heapq.heappush(queue, ranks[follower])
        return None

    def _avoid_closures(self) -> Iterator[int]:
        times, numbers = self._times, self._numbers
        for closure in self._problem.closures:
            for tenure in self._tenures.get(closure.resource, ()):
                free = max(times[numbers[end]] + lag for end, lag in tenure.ends)
                if times[taking := numbers[tenure.taking]] < closure.end and free > closure.start:
                    times[taking] = closure.end
                    yield taking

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
