"""Follows a train's steps in one of the published models."""

from collections.abc import Iterator, Sequence

from rerail.core.errors import suggestion
from rerail.railway.check.trace import Blocking, OffTrackError, Trace
from rerail.railway.clock import format_time
from rerail.railway.plan import Call, Step, TrainPlan
from rerail.railway.scenario import Rules, Scenario
from rerail.railway.track import Route
from rerail.railway.train import Stop, Train


def trace_stepwise(scenario: Scenario, train: Train, plan: TrainPlan) -> Trace:
    steps, origin = plan.steps, train.stops[0]
    trace = Trace([Call(origin.at, origin.at, None, steps[0].start, steps[0].end)])
    runs_out = scenario.layout.model == "csplib" or scenario.rules is Rules.PHYSICAL
    done = 0
    for before, stop in zip(train.stops, train.stops[1:], strict=False):
        routes = {route.name: route for route in scenario.layout.routes_of(stop.itinerary or "")}
        name = steps[min(done, len(steps) - 1)].route
        if name not in routes:
            raise OffTrackError(
                f"takes {name}, which is not a route of its itinerary. {suggestion(name, routes)}"
            )
        is_last = stop is train.stops[-1]
        path = routes[name].path if is_last and runs_out else routes[name].path[:-1]
        leg = steps[done:] if is_last else steps[done : done + len(path)]
        if [(step.route, step.element) for step in leg] != [(name, element) for element in path]:
            raise OffTrackError(f"does not follow {name}, which is {', '.join(path)}")
        trace.faults += _faults(scenario, train, leg, before, stop)
        trace.blockings += _blockings(scenario, train, routes[name], leg, done)
        arrival = leg[len(routes[name].path) - 2].end
        trace.calls.append(Call(stop.at, stop.at, stop.platform, arrival, arrival, stop.arrival))
        done += len(path)
    return trace


def _faults(
    scenario: Scenario, train: Train, leg: Sequence[Step], before: Stop, stop: Stop
) -> Iterator[tuple[int, str]]:
    departure = before.departure or 0
    for step in leg:
        taken, segment = step.end - step.start, scenario.layout.segment_named.get(step.element)
        if segment is not None:
            if taken != (needed := int(segment.length // train.speed) * 60):
                spent = f"is on {step.element} for {taken} s"
                yield step.end, f"{spent}, which takes {needed} s and allows no waiting"
            continue
        if taken < (needed := 60 + ((stop.dwell or 0) if step.element == stop.platform else 0)):
            yield step.end, f"is at {step.element} for {taken} s, and must be for {needed} s"
        if step.end < departure:
            earliest = format_time(departure)
            yield step.end, f"passes {step.element} at {format_time(step.end)}, before {earliest}"
        departure = 0


def _blockings(
    scenario: Scenario, train: Train, route: Route, leg: Sequence[Step], first: int
) -> Iterator[Blocking]:
    segments = scenario.layout.segment_named
    is_physical = scenario.rules is Rules.PHYSICAL

    def blocking(element: str, index: int, lag: float = 0) -> Blocking:
        step, seconds = leg[index], int(lag // train.speed) * 60
        freed_with = first + index + 1 if is_physical and not seconds else None
        return Blocking(
            element, step.start, step.end + seconds, train.id, first + index, freed_with
        )

    for index, step in enumerate(leg):
        yield blocking(step.element, index, train.length)
        yield from (blocking(name, index) for name in route.reserves[index] if name != step.element)
        if step.element in segments:
            continue
        distance = 0.0
        for name in (name for name in reversed(route.path[:index]) if name in segments):
            if distance < train.length or (is_physical and name == route.path[index - 1]):
                yield blocking(name, index, train.length - distance)
            distance += segments[name].length
