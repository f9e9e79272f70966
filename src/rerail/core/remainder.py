"""What is left of a problem once its trains are under way.

The past is taken as it was, valid or not. Only what it still holds bears on the future.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from msgspec import structs

from rerail.core.problem import Closure, Link, Operation, Problem
from rerail.core.pruning import Renumbering, pruned
from rerail.core.schedule import Event, Schedule

Runs = Sequence[Sequence[Event]]


@dataclass(frozen=True, slots=True)
class Past:
    """The events that nothing can change, for each train that has any.

    No other event comes before `frontier`, nor before its train's time in `resumes`.
    """

    runs: Mapping[int, Sequence[Event]] = field(default_factory=dict)
    frontier: int = 0
    resumes: Mapping[int, int] = field(default_factory=dict)

    def current(self, train: int) -> int:
        """The place in its run of the operation that a train is in."""
        return max(0, sum(event.time < self.frontier for event in self.runs.get(train, ())) - 1)


@dataclass(frozen=True, slots=True)
class Remainder:
    """In `problem` each train starts with the operation that it is in."""

    problem: Problem
    past: Past
    renumbered: Renumbering

    def joined(self, schedule: Schedule) -> Schedule:
        """The past and a schedule for the remainder, as one for the whole problem."""
        old = {train: list(indices) for train, indices in self.renumbered.items()}
        events = [
            event
            for train, run in self.past.runs.items()
            for event in run[: self.past.current(train)]
        ]
        for time, train, operation in schedule.events:
            events.append(Event(time, train, old[train][operation] if train in old else operation))
        return Schedule(tuple(sorted(events, key=lambda event: event.time)))

    def narrowed(self, schedule: Schedule) -> Schedule:
        """Those events of a schedule for the whole problem that the remainder has."""
        new = self.renumbered
        return Schedule(
            tuple(Event(time, t, new[t][at]) for time, t, at in schedule.events if at in new[t])
        )

    def parted(self, runs: Runs) -> list[list[Event]]:
        """Runs for the whole problem, from the present on and as far as their way is still open."""
        parted = []
        past = self.past
        to_come = [run[len(past.runs.get(train, ())) :] for train, run in enumerate(runs)]
        # What is overdue keeps its order, but comes after all that has happened.
        lag = max([0, *(past.frontier - run[0].time for run in to_come if run)])
        for train, run in enumerate(runs):
            settled = past.runs.get(train, ())
            events = list(settled[past.current(train) :])
            if all(one[1:] == other[1:] for one, other in zip(run, settled, strict=False)):
                events += [event._replace(time=event.time + lag) for event in to_come[train]]
            if (new := self.renumbered.get(train)) is not None:
                remaining = takewhile(lambda event: event.operation in new, events)
                events = [Event(time, train, new[operation]) for time, _, operation in remaining]
            operations = self.problem.trains[train]
            steps = (b.operation in operations[a.operation].successors for a, b in pairwise(events))
            parted.append(events[: 1 + sum(takewhile(bool, steps))])
        return parted


def settled_part(operations: Sequence[Operation], run: Sequence[Event], frontier: int) -> int:
    """How many events come before the frontier, or follow rigidly on one that does."""
    count = sum(event.time < frontier for event in run)
    while 0 < count < len(run) and operations[run[count - 1].operation].rigid:
        count += 1
    return count


def remainder(problem: Problem, past: Past, *, yielding: bool = False) -> Remainder:
    """A closure waits for a train that has the track and cannot leave it in time.

    With `yielding`, it waits for any train that has the track.
    """
    cut = _Cut(problem, past)
    closures = list(cut.coming_closures(yielding))
    links = list(cut.open_links())
    changed = {train: cut.operations_of(train) for train in range(len(problem.trains))}
    entries = {train: run[past.current(train)].operation for train, run in past.runs.items()}
    rest, renumbered = pruned(replace(problem, links=links, closures=closures), changed, entries)
    return Remainder(rest, past, renumbered)


class _Cut:
    def __init__(self, problem: Problem, past: Past) -> None:
        self._problem = problem
        self._past = past
        self._started = {event[1:]: event.time for run in past.runs.values() for event in run}
        self._earliest: dict[int, dict[int, int]] = defaultdict(dict)
        # For each resource: until when it is not to be had, and which train is to blame.
        self._blocked: dict[str, dict[int | None, int]] = defaultdict(dict)
        # For each resource that a train has now: the soonest that it can let go.
        self._held: dict[str, int] = {}
        for train, run in past.runs.items():
            self._note_holds(train, run)

    def coming_closures(self, yielding: bool) -> Iterator[Closure]:
        """One that has begun becomes an earliest start for all that would take its resource."""
        for closure in self._problem.closures:
            resource, frontier = closure.resource, self._past.frontier
            busy = max(frontier, self._held.get(resource, 0), *self._blocked[resource].values())
            if closure.start > busy and not (yielding and resource in self._held):
                yield closure
            elif closure.end > frontier:
                self._block(resource, None, closure.end)

    def open_links(self) -> Iterator[Link]:
        for link in self._problem.links:
            if (link.second_train, link.second_operation) in self._started:
                continue
            time = self._started.get((link.first_train, link.first_operation))
            if time is None:
                yield link
            else:
                self._not_before(link.second_train, link.second_operation, time + link.lag)

    def operations_of(self, train: int) -> list[Operation]:
        operations = list(self._problem.trains[train])
        run = self._past.runs.get(train, ())
        resume = max(self._past.frontier, self._past.resumes.get(train, 0))
        for index in operations[run[-1].operation].successors if run else [0]:
            self._not_before(train, index, resume)
        self._await_track(train, run)
        for index, time in self._earliest[train].items():
            if time > operations[index].start_lb:
                operations[index] = structs.replace(operations[index], start_lb=time)
        entry = operations[0]
        if entry.start_ub is not None and entry.start_ub < self._past.frontier:
            operations[0] = structs.replace(entry, start_ub=entry.start_lb)
        for event, following in pairwise([*run, None]):
            assert event is not None
            old = operations[event.operation]
            successors = (following.operation,) if following else old.successors
            times = {"start_lb": event.time, "start_ub": event.time}
            operations[event.operation] = structs.replace(old, successors=successors, **times)
        return operations

    def _note_holds(self, train: int, run: Sequence[Event]) -> None:
        operations, current = self._problem.trains[train], self._past.current(train)
        for event, following in pairwise(run[: current + 1]):
            for use in operations[event.operation].resources:
                if (free := following.time + use.release_time) > self._past.frontier:
                    self._block(use.resource, train, free)
        for event in run[current:]:
            operation = operations[event.operation]
            for use in operation.resources:
                self._held[use.resource] = event.time + operation.min_duration + use.release_time

    def _await_track(self, train: int, run: Sequence[Event]) -> None:
        """A train need not wait for track that it has and holds on to."""
        operations = self._problem.trains[train]
        free = {
            resource: max(times)
            for resource, blamed in self._blocked.items()
            if (times := [time for other, time in blamed.items() if other != train])
        }
        first = run[-1].operation if run else 0
        kept = {first: {use.resource for use in operations[first].resources}} if run else {}
        for index in range(first, len(operations) if free else 0):
            had, still = kept.get(index, ()), set()
            for use in operations[index].resources:
                if use.resource in had:
                    still.add(use.resource)
                elif use.resource in free:
                    self._not_before(train, index, free[use.resource])
            for successor in operations[index].successors if still else ():
                kept.setdefault(successor, set()).update(still)

    def _block(self, resource: str, train: int | None, until: int) -> None:
        self._blocked[resource][train] = max(until, self._blocked[resource].get(train, 0))

    def _not_before(self, train: int, operation: int, time: int) -> None:
        self._earliest[train][operation] = max(time, self._earliest[train].get(operation, 0))
