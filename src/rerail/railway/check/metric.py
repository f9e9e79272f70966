"""Follows a train's steps over a metric layout: its way, its times, and the track it blocks."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from rerail.railway.check.trace import Blocking, OffTrackError, Trace
from rerail.railway.clock import format_duration, format_time
from rerail.railway.layout import Layout
from rerail.railway.plan import Call, Step, TrainPlan
from rerail.railway.scenario import Scenario
from rerail.railway.stops import is_in_station, starts_at_rest
from rerail.railway.track import Course, millimetres
from rerail.railway.train import Category, Stop, Train, time_at


@dataclass(slots=True)
class _Passage:
    """The head on one segment: it enters at `start`, runs for `running`, and leaves at `end`."""

    step: int
    segment: str
    start: int
    end: int
    length: int
    limit: float | None
    course: Course | None = None
    place: int = 0
    can_wait: bool = False
    reverses: bool = False
    stops: bool = False
    steady: int = 0
    running: int = 0

    @property
    def at_far_end(self) -> int:
        return self.start + self.running


def trace_metric(scenario: Scenario, train: Train, plan: TrainPlan) -> Trace:
    layout = scenario.layout
    passages = _passages(layout, plan.steps)
    called = list(_find_stops(layout, train, plan, passages))
    at_rest = starts_at_rest(layout, train.stops[0])
    terminates = is_in_station(layout, train.stops[-1]) or bool(train.stops[-1].dwell)
    for stop, passage in zip(train.stops[1:-1], called[1:-1], strict=True):
        passage.stops = not stop.passes
    passages[0].stops, passages[-1].stops = at_rest, terminates
    _set_running_times(scenario, train, passages)
    trace = Trace()
    for passage in passages:
        trace.faults += ((passage.start, it) for it in _faults_on_the_way(layout, train, passage))
    for index, (stop, passage) in enumerate(zip(train.stops, called, strict=True)):
        runs_out = passage is passages[-1] and not terminates
        arrival = passage.start if runs_out or not index else passage.at_far_end
        platform = layout.segment_named[passage.segment].platform
        due = stop.arrival if index else None
        trace.calls.append(Call(stop.at, passage.segment, platform, arrival, passage.end, due))
        faults = _faults_at_stop(layout, train, stop, passage, passage is passages[-1])
        trace.faults += ((passage.end, fault) for fault in faults)
    trace.blockings += _blockings(layout, train, passages)
    return trace


def _passages(layout: Layout, steps: Sequence[Step]) -> list[_Passage]:
    if (segment := layout.segment_named.get(steps[0].element)) is None:
        raise OffTrackError(f"starts on {steps[0].element}, which is no segment")
    length = millimetres(segment.length)
    first = _Passage(0, segment.name, steps[0].start, steps[0].end, length, segment.speed_limit)
    first.can_wait = True
    passages, signal = [first], None
    for index, step in enumerate(steps[1:], start=1):
        last = passages[-1]
        if step.element in layout.signal_named and signal is None and index + 1 < len(steps):
            signal, last.end, last.can_wait = step.element, step.end, True
            continue
        course, place = _place_on_route(layout, last, signal, step)
        length, limit = course.lengths[place], course.limits[place]
        passages.append(
            _Passage(index, step.element, step.start, step.end, length, limit, course, place)
        )
        signal = None
    if len(passages) < 2:
        raise OffTrackError("does not move")
    return passages


def _place_on_route(
    layout: Layout, last: _Passage, signal: str | None, step: Step
) -> tuple[Course, int]:
    """Also notes whether the train changes route or direction on the segment before."""
    if (course := layout.courses.get(step.route)) is None:
        raise OffTrackError(f"takes {step.route}, which is no route of the layout")

    def leads_here(place: int) -> bool:
        joined = course.segments[place : place + 2] == (last.segment, step.element)
        return joined and course.signals[place] == signal

    if course is last.course and leads_here(last.place):
        return course, last.place + 1
    place = next(filter(leads_here, range(len(course.segments) - 1)), None)
    if place is None:
        by = f" past {signal}" if signal else ""
        raise OffTrackError(
            f"goes from {last.segment}{by} to {step.element}, which {step.route} does not"
        )
    if last.course is not None:
        came_from = last.course.segments[last.place - 1]
        joins = place == 0 and last.place == len(last.course.segments) - 1
        if not joins and step.element != came_from and place:
            raise OffTrackError(f"changes to {step.route} on {last.segment}, in the middle of it")
        last.can_wait = True
        last.reverses = (
            not joins or step.element == came_from or last.course.signals[-1] not in (None, signal)
        )
    return course, place + 1


def _find_stops(
    layout: Layout, train: Train, plan: TrainPlan, passages: Sequence[_Passage]
) -> Iterator[_Passage]:
    """Each stop is on the first segment that belongs to it, unless the plan names another."""
    stated = [call.segment for call in plan.calls] if len(plan.calls) == len(train.stops) else None
    after, last = 0, len(passages) - 1
    for index, stop in enumerate(train.stops):
        is_end = index in (0, len(train.stops) - 1)
        candidates = [last if index else 0] if is_end else range(after + 1, last)
        for after in candidates:
            segment = passages[after].segment
            if segment in layout.places[stop.at] and (
                is_end or not stated or stated[index] == segment
            ):
                yield passages[after]
                break
        else:
            raise OffTrackError(f"does not {'call' if index else 'start'} at {stop.at}")


def _set_running_times(scenario: Scenario, train: Train, passages: Sequence[_Passage]) -> None:
    run: list[_Passage] = []
    for before, passage in zip([None, *passages], passages, strict=False):
        if before is None and passage.stops:
            continue
        passage.steady = train.running_time(passage.segment, passage.length, passage.limit)
        passage.running = passage.steady
        passage.running += train.starting_loss(passage.limit) if before and before.stops else 0
        passage.running += train.braking_loss(passage.limit) if passage.stops else 0
        run.append(passage)
        if passage.can_wait or passage.stops or passage is passages[-1]:
            if scenario.traffic.restrictions:
                _slow_down(scenario, run)
            run = []


def _slow_down(scenario: Scenario, run: Sequence[_Passage]) -> None:
    unhindered = accumulate([passage.running for passage in run], initial=run[0].start)
    for passage, (enters, leaves) in zip(run, pairwise(unhindered), strict=True):
        for restriction in scenario.traffic.restrictions.get(passage.segment, ()):
            if restriction.start < leaves and (restriction.end is None or enters < restriction.end):
                more = max(0, time_at(restriction.speed, passage.length) - passage.steady)
                passage.steady += more
                passage.running += more


def _faults_on_the_way(layout: Layout, train: Train, passage: _Passage) -> Iterator[str]:
    taken = passage.end - passage.start
    may_stand = passage.can_wait or passage.stops
    if taken < passage.running or (taken > passage.running and not may_stand):
        waiting = " and allows no waiting" if taken > passage.running else ""
        yield f"is on {passage.segment} for {taken} s, which takes {passage.running} s{waiting}"
    if passage.reverses and not passage.stops:
        yield f"reverses on {passage.segment}, where it has no stop"
    if passage.reverses and train.length > layout.segment_named[passage.segment].length:
        yield f"reverses on {passage.segment}, which is shorter than it"


def _faults_at_stop(
    layout: Layout, train: Train, stop: Stop, passage: _Passage, is_last: bool
) -> Iterator[str]:
    if stop.passes:
        return
    if (stood := passage.end - passage.at_far_end) < (stop.dwell or 0):
        needed = format_duration(stop.dwell or 0)
        yield f"stops at {stop.at} for {format_duration(max(0, stood))}, and must for {needed}"
    if not is_last and passage.end < (stop.departure or 0):
        published = format_time(stop.departure or 0)
        yield f"leaves {stop.at} at {format_time(passage.end)}, before {published}"
    if stop.reverse and passage.course and not is_last and not passage.reverses:
        yield f"does not reverse at {stop.at}"
    track = layout.segment_named[passage.segment]
    if track.platform is not None and train.length > track.usable_length:
        yield f"is too long for platform {track.platform} at {stop.at}"
    has_platforms = any(layout.segment_named[name].platform for name in layout.places[stop.at])
    if has_platforms and track.platform is None and train.category is not Category.FREIGHT:
        yield f"stops at {stop.at} on {track.name}, which has no platform"
    if stop.present and stop.platform not in (None, track.platform):
        yield f"does not start from platform {stop.platform}, where it stands"


def _blockings(layout: Layout, train: Train, passages: Sequence[_Passage]) -> Iterator[Blocking]:
    setting, release = layout.route_setting_time, layout.route_release_time
    far_ends = list(accumulate(passage.length for passage in passages))
    # The segments that are reserved ahead: since when, and with which step.
    ahead: dict[str, tuple[int, int]] = {}

    def give_up(time: int) -> Iterator[Blocking]:
        for name, (since, step) in ahead.items():
            yield Blocking(name, since - setting, time + release, train.id, step)
        ahead.clear()

    for index, passage in enumerate(passages):
        course = passage.course
        if course and (passage.segment not in ahead or passages[index - 1].reverses):
            yield from give_up(passage.start)
            ahead |= dict.fromkeys(
                _block(layout, course, passage.place), (passage.start, passage.step)
            )
        since, step = ahead.pop(passage.segment, (passage.start, passage.step))
        behind = millimetres(train.length) + (course.kept_for[passage.place] if course else 0)
        cleared = _tail_clears(passages, far_ends, index, far_ends[index] + behind)
        is_sudden = not setting + release and cleared == passage.end and passage is not passages[-1]
        freed_with = passages[index + 1].step if is_sudden else None
        yield Blocking(
            passage.segment, since - setting, cleared + release, train.id, step, freed_with
        )
    yield from give_up(passages[-1].end)


def _block(layout: Layout, course: Course, place: int) -> Iterator[str]:
    """The segments from this one up to the next signal."""
    for at in range(place, len(course.segments)):
        if layout.reserves_destination or at < len(course.segments) - 1:
            yield course.segments[at]
        if course.signals[at]:
            return


def _tail_clears(
    passages: Sequence[_Passage], far_ends: Sequence[int], index: int, position: int
) -> int:
    """When the head has left a passage and has come as far as `position`."""
    last = passages[-1]
    if position > far_ends[-1] or passages[index] is last:
        beyond = 0 if last.stops else position - far_ends[-1]
        return last.end - (-beyond * last.steady // last.length)
    on = bisect_left(far_ends, position)
    if on == index and (passages[on].can_wait or passages[on].stops):
        on += 1
    passage = passages[on]
    return passage.at_far_end - (far_ends[on] - position) * passage.steady // passage.length
