"""Turns each train's times into one list of events, which needs an order within each second."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rerail.core.problem import Problem
from rerail.core.schedule import Event, Schedule


@dataclass(slots=True)
class _Hold:
    taking: Event
    leaving: Event | None

    @property
    def period(self) -> tuple[int, float]:
        return self.taking.time, self.leaving.time if self.leaving else float("inf")


def in_order(problem: Problem, runs: Sequence[Sequence[Event]]) -> Schedule:
    """Lists events so that track is left before it is taken.

    Where trains exchange places no such order exists, and the verifier will find a conflict.
    """
    followers = defaultdict(list)
    waiting = {event: 0 for run in runs for event in run}
    for first, second in _precedences(problem, runs):
        if first.time == second.time:
            followers[first].append(second)
            waiting[second] += 1
    queue = [(event.time, count > 0, event) for event, count in waiting.items()]
    heapq.heapify(queue)
    events = []
    while queue:
        event = heapq.heappop(queue)[-1]
        if waiting.pop(event, None) is None:
            continue
        events.append(event)
        for follower in followers[event]:
            if follower in waiting:
                waiting[follower] -= 1
                if waiting[follower] == 0:
                    heapq.heappush(queue, (follower.time, False, follower))
    return Schedule(tuple(events))


def _precedences(
    problem: Problem, runs: Sequence[Sequence[Event]]
) -> Iterator[tuple[Event, Event]]:
    holds: dict[str, list[_Hold]] = defaultdict(list)
    for run in runs:
        yield from pairwise(run)
        for event, leaving in pairwise([*run, None]):
            assert event is not None
            for use in problem.trains[event.train][event.operation].resources:
                on_resource = holds[use.resource]
                if on_resource and on_resource[-1].leaving == event:
                    on_resource[-1].leaving = leaving
                else:
                    on_resource.append(_Hold(event, leaving))
    for on_resource in holds.values():
        for first, second in pairwise(sorted(on_resource, key=lambda hold: hold.period)):
            if first.leaving and first.taking.train != second.taking.train:
                yield first.leaving, second.taking
    events = {event[1:]: event for run in runs for event in run}
    for link in problem.links:
        leader = events.get((link.first_train, link.first_operation))
        follower = events.get((link.second_train, link.second_operation))
        if leader and follower:
            yield leader, follower
