"""Finds where a schedule makes a train wait, and for what."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rerail.core.problem import Problem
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
            # A train does not start a rigid run until all of it will be clear.
            while run[step] not in causes and operations[run[step].operation].rigid:
                if step + 1 == len(run):
                    break
                step += 1  # noqa: PLW2901
            cause = causes.get(run[step], (None, None, 0))
            found.append(Wait(event.operation, ready, event.time, *cause))
        ready = event.time + operations[event.operation].min_duration
    return found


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
