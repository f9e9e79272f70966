"""A train in one of the published models: one operation for each segment and signal.

docs/published-models.md has the rules.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rerail.core import Event, Operation, Use
from rerail.railway.compiler.journey import Causes, Charge, Journey
from rerail.railway.plan import Hold, Step, TrainPlan
from rerail.railway.scenario import Rules, Scenario
from rerail.railway.ties import Connection
from rerail.railway.track import Route
from rerail.railway.train import Train


@dataclass(frozen=True, slots=True)
class _Activity:
    """One with no element takes no time."""

    element: str | None
    uses: tuple[Use, ...]
    duration: int = 0
    earliest: int = 0
    rigid: bool = True


@dataclass(slots=True)
class _Node:
    activity: _Activity
    successors: dict[_Activity, int] = field(default_factory=dict)


class StepwiseJourney(Journey):
    """The routes of an itinerary share their operations up to where they part."""

    def __init__(self, scenario: Scenario, train: Train) -> None:
        super().__init__()
        self._layout = scenario.layout
        self._is_published = scenario.rules is Rules.PUBLISHED
        self._train = train
        self._tail_time = self._minutes(train.length)
        origin = train.stops[0]
        self._nodes = [_Node(self._on_segment(origin.at, origin.arrival or 0))]
        # For each itinerary and route: its operations, without that of its destination.
        self._legs: list[dict[str, tuple[int, ...]]] = []
        for index in range(1, len(train.stops)):
            self._add_leg(index)
        self._last = len(self._nodes) - 1
        if self._nodes[-1].activity.element is not None:
            gone = _Activity(None, (), rigid=False)
            self._nodes[-1].successors[gone] = len(self._nodes)
            self._nodes.append(_Node(gone))
        self.entries = [0]
        self.operations = [
            Operation(
                it.duration, tuple(node.successors.values()), it.uses, it.earliest, None, it.rigid
            )
            for node in self._nodes
            for it in [node.activity]
        ]

    def train_of(self, operation: int) -> str:
        return self._train.id

    def reaches(self, operation: int) -> Sequence[tuple[str, int]]:
        element = self._nodes[operation].activity.element
        return [(element, 0)] if element and element in self._layout.segment_named else []

    def waits_at(self, operation: int) -> str | None:
        activity = self._nodes[operation].activity
        return None if activity.rigid else activity.element

    def plans(self, run: Sequence[Event], causes: Causes) -> list[TrainPlan]:
        visited = {event.operation for event in run}
        route_of: dict[int, str] = {}
        for leg in self._legs:
            route = next(name for name, path in leg.items() if visited.issuperset(path))
            route_of |= dict.fromkeys((*leg[route], self._last), route)
        steps: list[Step] = []
        holds = []
        ready = 0
        for event, later in pairwise(run):
            activity = self._nodes[event.operation].activity
            if event.time > (ready := max(ready, activity.earliest)):
                at = steps[-1].element if steps else None
                holds.append(Hold(at, ready, event.time, *causes.get(event.operation, ())))
            ready = event.time + activity.duration
            if activity.element is not None:
                steps.append(
                    Step(route_of[event.operation], activity.element, event.time, later.time)
                )
        return [TrainPlan(self._train.id, tuple(steps), tuple(holds))]

    def events(
        self, plans: Mapping[str, TrainPlan], broken: Collection[Connection]
    ) -> list[tuple[int, int]]:
        if self._train.id not in plans:
            return []
        steps = plans[self._train.id].steps
        events, done = [], 0

        def visit(operation: int) -> None:
            nonlocal done
            events.append((steps[done - 1].end if done else steps[0].start, operation))
            done += self._nodes[operation].activity.element is not None

        for leg in self._legs:
            for operation in leg[steps[done].route]:
                visit(operation)
        for operation in range(self._last, len(self._nodes)):
            visit(operation)
        return events

    def _add_leg(self, index: int) -> None:
        nodes, stop = self._nodes, self._train.stops[index]
        is_last = index == len(self._train.stops) - 1
        destination = self._on_segment(stop.at)
        if is_last and self._is_published and self._layout.model == "ottignies":
            destination = _Activity(None, (), rigid=False)
        start = len(nodes) - 1
        paths = {}
        for route in self._layout.routes_of(stop.itinerary or ""):
            path = [start]
            for activity in self._activities(route, index, destination):
                path.append(nodes[path[-1]].successors.setdefault(activity, len(nodes)))
                if path[-1] == len(nodes):
                    nodes.append(_Node(activity))
            paths[route.name] = tuple(path)
        for operations in paths.values():
            nodes[operations[-1]].successors[destination] = len(nodes)
        if stop.arrival is not None:
            self.charges.append(Charge(self._train.id, len(nodes), stop.arrival))
        nodes.append(_Node(destination))
        self._legs.append(paths)

    def _activities(self, route: Route, index: int, destination: _Activity) -> Iterator[_Activity]:
        """Those between the entry segment and the destination."""
        departure = self._train.stops[index - 1].departure or 0
        stop = self._train.stops[index]
        signals = [at for at, name in enumerate(route.path) if name in self._layout.signal_named]
        last = len(route.path) - 1
        for at in range(1, last + 1):
            element, before = route.path[at], route.reserves[at - 1]
            earliest = departure if signals and at == signals[0] + 1 else 0
            kept = tuple(Use(name) for name in before if name in route.reserves[at])
            # Letting go of the old track before taking the new lets two trains exchange places.
            exchanges = len(kept) < min(len(route.reserves[at]), len(before))
            if self._is_published and not self._tail_time and exchanges:
                yield _Activity(None, kept, earliest=earliest)
            elif at == last and earliest > (self._train.stops[0].arrival or 0):
                yield _Activity(None, self._standing_uses(route, at - 1), earliest=earliest)
            if at in signals:
                dwell = (stop.dwell or 0) if element == stop.platform else 0
                uses = self._standing_uses(route, at)
                yield _Activity(element, uses, 60 + dwell, earliest, rigid=False)
            elif at < last:
                yield self._on_segment(element, earliest, route.reserves[at])

    def _on_segment(self, name: str, earliest: int = 0, reserved: Sequence[str] = ()) -> _Activity:
        uses = tuple(
            Use(each, self._tail_time if each == name else 0) for each in reserved or [name]
        )
        return _Activity(
            name, uses, self._minutes(self._layout.segment_named[name].length), earliest
        )

    def _standing_uses(self, route: Route, at: int) -> tuple[Use, ...]:
        """At a signal a train holds the segments under it, each until its tail has left them."""
        releases = dict.fromkeys(route.reserves[at], 0) | {route.path[at]: self._tail_time}
        if not self._is_published:
            releases[route.path[at - 1]] = 0
        overhang = self._train.length
        for name in reversed(route.path[:at]):
            if overhang > 0 and name in self._layout.segment_named:
                releases[name] = self._minutes(overhang)
                overhang -= self._layout.segment_named[name].length
        return tuple(Use(name, release) for name, release in releases.items())

    def _minutes(self, length: float) -> int:
        return 60 * int(length // self._train.speed)
