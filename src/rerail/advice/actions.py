"""Where a plan differs from what would happen anyway, said as things to do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from rerail.advice.situation import Situation
from rerail.core import Event, Objective, Schedule
from rerail.core.errors import listed
from rerail.core.waits import Wait, waits
from rerail.railway import Hold
from rerail.railway.clock import format_time
from rerail.railway.pins import ConnectionPin, OrderPin, Pin, RoutePin
from rerail.railway.translation import train_plans

_TRACK_AROUND = 3


@dataclass(frozen=True, slots=True)
class Action:
    """Something to do by `time`.

    `saves` is what the best plan found with the opposite choice costs more, on each level. It is
    `None` if that was not tried, or if the action is `forced`: there is no plan without it.
    """

    kind: Literal["order", "route", "connection"]
    text: str
    trains: tuple[str, ...]
    time: int
    saves: Objective | None = None
    forced: bool = False


@dataclass(frozen=True, slots=True)
class Choice:
    """An action with the pins that take it, and those that do the opposite."""

    action: Action
    pins: tuple[Pin, ...]
    opposite: tuple[Pin, ...]


def choices(situation: Situation, plan: Schedule, anyway: Schedule) -> list[Choice]:
    """In time order: one for each hold, for each train that is rerouted, for each connection."""
    new, old = _Reading(situation, plan), _Reading(situation, anyway)
    return sorted([*_orders(new, old), *_routes(new, old), *_connections(new, old)], key=_time)


def _time(choice: Choice) -> int:
    return choice.action.time


class _Reading:
    """One schedule, in the names of its trains."""

    def __init__(self, situation: Situation, schedule: Schedule) -> None:
        self.situation = situation
        self.runs = situation.runs(schedule)
        compiled = situation.compiled
        self._segments = compiled.scenario.layout.segment_named if compiled else {}
        self._waits = waits(situation.problem, schedule)
        # When each train first takes each resource, and the place of that in the schedule.
        self.taken: dict[tuple[str, str], tuple[int, int]] = {}
        for place, event in enumerate(schedule.events):
            for resource in self.resources([event]):
                self.taken.setdefault((self.name(event), resource), (event.time, place))

    def name(self, event: Event) -> str:
        return self.situation.train_of(event.train, event.operation)

    def resources(self, events: Sequence[Event]) -> dict[str, None]:
        trains = self.situation.problem.trains
        return {use.resource: None for _, t, at in events for use in trains[t][at].resources}

    def meetings(self) -> Iterator[tuple[str, str, str, Wait]]:
        """Who waits for whom, and for what, from now on."""
        situation = self.situation
        for working, own in enumerate(self._waits):
            settled = {event.operation for event in situation.past.runs.get(working, ())}
            for wait in own:
                if wait.blocker is not None and wait.resource and wait.operation not in settled:
                    blocker = situation.train_of(wait.blocker, wait.blocking_operation)
                    yield situation.train_of(working, wait.operation), blocker, wait.resource, wait

    def goes_before(self, one: str, other: str, resource: str) -> bool | None:
        mine, theirs = self.taken.get((one, resource)), self.taken.get((other, resource))
        return mine < theirs if mine and theirs else None

    @cached_property
    def _holds(self) -> dict[str, Sequence[Hold]]:
        compiled = self.situation.compiled
        plans = train_plans(compiled, self.runs, self._waits) if compiled else ()
        return {plan.id: plan.holds for plan in plans}

    def place(self, train: str, wait: Wait) -> str:
        hold = next((it for it in self._holds.get(train, ()) if it.end >= wait.until), None)
        if hold is None:
            return f"before {wait.resource}"
        return f"at {hold.at}" if hold.at else "outside"

    def landmark(self, names: Sequence[str]) -> str | None:
        """The track by which people would know a way: one in a station, if there is any."""
        segments = [self._segments[name] for name in names if name in self._segments]
        best = max(segments, key=lambda segment: segment.station is not None, default=None)
        return best.name if best else next(iter(names), None)

    def way(self, via: str | None, instead: str | None) -> str:
        if via is None or instead is None:
            return f"via {via}" if via else f"by the way that avoids {instead}"
        new, old = self._segments.get(via), self._segments.get(instead)
        if new and old and new.platform and old.platform and new.station == old.station:
            return f"via platform {new.platform} at {new.station} instead of {old.platform}"
        return f"via {via} instead of {instead}"

    def title(self, train: str) -> str:
        return train if self.situation.compiled else f"train {train}"

    def clock(self, time: int) -> str:
        return format_time(time) if self.situation.compiled else f"time {time}"


@dataclass(slots=True)
class _Yielding:
    """A train lets others go first. With no `until` it need not wait for them."""

    train: str
    place: str
    until: int | None
    time: int
    pins: list[OrderPin]


def _orders(new: _Reading, old: _Reading) -> Iterator[Choice]:
    found: list[_Yielding] = []
    pairs = set()
    for each in (*_holds(new, old), *_releases(new, old)):
        [pin] = each.pins
        if (pin.first, pin.second) in pairs:
            continue
        pairs.add((pin.first, pin.second))
        passing = new.taken[pin.first, pin.at][0]
        holds = (it for it in found if it.train == each.train and passing <= (it.until or -1))
        if each.until is None and (hold := next(holds, None)):
            hold.pins.append(pin)
            hold.time = min(hold.time, each.time)
        else:
            found.append(each)
    for each in found:
        pins = sorted(each.pins, key=lambda pin: new.taken[pin.first, pin.at])
        title, others = new.title(each.train), listed([new.title(pin.first) for pin in pins], 4)
        text = f"Let {others} go ahead of {title} over {pins[0].at} instead of waiting {each.place}"
        if each.until is not None:
            text = f"Hold {title} {each.place} until {new.clock(each.until)}"
            text += f" and let {others} pass first"
        action = Action("order", text, (each.train, *(pin.first for pin in pins)), each.time)
        opposite = (it for pin in pins for it in _opposites(new, old, pin))
        yield Choice(action, tuple(pins), tuple(opposite))


def _opposites(new: _Reading, old: _Reading, pin: OrderPin) -> Iterator[OrderPin]:
    """Also on the track around it, or another platform would let the same train go first."""
    first, second, time = pin.first, pin.second, new.taken[pin.first, pin.at][0]
    changed = [
        (abs(taken - time), resource)
        for (train, resource), (taken, _) in new.taken.items()
        if train == first
        and resource != pin.at
        and new.goes_before(first, second, resource)
        and old.goes_before(second, first, resource)
    ]
    for resource in (pin.at, *(resource for _, resource in sorted(changed)[:_TRACK_AROUND])):
        yield OrderPin(second, first, at=resource)


def _holds(new: _Reading, old: _Reading) -> Iterator[_Yielding]:
    for held, other, resource, wait in new.meetings():
        is_new = old.goes_before(held, other, resource)
        if is_new is None:
            is_new = wait.since < new.taken[other, resource][0]
        if is_new and new.goes_before(other, held, resource):
            anyway = old.taken.get((held, resource), (wait.since,))[0]
            # A train that stands already needs the word only when it would move on.
            now = new.situation.past.frontier
            time = min(wait.since, anyway) if wait.since >= now else max(now, anyway)
            pin = OrderPin(other, held, at=resource)
            yield _Yielding(held, new.place(held, wait), wait.until, time, [pin])


def _releases(new: _Reading, old: _Reading) -> Iterator[_Yielding]:
    for freed, other, resource, wait in old.meetings():
        if new.goes_before(freed, other, resource) and old.goes_before(other, freed, resource):
            time = min(new.taken[freed, resource][0], old.taken[other, resource][0])
            pin = OrderPin(freed, other, at=resource)
            yield _Yielding(other, old.place(freed, wait), None, time, [pin])


def _routes(new: _Reading, old: _Reading) -> Iterator[Choice]:
    detours = defaultdict(list)
    for run, usual in zip(new.runs, old.runs, strict=True):
        places = {event.operation: place for place, event in enumerate(usual)}
        common = [(at, places[it.operation]) for at, it in enumerate(run) if it.operation in places]
        for (start, old_start), (end, old_end) in pairwise(common):
            if end - start == old_end - old_start == 1:
                continue
            mine = new.resources(run[start : end + 1])
            theirs = old.resources(usual[old_start : old_end + 1])
            via = new.landmark([name for name in mine if name not in theirs])
            instead = new.landmark([name for name in theirs if name not in mine])
            if via or instead:
                time = min(run[start + 1].time, usual[old_start + 1].time)
                detours[new.name(run[start + 1])].append((time, via, instead))
    for train, own in detours.items():
        ways = [new.way(via, instead) for _, via, instead in own]
        more = f", and change its way in {len(ways) - 2} more places" if len(ways) > 3 else ""
        text = f"Send {new.title(train)} {', then '.join(ways[:2] if more else ways)}{more}"
        pins = (RoutePin(train, via=to, avoid=None if to else off) for _, to, off in own)
        opposite = (RoutePin(train, avoid=to, via=None if to else off) for _, to, off in own)
        yield Choice(Action("route", text, (train,), own[0][0]), tuple(pins), tuple(opposite))


def _connections(new: _Reading, old: _Reading) -> Iterator[Choice]:
    compiled = new.situation.compiled
    for working, journey in enumerate(compiled.journeys if compiled else ()):
        for tie, operations in journey.keeping.items():
            now, before = (
                [event.time for event in it.runs[working] if event.operation in operations]
                for it in (new, old)
            )
            if bool(now) == bool(before):
                continue
            text = f"Let {tie.departing} leave {tie.at} without the passengers from {tie.arriving}"
            if now:
                text = f"Hold {tie.departing} at {tie.at} for the passengers from {tie.arriving}"
            leaving = (old if now else new).runs[working]
            time = next(it.time for it in leaving if it.operation > min(operations))
            pin, opposite = (
                ConnectionPin(tie.arriving, tie.departing, keep=keep)
                for keep in (bool(now), not now)
            )
            yield Choice(
                Action("connection", text, (tie.departing, tie.arriving), time), (pin,), (opposite,)
            )
