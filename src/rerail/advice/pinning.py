"""Writes a dispatcher's pins into a problem."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import product

from msgspec import structs

from rerail.core import Link, Problem
from rerail.core.pruning import leading_to
from rerail.core.remainder import Past
from rerail.railway.compiler import Compiled
from rerail.railway.pins import ConnectionPin, HoldPin, OrderPin, Pin, RoutePin, trains_of


class Pinning:
    """Operations keep their numbers, so the result must be pruned before it is solved."""

    def __init__(self, problem: Problem, compiled: Compiled | None, past: Past) -> None:
        self._original = problem
        self._compiled = compiled
        self._past = past
        self._trains = list(problem.trains)
        self._links = list(problem.links)
        if compiled is None:
            self._working = {problem.name(train): train for train in range(len(problem.trains))}
        else:
            workings = enumerate(compiled.scenario.traffic.workings)
            self._working = {train.id: at for at, working in workings for train in working}

    @property
    def problem(self) -> Problem:
        return replace(self._original, trains=self._trains, links=self._links)

    def apply(self, pin: Pin) -> str | None:
        """Why the pin has no effect, if it is too late for it or it does not fit the train."""
        if not all(train in self._working for train in trains_of(pin)):
            return None
        if isinstance(pin, RoutePin):
            return self._route(pin)
        if isinstance(pin, OrderPin):
            return self._order(pin)
        return self._hold(pin) if isinstance(pin, HoldPin) else self._connection(pin)

    def _route(self, pin: RoutePin) -> str | None:
        working = self._working[pin.train]
        if pin.avoid is not None:
            if self._avoid(working, self._holding(pin.train, pin.avoid)):
                return None
            return f"train {pin.train} has no way left that avoids {pin.avoid}"
        assert pin.via is not None
        route = self._compiled and self._compiled.scenario.layout.route_named.get(pin.via)
        before = self._trains[working]
        for element in self._segments(route.path) if route else [pin.via]:
            if not self._visit(working, self._holding(pin.train, element)):
                self._trains[working] = before
                return f"train {pin.train} has no way left via {pin.via}"
        return None

    def _order(self, pin: OrderPin) -> str | None:
        first, second = self._working[pin.first], self._working[pin.second]
        if first == second:
            return f"trains {pin.first} and {pin.second} are run by the same stock"
        leading, following = self._holding(pin.first, pin.at), self._holding(pin.second, pin.at)
        if not (leading and following):
            return f"train {pin.second if leading else pin.first} does not run over {pin.at}"
        if following & self._done(second):
            return f"train {pin.second} has been given {pin.at} already"
        pairs = product(sorted(leading), sorted(following))
        self._links += [Link(first, one, second, other) for one, other in pairs]
        return None

    def _hold(self, pin: HoldPin) -> str | None:
        assert self._compiled is not None
        working = self._working[pin.train]
        journey, operations = self._compiled.journeys[working], list(self._trains[working])
        places = self._compiled.scenario.layout.waiting_places(pin.at)
        leaving = {
            successor
            for index, operation in enumerate(operations)
            if journey.waits_at(index) in places
            for successor in operation.successors
            if journey.train_of(successor) == pin.train
        }
        if not leaving:
            return f"train {pin.train} cannot wait at {pin.at}"
        if not self._can_reach(working, leaving - self._done(working)):
            return f"train {pin.train} is past {pin.at}, or its route from there is set"
        for index in leaving:
            earliest = max(operations[index].start_lb, pin.until)
            operations[index] = structs.replace(operations[index], start_lb=earliest)
        self._trains[working] = operations
        return None

    def _connection(self, pin: ConnectionPin) -> str | None:
        assert self._compiled is not None
        working = self._working[pin.departing]
        keeping = {
            operation
            for tie, operations in self._compiled.journeys[working].keeping.items()
            if (tie.arriving, tie.departing) == (pin.arriving, pin.departing)
            for operation in operations
        }
        if keeping and (self._visit if pin.keep else self._avoid)(working, keeping):
            return None
        return f"there is no connection from {pin.arriving} to {pin.departing} left to decide on"

    def _segments(self, path: Iterable[str]) -> list[str]:
        assert self._compiled is not None
        return [name for name in path if name in self._compiled.scenario.layout.segment_named]

    def _holding(self, train: str, resource: str) -> set[int]:
        working = self._working[train]
        return {
            index
            for index, operation in enumerate(self._trains[working])
            if any(use.resource == resource for use in operation.resources)
            and (not self._compiled or self._compiled.journeys[working].train_of(index) == train)
        }

    def _done(self, working: int) -> set[int]:
        return {event.operation for event in self._past.runs.get(working, ())}

    def _can_reach(self, working: int, targets: set[int]) -> bool:
        return max(self._done(working), default=0) in leading_to(self._trains[working], targets)

    def _visit(self, working: int, targets: set[int]) -> bool:
        if targets & self._done(working):
            return True
        on_the_way = leading_to(self._trains[working], targets)
        elsewhere = set(range(len(self._trains[working]))) - on_the_way
        is_open = self._can_reach(working, targets)
        return is_open and self._cut(working, on_the_way - targets, elsewhere)

    def _avoid(self, working: int, targets: set[int]) -> bool:
        if targets & (self._done(working) | {0}):
            return False
        return self._cut(working, range(len(self._trains[working])), targets)

    def _cut(self, working: int, sources: Collection[int], targets: set[int]) -> bool:
        """Removes the steps from `sources` to `targets`, unless that leaves the train no way."""
        before = self._trains[working]
        self._trains[working] = [
            structs.replace(it, successors=tuple(s for s in it.successors if s not in targets))
            if index in sources
            else it
            for index, it in enumerate(before)
        ]
        if self._can_reach(working, {len(before) - 1}):
            return True
        self._trains[working] = before
        return False
