"""Checks a schedule by playing it through once. It shares no logic with any solver."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from rerail.core.problem import Closure, FixedOrder, FixedPath, Operation, Problem
from rerail.core.schedule import Event, Schedule


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule. `rule` is a short key for programs; `message` is for people."""

    rule: str
    message: str
    trains: tuple[int, ...] = ()
    resource: str | None = None
    time: int | None = None


def violations(
    problem: Problem,
    schedule: Schedule,
    *,
    clock: Callable[[int], str] = lambda time: f"time {time}",
    describe: Callable[[int, int], str] = lambda _, operation: f"operation {operation}",
) -> list[Violation]:
    """All that is wrong with a schedule; nothing if it is valid.

    `clock` and `describe` spell a time and a train's operation in the messages.
    """
    return list(_Replay(problem, clock, describe).check(schedule))


class _Replay:
    def __init__(
        self, problem: Problem, clock: Callable[[int], str], describe: Callable[[int, int], str]
    ) -> None:
        self.problem = problem
        self.clock = clock
        self.describe = describe
        self.current: dict[int, Event] = {}
        # For each operation that took place: its position in the list, and its time.
        self.started: dict[tuple[int, int], tuple[int, int]] = {}
        self.holders: dict[str, set[int]] = defaultdict(set)
        self.releasing: dict[str, dict[int, int]] = defaultdict(dict)
        self.closures: dict[str, list[Closure]] = defaultdict(list)
        for closure in problem.closures:
            self.closures[closure.resource].append(closure)

    def check(self, schedule: Schedule) -> Iterator[Violation]:
        trains = self.problem.trains
        now = 0
        for position, event in enumerate(schedule.events):
            time, train, index = event
            if not (0 <= train < len(trains) and 0 <= index < len(trains[train])):
                message = f"event {position} names operation {index} of train {train}"
                yield Violation("unknown", f"{message}, which the problem does not have")
                continue
            if time < now:
                yield self.fault("order", event, f"but is listed after {self.clock(now)}")
            now = max(now, time)
            yield from self.leave(event)
            yield from self.enter(event, trains[train][index])
            self.current[train] = event
            self.started[train, index] = position, time
        yield from self.check_exits()
        yield from self.check_links()
        yield from self.check_fixed()

    def fault(self, rule: str, event: Event, what: str) -> Violation:
        time, train, index = event
        start = f"{self.train(train)} starts {self.describe(train, index)} at {self.clock(time)}"
        return Violation(rule, f"{start}, {what}", (train,), time=time)

    def train(self, train: int) -> str:
        return f"train {self.problem.name(train)}"

    def leave(self, event: Event) -> Iterator[Violation]:
        time, train, index = event
        last = self.current.get(train)
        if last is None:
            if index != 0:
                yield self.fault("path", event, "but has not entered yet")
            return
        operation = self.problem.trains[train][last.operation]
        if index not in operation.successors:
            before = self.describe(train, last.operation)
            yield self.fault("path", event, f"which cannot follow {before}")
        taken, needed = time - last.time, operation.min_duration
        if taken < needed or (operation.rigid and taken > needed):
            spent = f"after {taken} s on {self.describe(train, last.operation)}"
            if taken < needed:
                yield self.fault("duration", event, f"{spent}, which takes {needed} s")
            else:
                what = f"{spent}, which takes {needed} s and allows no waiting"
                yield self.fault("rigid", event, what)
        for use in operation.resources:
            self.holders[use.resource].discard(train)
            free = time + use.release_time
            if free > time:
                releasing = self.releasing[use.resource]
                releasing[train] = max(free, releasing.get(train, 0))
            if use.resource in self.closures:
                yield from self.check_closures(last, use.resource, free)

    def enter(self, event: Event, operation: Operation) -> Iterator[Violation]:
        time, train, _ = event
        if time < operation.start_lb:
            yield self.fault(
                "window", event, f"but may not before {self.clock(operation.start_lb)}"
            )
        if operation.start_ub is not None and time > operation.start_ub:
            yield self.fault("window", event, f"but may not after {self.clock(operation.start_ub)}")
        for use in operation.resources:
            holders = self.holders[use.resource]
            for other in holders:
                if other != train:
                    yield self.clash(event, use.resource, other, "holds it")
            holders.add(train)
            if releasing := self.releasing.get(use.resource):
                for other, free in list(releasing.items()):
                    if free <= time:
                        del releasing[other]
                    elif other != train and other not in holders:
                        what = f"keeps it until {self.clock(free)}"
                        yield self.clash(event, use.resource, other, what)

    def clash(self, event: Event, resource: str, other: int, what: str) -> Violation:
        time, train, _ = event
        taking = f"{self.train(train)} takes {resource} at {self.clock(time)}"
        message = f"{taking}, while {self.train(other)} {what}"
        return Violation("conflict", message, (other, train), resource, time)

    def check_closures(self, taking: Event, resource: str, free: float) -> Iterator[Violation]:
        for closure in self.closures.get(resource, ()):
            if taking.time < closure.end and free > closure.start:
                time = max(taking.time, closure.start)
                message = (
                    f"{self.train(taking.train)} holds {resource} at {self.clock(time)}, while it"
                    f" is closed from {self.clock(closure.start)} to {self.clock(closure.end)}"
                )
                yield Violation("closure", message, (taking.train,), resource, time)

    def check_exits(self) -> Iterator[Violation]:
        for train, operations in enumerate(self.problem.trains):
            last = self.current.get(train)
            if last is None or last.operation != len(operations) - 1:
                yield Violation("path", f"{self.train(train)} does not reach its exit", (train,))
                continue
            for use in operations[-1].resources:
                yield from self.check_closures(last, use.resource, float("inf"))

    def check_links(self) -> Iterator[Violation]:
        for link in self.problem.links:
            first = self.started.get((link.first_train, link.first_operation))
            second = self.started.get((link.second_train, link.second_operation))
            if first is None or second is None:
                continue
            if second[0] < first[0] or second[1] < first[1] + link.lag:
                lag = f"at least {link.lag} s " if link.lag else ""
                event = Event(second[1], link.second_train, link.second_operation)
                leader = (
                    f"{self.train(link.first_train)} starts"
                    f" {self.describe(link.first_train, link.first_operation)}"
                    f" ({self.clock(first[1])})"
                )
                message = self.fault("link", event, f"but must do so {lag}after {leader}").message
                trains = link.first_train, link.second_train
                yield Violation("link", message, trains, time=event.time)

    def check_fixed(self) -> Iterator[Violation]:
        for fixed in self.problem.fixed:
            if isinstance(fixed, FixedOrder):
                yield from self.check_fixed_order(fixed)
                continue
            train = fixed.train
            for index in fixed.operations if isinstance(fixed, FixedPath) else [fixed.operation]:
                start = self.started.get((train, index))
                if start is None:
                    message = f"{self.train(train)} avoids {self.describe(train, index)}"
                    yield Violation("fixed", f"{message}, which is fixed", (train,))
                elif not isinstance(fixed, FixedPath) and start[1] != fixed.time:
                    what = f"but that is fixed for {self.clock(fixed.time)}"
                    yield self.fault("fixed", Event(start[1], train, index), what)

    def check_fixed_order(self, fixed: FixedOrder) -> Iterator[Violation]:
        trains = fixed.first_train, fixed.second_train
        first, second = (self.uses_of(train, fixed.resource) for train in trains)
        if first and second and min(second) < max(first):
            time = min(second)[1]
            message = (
                f"{self.train(trains[1])} takes {fixed.resource} at {self.clock(time)},"
                f" but {self.train(trains[0])} is fixed to go first"
            )
            yield Violation("fixed", message, trains, fixed.resource, time)

    def uses_of(self, train: int, resource: str) -> list[tuple[int, int]]:
        return [
            self.started[train, index]
            for index, operation in enumerate(self.problem.trains[train])
            if (train, index) in self.started
            and any(use.resource == resource for use in operation.resources)
        ]
