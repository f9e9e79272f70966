"""Traces each train's delay to its causes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from rerail.core import Problem, Schedule
from rerail.core.waits import waits
from rerail.railway import Hold, Scenario, Train, TrainPlan
from rerail.railway.stops import completed
from rerail.railway.track import millimetres

Kind = Literal["late", "stock", "dwell", "train", "closure", "speed", "held", "running"]
_Reason = tuple[Kind, str, str | None]

_RUNNING: _Reason = "running", "needs longer than the timetable allows on this way", None


@dataclass(frozen=True, slots=True)
class Cause:
    """So many seconds of a train's delay. `train` is the one that passed them on, if any."""

    kind: Kind
    text: str
    seconds: int
    train: str | None = None


def causes_of_plan(scenario: Scenario, plans: Sequence[TrainPlan]) -> dict[str, list[Cause]]:
    """The causes of a train add up to its delay at all stops, and the greatest is first."""
    published = {train.id: train for train in scenario.trains}
    causes = {}
    for plan in plans:
        train = scenario.traffic.trains[plan.id]
        usual = completed(scenario.layout, published[plan.id]) if plan.id in published else train
        causes[plan.id] = _shares(plan, sorted(_losses(scenario, usual, train, plan), key=_when))
    return _with_roots(causes)


def causes_of_schedule(problem: Problem, schedule: Schedule) -> dict[str, list[Cause]]:
    """A bare problem has no timetable, so these are the seconds that each train waits."""
    causes = {}
    for train, own in enumerate(waits(problem, schedule)):
        seconds: Counter[_Reason] = Counter()
        for wait in own:
            reason: _Reason = "held", "waits", None
            if wait.blocker is not None:
                other = problem.name(wait.blocker)
                reason = "train", f"waits for train {other}", other
            elif wait.resource is not None:
                reason = "closure", f"waits while {wait.resource} is closed", None
            seconds[reason] += wait.until - wait.since
        causes[problem.name(train)] = _listed(seconds)
    return causes


def _when(loss: tuple[int, _Reason, int]) -> int:
    return loss[0]


def _losses(
    scenario: Scenario, usual: Train, train: Train, plan: TrainPlan
) -> Iterator[tuple[int, _Reason, int]]:
    """When, why and how long the train loses time."""
    for published, stop, call in zip(usual.stops, train.stops, plan.calls, strict=True):
        is_first = call is plan.calls[0]
        late = (stop.departure or 0) - (published.departure or 0) if published.departure else 0
        text = "starts late" if is_first else f"leaves {stop.at} late"
        yield call.arrival, ("late", text, None), late
        longer = (stop.dwell or 0) - (published.dwell or 0)
        yield call.arrival, ("dwell", f"stops longer at {stop.at}", None), longer
    if tie := scenario.traffic.turnarounds.get(train.id):
        ready = min([plan.calls[0].departure, *(hold.start for hold in plan.holds)])
        reason: _Reason = "stock", f"waits for its stock from {tie.arriving}", tie.arriving
        yield plan.calls[0].arrival, reason, ready - (train.stops[0].departure or 0)
    for hold in plan.holds:
        yield hold.end - 1, _reason_for(hold), hold.end - hold.start
    for step in plan.steps[1:]:
        for limit in scenario.traffic.restrictions.get(step.element, ())[:1]:
            segment = scenario.layout.segment_named[step.element]
            length = millimetres(segment.length)
            free = train.running_time(segment.name, length, segment.speed_limit)
            slow = min(train.running_time(segment.name, length, limit.speed), step.end - step.start)
            if limit.start < step.end and (limit.end is None or step.start < limit.end):
                yield step.start, ("speed", f"is slowed at {limit.at}", None), slow - free


def _reason_for(hold: Hold) -> _Reason:
    place = f"at {hold.at}" if hold.at else "outside"
    if hold.for_train is not None:
        return "train", f"waits {place} for {hold.for_train}", hold.for_train
    if hold.for_element is not None:
        return "closure", f"waits {place} while {hold.for_element} is closed", None
    return "held", f"is held up {place}", None


def _shares(plan: TrainPlan, losses: Sequence[tuple[int, _Reason, int]]) -> list[Cause]:
    """A train that makes up time is taken to make up its oldest losses first."""
    seconds: Counter[_Reason] = Counter()
    carried: list[tuple[_Reason, int]] = []
    for since, call in pairwise([None, *plan.calls[1:]]):
        assert call is not None
        start = -1 if since is None else since.arrival
        carried += [(why, lost) for at, why, lost in losses if start <= at < call.arrival]
        if call.due is None:
            continue
        left, remaining = call.delay, []
        for reason, lost in reversed(carried):
            if (share := min(left, lost)) > 0:
                remaining.append((reason, share))
                left -= share
        carried = [*reversed(remaining), *([(_RUNNING, left)] if left else [])]
        for reason, share in carried:
            seconds[reason] += share
    return _listed(seconds)


def _listed(seconds: Counter[_Reason]) -> list[Cause]:
    return [Cause(kind, text, lost, train) for (kind, text, train), lost in seconds.most_common()]


def _with_roots(causes: Mapping[str, list[Cause]]) -> dict[str, list[Cause]]:
    """Follows delay that is passed on, by each train's greatest cause, to where it began."""

    def traced(cause: Cause, seen: set[str]) -> Cause:
        train = cause.train
        while train is not None and train not in seen and causes.get(train):
            seen.add(train)
            root = causes[train][0]
            if root.kind in ("late", "dwell", "closure", "speed"):
                link = ", which" if train == cause.train else f", in the end because {train}"
                return Cause(
                    cause.kind, f"{cause.text}{link} {root.text}", cause.seconds, cause.train
                )
            train = root.train
        return cause

    return {name: [traced(cause, {name}) for cause in own] for name, own in causes.items()}
