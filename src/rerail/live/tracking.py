"""Where the trains are: as the plan has them, except where a report says otherwise."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, takewhile

from rerail.core import Event, Operation
from rerail.core.pruning import leading_to
from rerail.core.remainder import Past, settled_part
from rerail.core.retiming import Tenure, tenures
from rerail.live.state import Course
from rerail.railway.compiler import Compiled
from rerail.railway.compiler.journey import Journey
from rerail.railway.stops import starts_at_rest


def runs_of(compiled: Compiled, course: Course) -> list[list[Event]]:
    """A train that the course does not have yet has no events."""
    return [
        [Event(time, working, operation) for time, operation in events]
        for working, journey in enumerate(compiled.journeys)
        for events in [journey.events(course.trains, course.broken_connections) or ()]
    ]


def sightings(compiled: Compiled, working: int, train: str, at: str) -> dict[int, int | None]:
    """Each operation in which a train can be at a place, and how long after its start it is.

    There is no such time where the train stands.
    """
    journey, scenario = compiled.journeys[working], compiled.scenario
    layout, origin = scenario.layout, scenario.traffic.trains[train].stops[0]
    operations = range(len(journey.operations))
    is_origin = at in layout.places[origin.at] and starts_at_rest(layout, origin)
    if at in layout.signal_named or is_origin:
        places = layout.waiting_places(at)
        return {
            index: None
            for index in operations
            if journey.waits_at(index) in places
            and any(journey.train_of(it) == train for it in journey.operations[index].successors)
        }
    return {
        index: offset
        for index in operations
        if journey.train_of(index) == train
        for segment, offset in journey.reaches(index)
        if segment == at
    }


@dataclass(slots=True)
class _Progress:
    """Of its run, so many events have happened, and so many of those are known from reports."""

    run: list[Event]
    settled: int
    confirmed: int = 0


class Tracker:
    def __init__(self, compiled: Compiled, course: Course, until: int, frontier: int) -> None:
        """Trains have followed the course `until` a time, and may move again at the `frontier`."""
        self._compiled = compiled
        self._until = until
        self._frontier = frontier
        self._working = {
            train.id: index
            for index, working in enumerate(compiled.scenario.traffic.workings)
            for train in working
        }
        runs = runs_of(compiled, course)
        self._planned = {event[1:]: event.time for run in runs for event in run}
        self._trains = [_Progress(run, self._settled(at, run)) for at, run in enumerate(runs)]
        self._is_contradicted = False

    @property
    def runs(self) -> list[list[Event]]:
        return [train.run for train in self._trains]

    def past(self) -> Past:
        while self._is_contradicted and (wrong := next(self._impossible(), None)):
            self._take_back(wrong)
        runs = {at: it.run[: it.settled] for at, it in enumerate(self._trains) if it.settled}
        return Past(runs, self._frontier)

    def confirm(self, train: str, time: int) -> None:
        working = self._working[train]
        progress, operations = self._trains[working], self._compiled.problem.trains[working]
        known = min(progress.settled, settled_part(operations, progress.run, time + 1))
        progress.confirmed = max(progress.confirmed, known)

    def place(self, train: str, at: str, time: int) -> bool:
        """Makes a train's run agree with a report. False if it has no way there."""
        working = self._working[train]
        journey, progress = self._compiled.journeys[working], self._trains[working]
        offsets = _at_that_time(journey, sightings(self._compiled, working, train, at), time)
        if not offsets:
            return False
        run = _by_way_of(journey, working, progress.run, offsets)
        on_run = (place for place, event in enumerate(run) if event.operation in offsets)
        place = min(on_run, key=lambda place: abs(run[place].time - time))
        planned, offset = run[place], offsets[run[place].operation]
        if offset is not None:
            start = time - offset
        elif planned.time > time:
            start = time - journey.operations[planned.operation].min_duration
        else:
            start = planned.time
        run = _shifted(journey, run, place, start, time if offset is None else 0)
        if run[0].time < 0:
            return False
        self._is_contradicted |= run != progress.run
        known = settled_part(journey.operations, run, start + 1)
        timely = takewhile(lambda it: _is_open(journey.operations[it[2]], it.time), run[known:])
        progress.run, progress.confirmed = run, known
        progress.settled = max(known, self._settled(working, [*run[:known], *timely]))
        return True

    def doubt(self, trains: Collection[str]) -> bool:
        """Takes back the last move of each train, if it was only assumed. False if none was."""
        workings = (self._trains[self._working[train]] for train in trains)
        doubtful = {it.run[it.settled - 1] for it in workings if it.settled > it.confirmed}
        for event in doubtful if self._is_contradicted else ():
            self._take_back(event)
        return self._is_contradicted and bool(doubtful)

    def _settled(self, working: int, run: Sequence[Event]) -> int:
        operations = self._compiled.problem.trains[working]
        count = settled_part(operations, run, self._until)
        # Nothing keeps a train that has arrived from leaving the area, even with no plan.
        is_last = count == len(run) - 1 and run[-1].operation == len(operations) - 1
        return count + (is_last and count > 0 and run[-1].time < self._frontier)

    def _impossible(self) -> Iterator[Event]:
        """Events that were only assumed, and need track that a reported train has not left."""
        done = {event for it in self._trains for event in it.run[: it.settled]}
        known = {event for it in self._trains for event in it.run[: it.confirmed]}

        def free(tenure: Tenure) -> float:
            return max(end.time + lag if end in done else math.inf for end, lag in tenure.ends)

        def turn(tenure: Tenure) -> int:
            return self._planned.get(tenure.taking[1:], tenure.taking.time)

        for queue in tenures(self._compiled.problem, self.runs).values():
            for first, second in permutations(queue, 2):
                taking = second.taking
                if taking in known or taking not in done or first.taking.train == taking.train:
                    continue
                is_there = first.taking in known and first.taking.time < free(second)
                if free(first) > taking.time and (is_there or turn(first) < turn(second)):
                    yield taking

    def _take_back(self, event: Event) -> None:
        """The train goes back to where it could last wait."""
        progress, journey = self._trains[event.train], self._compiled.journeys[event.train]
        count = progress.run.index(event)
        while count and journey.waits_at(progress.run[count - 1].operation) is None:
            count -= 1
        if count < progress.confirmed:
            progress.confirmed = progress.settled
        else:
            progress.settled = count


def _is_open(operation: Operation, time: int) -> bool:
    return operation.start_ub is None or time <= operation.start_ub


def _at_that_time(
    journey: Journey, offsets: Mapping[int, int | None], time: int
) -> dict[int, int | None]:
    """A move has an operation for each period of speed restrictions, behind one that opens it."""
    ways = defaultdict(list)
    for index, offset in offsets.items():
        gate, start = journey.operations[max(0, index - 1)], time - (offset or 0)
        if offset is None or _is_open(gate, start):
            early = 0 if offset is None else max(0, gate.start_lb - start)
            ways[tuple(segment for segment, _ in journey.reaches(index))].append((early, index))
    return {at: offsets[at] for own in ways.values() for early, at in own if early == min(own)[0]}


def _by_way_of(
    journey: Journey, working: int, run: Sequence[Event], targets: Collection[int]
) -> list[Event]:
    """The run if it has one of the targets; or else as much of it as leads to one, and on there."""
    if any(event.operation in targets for event in run):
        return list(run)
    operations = journey.operations
    on_the_way = leading_to(operations, set(targets))
    way = list(takewhile(lambda event: event.operation in on_the_way, run))
    way = way or [Event(operations[0].start_lb, working, 0)]
    is_there = False
    while (
        not (is_there := is_there or way[-1].operation in targets) or operations[way[-1][2]].rigid
    ):
        last = operations[way[-1].operation]
        index = next(it for it in last.successors if is_there or it in on_the_way)
        time = max(way[-1].time + last.min_duration, operations[index].start_lb)
        way.append(Event(time, working, index))
    return way


def _shifted(
    journey: Journey, run: Sequence[Event], place: int, start: int, standing: int
) -> list[Event]:
    """The event at `place` is at `start`, and the next not before `standing`. Others give way."""
    operations, times = journey.operations, [event.time for event in run]
    times[place] = start
    for index in reversed(range(place)):
        latest = times[index + 1] - operations[run[index].operation].min_duration
        can_wait = journey.waits_at(run[index].operation) is not None
        times[index] = min(times[index], latest) if can_wait else latest
    for index in range(place, len(run) - 1):
        operation = operations[run[index].operation]
        ready = max(standing, times[index] + operation.min_duration)
        times[index + 1] = ready if operation.rigid else max(times[index + 1], ready)
    return [event._replace(time=time) for event, time in zip(run, times, strict=True)]
