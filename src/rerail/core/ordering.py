"""Turns each train's times into one list of events, which needs an order within each second."""

import heapq
from collections import defaultdict
from collections.abc import Sequence

from rerail.core.problem import Problem
from rerail.core.retiming import precedences, tenures
from rerail.core.schedule import Event, Schedule


def in_order(problem: Problem, runs: Sequence[Sequence[Event]]) -> Schedule:
    """Lists events so that track is left before it is taken.

    Where trains exchange places no such order exists, and the verifier will find a conflict.
    """
    followers = defaultdict(list)
    waiting = {event: 0 for run in runs for event in run}
    for first, second, _ in precedences(problem, runs, tenures(problem, runs)):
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
