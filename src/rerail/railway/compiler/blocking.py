"""A working on a metric layout, in blocking times.

Each move is two operations. The first takes no time and reserves the track; what the train frees
on the way is freed by release times. The second runs, dwells and waits at the far end. So a train
waits only where it can, and yet no operation need be rigid.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from rerail.core import Event, Operation, Use
from rerail.railway.compiler.journey import Causes, Charge, Journey
from rerail.railway.compiler.moves import AT_STOP, Move
from rerail.railway.compiler.routing import Edge, Routing, Stage, changes_platform
from rerail.railway.compiler.timing import Ending, Timing, timings
from rerail.railway.plan import Call, Hold, Step, TrainPlan
from rerail.railway.scenario import Scenario
from rerail.railway.stops import is_in_station, starts_at_rest
from rerail.railway.ties import Connection


@dataclass(frozen=True, slots=True)
class _Terms:
    """What is the same for all moves of a stage."""

    stage: Stage
    departure: int
    from_rest: bool
    ending: Ending
    dwell: int
    connections: Sequence[Connection]
    # At a turnaround: the stage that says which platform the departing train is to use.
    next_origin: Stage | None


@dataclass(frozen=True, slots=True)
class _Run:
    """What the operation stands for at whose start the train moves off."""

    terms: _Terms
    move: Move
    timing: Timing

    @property
    def stay(self) -> int:
        """The least time until the train can move off again."""
        return self.timing.duration + (self.terms.dwell if self.arrives else 0)

    @property
    def arrives(self) -> bool:
        return self.move.target.progress == AT_STOP


@dataclass(slots=True)
class _Draft:
    id: str
    steps: list[Step] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)


class BlockingJourney(Journey):
    def __init__(
        self,
        scenario: Scenario,
        routing: Routing,
        connections: Mapping[tuple[str, int], Sequence[Connection]],
    ) -> None:
        super().__init__()
        self._scenario = scenario
        self._origin = routing.stages[0].train.stops[0]
        self._runs: dict[int, _Run] = {}
        self._breaking: dict[int, Connection] = {}
        self._berths: dict[int, str] = {}
        self._owners: list[str] = []
        self._drafts: list[tuple[int, list[int], tuple[Use, ...], int, int | None, bool]] = []
        # For each berth, the operations that lead on from it. Those that end there share the list.
        self._onward: dict[int, list[int]] = defaultdict(list)
        terms = list(_terms(scenario, routing.stages, connections))
        if not self._origin.present:
            self._add(terms[0], [], 0, self._onward[0], (), terms[0].departure)
        source = None
        for edge in routing.edges:
            if edge.source != source and edge.move.source and edge.move.source.progress == AT_STOP:
                self._await_connections(terms[edge.stage], edge)
            source = edge.source
            self._add_move(terms[edge.stage], edge)
        leaving = {edge.target for edge in routing.edges} - {edge.source for edge in routing.edges}
        gone = self._add(terms[-1], [], 0, [], ())
        for berth in leaving:
            self._onward[berth].append(gone)
        self.operations = [Operation(it[0], tuple(it[1]), *it[2:]) for it in self._drafts]
        self._drafts.clear()

    def train_of(self, operation: int) -> str:
        return self._owners[operation]

    def reaches(self, operation: int) -> Sequence[tuple[str, int]]:
        if (run := self._runs.get(operation)) is None:
            return ()
        segments = run.move.segments or (run.move.target.head.segment,)
        return list(zip(segments, (0, *run.timing.ends), strict=False))

    def waits_at(self, operation: int) -> str | None:
        return self._berths.get(operation)

    def plans(self, run: Sequence[Event], causes: Causes) -> list[TrainPlan]:
        drafts: list[_Draft] = []
        before: tuple[int, _Run] | None = None
        cause: tuple[str | None, str | None] = None, None
        for time, _, operation in run:
            cause = causes.get(operation, cause)
            if (this := self._runs.get(operation)) is None:
                continue
            if not drafts or drafts[-1].id != this.terms.stage.train.id:
                drafts.append(_begin(this, time, drafts[-1] if drafts else None, before))
            ready = before[0] + before[1].stay if before else 0
            if not before or before[1].arrives:
                ready = max(ready, this.terms.departure)
            if time > ready:
                at = before and (this.move.signal or before[1].move.target.head.segment)
                drafts[-1].holds.append(Hold(at, ready, time, *cause))
            _extend(drafts[-1], this, time)
            before, cause = (time, this), (None, None)
        drafts[-1].steps[-1] = replace(drafts[-1].steps[-1], end=run[-1].time)
        return [
            TrainPlan(it.id, tuple(it.steps), tuple(it.holds), tuple(it.calls)) for it in drafts
        ]

    def events(
        self, plans: Mapping[str, TrainPlan], broken: Collection[Connection]
    ) -> list[tuple[int, int]] | None:
        names = list(dict.fromkeys(self._owners))
        working = [plans[name] for name in takewhile(plans.__contains__, names)]
        if not working:
            return []
        segments = self._scenario.layout.segment_named
        steps = [working[0].steps[0]]
        steps += [step for plan in working for step in plan.steps[1:] if step.element in segments]
        events: list[tuple[int, int]] = []
        options, done = [0], 0
        while done < len(steps):
            paths = [
                path
                for path in self._paths_to_runs(options, broken)
                if self._matches(path[-1], steps, done, plans)
            ]
            if not paths:
                return None
            path = next((it for it in paths if self._is_open(it[-2:][0], steps[done])), paths[0])
            time, last, this = steps[done].start, path[-1], self._runs[path[-1]]
            events += [(time, operation) for operation in path]
            if this.move.takes_last_late:
                last += 1
                events.append((time + this.timing.to_last_segment, last))
            options = list(self.operations[last].successors)
            done += max(1, len(this.move.segments))
        gone = [(steps[-1].end, len(self.operations) - 1)] if len(working) == len(names) else []
        return events + gone

    def _paths_to_runs(
        self, options: Sequence[int], broken: Collection[Connection]
    ) -> Iterator[list[int]]:
        for operation in options:
            if operation in self._runs:
                yield [operation]
                continue
            # The operation that breaks a connection comes just after the one that keeps it.
            kept, breaks = self._breaking.get(operation + 1), self._breaking.get(operation)
            if kept not in broken and (breaks is None or breaks in broken):
                for rest in self._paths_to_runs(self.operations[operation].successors, broken):
                    yield [operation, *rest]

    def _matches(
        self, operation: int, steps: Sequence[Step], done: int, plans: Mapping[str, TrainPlan]
    ) -> bool:
        this = self._runs[operation]
        move, stage = this.move, this.terms.stage
        names = move.segments or (move.target.head.segment,)
        return (
            tuple(step.element for step in steps[done : done + len(names)]) == names
            and move.route in (None, steps[done].route)
            and this.arrives == (plans[stage.train.id].calls[stage.end].segment == names[-1])
        )

    def _is_open(self, gate: int, step: Step) -> bool:
        """A move has one gate for each period in which other speed restrictions slow it."""
        window = self.operations[gate]
        return window.start_ub is None or step.start <= window.start_ub

    def _add(
        self,
        terms: _Terms,
        after: list[int],
        duration: int,
        successors: list[int],
        uses: tuple[Use, ...],
        earliest: int = 0,
        latest: int | None = None,
        rigid: bool = False,
    ) -> int:
        after.append(len(self._drafts))
        self._drafts.append((duration, successors, uses, earliest, latest, rigid))
        self._owners.append(terms.stage.train.id)
        return after[-1]

    def _await_connections(self, terms: _Terms, edge: Edge) -> None:
        assert edge.move.source is not None
        for connection in dict.fromkeys(terms.connections):
            uses = tuple(map(Use, edge.move.source.held))
            before, after = self._onward[edge.source], list[int]()
            self._onward[edge.source] = after
            self.keeping[connection].append(self._add(terms, before, 0, after, uses))
            if connection.cost is not None:
                breaking = self._add(terms, before, 0, after, uses)
                self._breaking[breaking] = connection
                self.charges.append(Charge(connection.departing, breaking, None, connection.cost))

    def _add_move(self, terms: _Terms, edge: Edge) -> None:
        move, scenario = edge.move, self._scenario
        before, after = self._onward[edge.source], self._onward[edge.target]
        leaves = move.source is None or move.source.progress == AT_STOP
        earliest = terms.departure if leaves else 0
        how = (
            leaves and terms.from_rest,
            terms.ending if move.target.progress == AT_STOP else "signal",
        )
        restrictions = scenario.traffic.restrictions
        for timing, first, last in timings(
            scenario.layout, restrictions, terms.stage.train, move, *how
        ):
            if last is not None and last < max(earliest, self._origin.arrival or 0):
                continue
            run = _Run(terms, move, timing)
            if not move.segments:
                latest = earliest if self._origin.present else None
                moving = self._add(terms, before, run.stay, after, timing.holding, earliest, latest)
            else:
                reserved: list[int] = []
                split = move.takes_last_late
                self._add(
                    terms, before, 0, reserved, timing.reserving, max(first, earliest), last, split
                )
                moving = self._add_running(run, reserved, after)
                if move.source is None:
                    self.entries.append(moving)
            self._runs[moving] = run
            self._berths[len(self._drafts) - 1] = move.target.head.segment
            if move.passes or run.arrives:
                self._charge(run, moving)

    def _add_running(self, run: _Run, before: list[int], after: list[int]) -> int:
        timing = run.timing
        if not run.move.takes_last_late:
            return self._add(run.terms, before, run.stay, after, timing.holding)
        near: list[int] = []
        approach = timing.to_last_segment
        moving = self._add(run.terms, before, approach, near, timing.approaching, rigid=True)
        self._add(run.terms, near, run.stay - approach, after, timing.holding)
        return moving

    def _charge(self, run: _Run, operation: int) -> None:
        stage, move, timing = run.terms.stage, run.move, run.timing
        train, passed = stage.train, max(0, move.source.progress) if move.source else 0
        offsets = {
            stage.start + passed + 1 + n: timing.ends[at] for n, at in enumerate(move.passes)
        }
        if run.arrives and stage.end:
            offsets[stage.end] = (
                timing.to_last_segment if run.terms.ending == "exit" else timing.duration
            )
        for index, offset in offsets.items():
            self.arrivals[train.id, index].append((operation, offset))
            if (due := train.stops[index].arrival) is not None:
                self.charges.append(Charge(train.id, operation, due - offset))
        if cost := self._scenario.platform_change_cost:
            for each in filter(None, (stage, run.terms.next_origin)):
                if changes_platform(self._scenario, each, move):
                    self.charges.append(Charge(each.train.id, operation, None, cost))


def _terms(
    scenario: Scenario,
    stages: Sequence[Stage],
    connections: Mapping[tuple[str, int], Sequence[Connection]],
) -> Iterator[_Terms]:
    layout = scenario.layout
    for stage, following in zip(stages, [*stages[1:], None], strict=True):
        train, start, end = stage
        stop = train.stops[end]
        dwell, next_origin = stop.dwell or 0, None
        if not end:
            yield _Terms(stage, stop.arrival or 0, False, "signal", dwell, (), None)
            continue
        ending: Ending = "stop"
        if following is None:
            ending = "terminus" if dwell or is_in_station(layout, stop) else "exit"
        elif following.train is not train:
            turnaround = scenario.traffic.turnarounds[following.train.id]
            dwell = max(turnaround.time, dwell + (following.train.stops[0].dwell or 0))
            next_origin = Stage(following.train, 0, 0)
        from_rest = bool(start) or starts_at_rest(layout, train.stops[0])
        waiting_for = connections.get((train.id, start), ())
        departure = train.stops[start].departure or 0
        yield _Terms(stage, departure, from_rest, ending, dwell, waiting_for, next_origin)


def _begin(this: _Run, time: int, last: _Draft | None, before: tuple[int, _Run] | None) -> _Draft:
    """Starts a train's plan on its first segment. Its route is filled in when it moves off."""
    train = this.terms.stage.train
    segment, end = this.move.target.head.segment, time + this.timing.duration
    if last is not None and before is not None:
        # At a turnaround the stock becomes the next train when the last one's dwell is over.
        segment = last.steps[-1].element
        time = end = last.steps[-1].end + (before[1].terms.stage.train.stops[-1].dwell or 0)
        last.steps[-1] = replace(last.steps[-1], end=time)
    return _Draft(train.id, [Step("", segment, time, end)], [], [Call(train.stops[0].at, segment)])


def _extend(draft: _Draft, this: _Run, time: int) -> None:
    move, steps, stops = this.move, draft.steps, this.terms.stage.train.stops
    if move.route is None:
        return
    if len(steps) == 1:
        steps[0] = replace(steps[0], route=move.route)
    if move.signal is not None:
        steps.append(Step(move.route, move.signal, steps[-1].end, time))
    elif steps[-1].end != time:
        steps[-1] = replace(steps[-1], end=time)
    for segment, end in zip(move.segments, this.timing.ends, strict=True):
        steps.append(Step(move.route, segment, steps[-1].end, time + end))
    for index in (*move.passes, *([-1] if this.arrives else [])):
        draft.calls.append(Call(stops[len(draft.calls)].at, move.segments[index]))
