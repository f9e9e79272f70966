"""Finds where a schedule makes a train wait, and for what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rerail.core.problem import Operation, Problem
from rerail.core.schedule import Event, Schedule

_Cause = tuple[int | None, str | None, int]


@dataclass(frozen=True, slots=True)
class Wait:
    """A train could have started `operation` at `since`, and does so at `until`.

    It waits for `blocker` to leave `resource`. With no blocker the resource is closed; with no
    resource a link holds it; with neither the cause lies in its own later times.
    """

    operation: int
    since: int
    until: int
    blocker: int | None
    resource: str | None
    blocking_operation: int = 0


def waits(problem: Problem, schedule: Schedule) -> list[list[Wait]]:
    """The waits of each train in a valid schedule."""
    causes = _causes(problem, schedule)
    return [_waits_of(problem, run, causes) for run in schedule.runs(len(problem.trains))]


def _waits_of(problem: Problem, run: Sequence[Event], causes: dict[Event, _Cause]) -> list[Wait]:
    operations = problem.trains[run[0].train]
    found = []
    ready = 0
    for step, event in enumerate(run):
        ready = max(ready, operations[event.operation].start_lb)
        if event.time > ready:
            known = (causes[it] for it in _bound_to(operations, run, step) if it in causes)
            cause = next(known, (None, None, 0))
            found.append(Wait(event.operation, ready, event.time, *cause))
        ready = event.time + operations[event.operation].min_duration
    return found


def _bound_to(operations: Sequence[Operation], run: Sequence[Event], step: int) -> Iterator[Event]:
    """An event and those that it leads to at once or by a rigid run: any may be what it awaits."""
    yield run[step]
    for later in range(step + 1, len(run)):
        event = run[later - 1]
        if not operations[event.operation].rigid and run[later].time > event.time:
            return
        yield run[later]


def _causes(problem: Problem, schedule: Schedule) -> dict[Event, _Cause]:
    """For each event that follows hard on something else: that train, that resource."""
    freed: dict[tuple[str, int], list[tuple[int | None, int]]] = defaultdict(list)
    for closure in problem.closures:
        freed[closure.resource, closure.end].append((None, 0))
    causes: dict[Event, _Cause] = {}
    current: dict[int, int] = {}
    for event in schedule.events:
        time, train, index = event
        operations = problem.trains[train]
        for use in operations[index].resources:
            for other, operation in freed.get((use.resource, time), ()):
                if other != train:
                    causes.setdefault(event, (other, use.resource, operation))
        if train in current:
            for use in operations[current[train]].resources:
                freed[use.resource, time + use.release_time].append((train, current[train]))
        current[train] = index
    events = {event[1:]: event for event in schedule.events} if problem.links else {}
    for link in problem.links:
        leader = events.get((link.first_train, link.first_operation))
        follower = events.get((link.second_train, link.second_operation))
        if leader and follower and follower.time == leader.time + link.lag:
            causes.setdefault(follower, (link.first_train, None, link.first_operation))
    return causes
