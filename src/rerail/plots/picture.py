"""What the figures draw, whether it comes from a scenario or from a bare problem."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rerail.core import Problem, Schedule
from rerail.core.retiming import tenures
from rerail.plots.geometry import Geometry, arranged, geometry_of
from rerail.plots.style import TimeAxis
from rerail.railway import Layout, Scenario, TrainPlan
from rerail.railway.check import Findings
from rerail.railway.conflicts import free_runs, unhindered


class Span(NamedTuple):
    segment: str
    start: int
    end: int


class Passage(NamedTuple):
    """The head runs over a segment from `start` to `arrival`, and stands at its end until `end`."""

    segment: str
    start: int
    arrival: int
    end: int


@dataclass(frozen=True, slots=True)
class Movement:
    """`blocked` is all the time that no other train can have a segment; `occupied` part of it."""

    train: str
    passages: Sequence[Passage]
    blocked: Sequence[Span] = ()
    occupied: Sequence[Span] = ()
    # The delay that it has when it gets to each stop.
    delays: Sequence[tuple[int, int]] = ()

    def place_at(self, time: int) -> int | None:
        """The index of the passage that it is in."""
        if not self.passages or not self.passages[0].start <= time < self.passages[-1].end:
            return None
        return bisect_right(self.passages, time, key=lambda passage: passage.start) - 1

    def delay_at(self, time: int) -> int:
        return next((delay for arrival, delay in self.delays if arrival >= time), 0)


@dataclass(frozen=True, slots=True)
class Picture:
    """`planned` is how the trains run if nothing is wrong and none is in another's way."""

    geometry: Geometry
    time: TimeAxis
    movements: Sequence[Movement]
    planned: Sequence[Movement] = ()
    closures: Sequence[Span] = ()
    # A train keeps its colour while others come and go.
    numbers: Mapping[str, int] = field(default_factory=dict)

    def number(self, movement: Movement) -> int:
        return self.numbers.get(movement.train, 0)


def picture_of_plan(scenario: Scenario, findings: Findings, planned: Sequence[Movement]) -> Picture:
    blocked = defaultdict(list)
    for blocking in findings.blockings:
        if blocking.element in scenario.layout.segment_named:
            blocked[blocking.train].append(Span(*blocking[:3]))
    movements = [_movement(scenario.layout, it, _merged(blocked[it.id])) for it in findings.trains]
    closures = [
        Span(segment, closure.start, closure.end)
        for segment, own in scenario.traffic.closures.items()
        for closure in own
    ]
    return _picture(geometry_of(scenario.layout), movements, planned, closures, is_clock=True)


def timetabled(scenario: Scenario) -> list[Movement]:
    plans = unhindered(replace(scenario, disruptions=())).trains
    return [_movement(scenario.layout, plan, ()) for plan in plans]


def picture_of_schedule(problem: Problem, schedule: Schedule) -> Picture:
    """A bare problem has no track, so one is made up from the order in which trains use it."""
    movements = _movements_of_runs(problem, schedule)
    free = Schedule([event for run in free_runs(problem) for event in run])
    planned = _movements_of_runs(problem, free)
    ways = [[passage.segment for passage in it.passages] for it in (*movements, *planned)]
    geometry = arranged(sorted(ways, key=len, reverse=True), {}, {}, {})
    closures = [Span(it.resource, it.start, it.end) for it in problem.closures]
    return _picture(geometry, movements, planned, closures, is_clock=False)


def busiest(picture: Picture, most: int) -> list[str]:
    """The segments that are blocked longest, in the order of the line."""
    uses: Counter[str] = Counter()
    for spans in (picture.closures, *(movement.blocked for movement in picture.movements)):
        for name, start, end in spans:
            uses[name] += end - start
    chosen = {name for name, _ in uses.most_common(most)}
    in_order = [name for name in picture.geometry.in_order if name in chosen]
    return in_order + sorted(chosen.difference(in_order))


def _picture(
    geometry: Geometry,
    movements: Sequence[Movement],
    planned: Sequence[Movement],
    closures: Sequence[Span],
    is_clock: bool,
) -> Picture:
    running = sorted((it for it in movements if it.passages), key=lambda it: it.passages[0].start)
    start = running[0].passages[0].start if running else 0
    end = max((it.passages[-1].end for it in running), default=0)
    numbers = {movement.train: number for number, movement in enumerate(running)}
    return Picture(geometry, TimeAxis(start, end, is_clock), running, planned, closures, numbers)


def _movement(layout: Layout, plan: TrainPlan, blocked: Sequence[Span]) -> Movement:
    passages: list[Passage] = []
    arrivals = {(call.segment, call.departure): call.arrival for call in plan.calls[1:-1]}
    for step in plan.steps:
        if step.element in layout.segment_named:
            passages.append(Passage(step.element, step.start, step.end, step.end))
        elif passages:
            passages[-1] = passages[-1]._replace(end=step.end)
    if layout.model == "metric":
        # A stop with no signal has no step of its own.
        passages = [it._replace(arrival=arrivals.get((it[0], it[3]), it[2])) for it in passages]
    release = layout.route_release_time
    entered = defaultdict(list)
    for passage in passages:
        entered[passage.segment].append(passage.start)
    occupied = [
        Span(span.segment, min(times), span.end - release)
        for span in blocked
        if (times := [time for time in entered[span.segment] if span.start <= time <= span.end])
    ]
    delays = [(call.arrival, call.delay) for call in plan.calls if call.due is not None]
    if delays:
        delays.append((plan.steps[-1].end, delays[-1][1]))
    return Movement(plan.id, passages, blocked, occupied, delays)


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and merged[-1].segment == span.segment and span.start <= merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(merged[-1].end, span.end))
        else:
            merged.append(span)
    return merged


def _movements_of_runs(problem: Problem, schedule: Schedule) -> list[Movement]:
    """An operation occupies its resources while it lasts, and their release time reserves them."""
    last = max((event.time for event in schedule.events), default=0)
    runs = schedule.runs(len(problem.trains))
    blocked, occupied = defaultdict(list), defaultdict(list)
    for resource, queue in tenures(problem, runs).items():
        for tenure in queue:
            start, free = tenure.period
            left = tenure.ends[-1][0].time if free <= 2 * last + 86_400 else last
            blocked[tenure.taking.train].append(Span(resource, start, min(free, left + 86_400)))
            occupied[tenure.taking.train].append(Span(resource, start, left))
    return [
        Movement(
            problem.name(train), list(_passages(problem, run)), blocked[train], occupied[train]
        )
        for train, run in enumerate(runs)
    ]


def _passages(problem: Problem, run: Sequence[tuple[int, int, int]]) -> Iterator[Passage]:
    """The head is taken to be on the last resource that the train has newly taken."""
    passage: Passage | None = None
    had: set[str] = set()
    for (time, train, index), (end, _, _) in zip(run, [*run[1:], run[-1]], strict=True):
        operation = problem.trains[train][index]
        names = [use.resource for use in operation.resources]
        arrival = min(end, time + operation.min_duration)
        if new := [name for name in names if name not in had]:
            yield from filter(None, [passage and passage._replace(end=time)])
            passage = Passage(new[-1], time, arrival, end)
        elif passage and names:
            passage = passage._replace(arrival=arrival, end=end)
        had = set(names)
    yield from filter(None, [passage])
