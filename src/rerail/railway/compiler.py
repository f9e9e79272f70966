"""Scenario to Problem: every railway rule is written here once, for all solvers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise, product

from rerail.core import DelayCost, Link, Operation, Problem, Use
from rerail.railway.layout import Route, RouteStep, Signal
from rerail.railway.scenario import Category, Rules, Scenario, Train


@dataclass(frozen=True, slots=True)
class Journey:
    """What a train's operations stand for.

    `elements` has the segment or signal of each. Those with none take no time.
    """

    operations: Sequence[Operation]
    elements: Sequence[str | None]
    paths: Mapping[str, tuple[int, ...]]

    @property
    def destination(self) -> int:
        return len(self.operations) - 2


@dataclass(frozen=True, slots=True)
class Compiled:
    scenario: Scenario
    problem: Problem
    journeys: Sequence[Journey]


def compile_scenario(scenario: Scenario) -> Compiled:
    journeys = [_journey(scenario, train) for train in scenario.trains]
    problem = Problem(
        trains=[journey.operations for journey in journeys],
        costs=list(_delay_costs(scenario, journeys)),
        links=list(_entry_order(scenario, journeys)) if scenario.entry_order else (),
        levels=len(Category) if scenario.has_categories else 1,
        names=[train.id for train in scenario.trains],
    )
    return Compiled(scenario, problem, journeys)


@dataclass(frozen=True, slots=True)
class _Activity:
    element: str | None
    holds: tuple[str, ...]
    duration: int = 0
    earliest: int = 0
    rigid: bool = True


@dataclass(slots=True)
class _Node:
    activity: _Activity
    successors: dict[_Activity, int] = field(default_factory=dict)


def _journey(scenario: Scenario, train: Train) -> Journey:
    """The routes share their operations up to where they part, and at the destination."""
    routes = scenario.layout.routes_of(train.itinerary)
    activities = {route.name: list(_activities(scenario, train, route)) for route in routes}
    entry, *_, destination = activities[routes[0].name]
    nodes = [_Node(entry)]
    paths = {}
    for name, on_route in activities.items():
        path = [0]
        for activity in on_route[1:-1]:
            path.append(nodes[path[-1]].successors.setdefault(activity, len(nodes)))
            if path[-1] == len(nodes):
                nodes.append(_Node(activity))
        paths[name] = path
    last = len(nodes)
    for path in paths.values():
        nodes[path[-1]].successors[destination] = last
    gone = _Activity(None, (), rigid=False)
    nodes += [_Node(destination, {gone: last + 1}), _Node(gone)]
    return Journey(
        operations=[_operation(node) for node in nodes],
        elements=[node.activity.element for node in nodes],
        paths={name: (*path, last, last + 1) for name, path in paths.items()},
    )


def _activities(scenario: Scenario, train: Train, route: Route) -> Iterator[_Activity]:
    layout = scenario.layout
    before: RouteStep | None = None
    for index, step in enumerate(route.steps):
        at_signal = isinstance(layout.elements[step.element], Signal)
        earliest = {0: train.arrival, 2: train.earliest_start}.get(index, 0)
        holds = step.reserved
        if before and scenario.rules is Rules.PHYSICAL and at_signal:
            holds = tuple(dict.fromkeys((*holds, before.element)))
        if before and scenario.rules is Rules.PUBLISHED:
            # Letting go of the old track before taking the new lets two trains exchange places.
            kept = tuple(name for name in before.reserved if name in holds)
            if len(kept) < min(len(holds), len(before.reserved)):
                yield _Activity(None, kept, earliest=earliest)
        duration = layout.least_time(step.element, train.speed)
        yield _Activity(step.element, holds, duration, earliest, rigid=not at_signal)
        before = step


def _operation(node: _Node) -> Operation:
    return Operation(
        min_duration=node.activity.duration,
        successors=tuple(node.successors.values()),
        resources=tuple(map(Use, node.activity.holds)),
        start_lb=node.activity.earliest,
        rigid=node.activity.rigid,
    )


def _delay_costs(scenario: Scenario, journeys: Sequence[Journey]) -> Iterator[DelayCost]:
    has_categories = scenario.has_categories
    for index, (train, journey) in enumerate(zip(scenario.trains, journeys, strict=True)):
        weight, level = 1, 0
        if has_categories:
            category = train.category or Category.PASSENGER
            level = list(Category).index(category)
            weight = train.passengers if category.counts_passengers else 1
        yield DelayCost(index, journey.destination, train.due, coeff=weight, level=level)


def _entry_order(scenario: Scenario, journeys: Sequence[Journey]) -> Iterator[Link]:
    """Trains enter a segment in order of arrival. Those that arrive together are free to choose."""

    def arrival(train: int) -> int:
        return scenario.trains[train].arrival

    queues = defaultdict(list)
    for train in sorted(range(len(journeys)), key=arrival):
        queues[journeys[train].elements[0]].append(train)
    for queue in queues.values():
        for earlier, later in pairwise(list(group) for _, group in groupby(queue, arrival)):
            for first, second in product(earlier, later):
                # The order is strict, and the segment sees to that unless it takes no time.
                lag = 0 if journeys[first].operations[0].min_duration else 1
                yield Link(first, 0, second, 0, lag)
