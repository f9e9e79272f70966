"""The optimum of a tiny problem, by trying every path and every order of events."""

from itertools import product

from rerail.core import Event, FixedTime, Schedule, objective, violations
from rerail.core.validation import horizon


def optimum(problem):
    """None if no schedule exists."""
    best = None
    for paths in product(*(list(_paths(train)) for train in problem.trains)):
        for order in _orders(problem, paths, [], [0] * len(paths)):
            schedule = _earliest(problem, order)
            if schedule is None:
                continue
            cost = objective(problem, schedule)
            if (best is None or cost < best) and not violations(problem, schedule):
                best = cost
    return best


def _paths(train, index=0):
    if not train[index].successors:
        yield [index]
    for successor in train[index].successors:
        for rest in _paths(train, successor):
            yield [index, *rest]


def _held(problem, paths, train, step):
    uses = problem.trains[train][paths[train][step]].resources if step >= 0 else ()
    return {use.resource for use in uses}


def _orders(problem, paths, order, done, last_touched=frozenset()):
    if len(order) == sum(map(len, paths)):
        yield order
    for train, step in enumerate(done):
        if step == len(paths[train]):
            continue
        taking = _held(problem, paths, train, step)
        others = (other for other in range(len(paths)) if other != train)
        if any(taking & _held(problem, paths, other, done[other] - 1) for other in others):
            continue
        event = train, paths[train][step]
        touched = taking | _held(problem, paths, train, step - 1)
        touched |= {link for link in problem.links if event in _ends(link)}
        # Two events that have nothing in common give the same schedule in either order.
        if order and order[-1][0] > train and not touched & last_touched:
            continue
        advanced = [count + (other == train) for other, count in enumerate(done)]
        yield from _orders(problem, paths, [*order, event], advanced, touched)


def _ends(link):
    return (link.first_train, link.first_operation), (link.second_train, link.second_operation)


def _earliest(problem, order):
    operation = {event: problem.trains[event[0]][event[1]] for event in order}
    time = {event: operation[event].start_lb for event in order}
    for fixed in problem.fixed:
        if isinstance(fixed, FixedTime) and (fixed.train, fixed.operation) in time:
            time[fixed.train, fixed.operation] = fixed.time
    lags = [(*_ends(link), link.lag) for link in problem.links if set(_ends(link)) <= set(order)]
    holds = []
    for position, event in enumerate(order):
        later = order[position + 1 :]
        leaving = next((other for other in later if other[0] == event[0]), None)
        if leaving:
            lags.append((event, leaving, operation[event].min_duration))
            if operation[event].rigid:
                lags.append((leaving, event, -operation[event].min_duration))
        for use in operation[event].resources:
            holds.append((use, event, leaving))
            lags += [
                (leaving, other, use.release_time)
                for other in later
                if other[0] != event[0]
                and any(use.resource == each.resource for each in operation[other].resources)
            ]
    end, before = horizon(problem), None
    while time != before:
        before = dict(time)
        for first, second, lag in lags:
            time[second] = max(time[second], time[first] + lag)
        for (use, taking, leaving), closure in product(holds, problem.closures):
            in_time = leaving and time[leaving] + use.release_time <= closure.start
            if closure.resource == use.resource and not in_time:
                time[taking] = max(time[taking], closure.end)
        if max(time.values()) > end:
            return None
    return Schedule([Event(time[event], *event) for event in sorted(order, key=time.get)])
