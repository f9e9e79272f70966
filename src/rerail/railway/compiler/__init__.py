"""Scenario to Problem: every railway rule is written here once, for all solvers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, product

from rerail.core import Closure, DelayCost, Link, Problem
from rerail.core.validation import MAX_OPERATIONS
from rerail.railway.compiler.blocking import BlockingJourney
from rerail.railway.compiler.journey import Journey
from rerail.railway.compiler.routing import Routing, route_working
from rerail.railway.compiler.stepwise import StepwiseJourney
from rerail.railway.record import check_count
from rerail.railway.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Compiled:
    """A train of the problem is a working: all the trains that one set of stock runs."""

    scenario: Scenario
    problem: Problem
    journeys: Sequence[Journey]


def compile_scenario(scenario: Scenario) -> Compiled:
    traffic = scenario.traffic
    journeys: Sequence[Journey]
    if scenario.layout.model == "metric":
        transfers = defaultdict(list)
        for transfer in traffic.transfers:
            transfers[transfer.connection.departing, transfer.departure].append(transfer.connection)
        journeys = [BlockingJourney(scenario, each, transfers) for each in route_trains(scenario)]
    else:
        journeys = [StepwiseJourney(scenario, train) for train in traffic.trains.values()]
    problem = Problem(
        trains=[journey.operations for journey in journeys],
        costs=list(_costs(scenario, journeys)),
        links=[*_entry_order(scenario, journeys), *_connections(scenario, journeys)],
        closures=list(_closures(scenario)),
        levels=traffic.levels,
        names=["+".join(train.id for train in working) for working in traffic.workings],
    )
    return Compiled(scenario, problem, journeys)


def route_trains(scenario: Scenario) -> list[Routing]:
    """Raises an `InputError` if a train has no way from one of its stops to the next."""
    routings: list[Routing] = []
    operations = 0
    for working in scenario.traffic.workings if scenario.layout.model == "metric" else ():
        routings.append(route_working(scenario, working))
        operations += 2 * len(routings[-1].edges)
        check_count(operations, "operations", MAX_OPERATIONS)
    return routings


def _costs(scenario: Scenario, journeys: Sequence[Journey]) -> Iterator[DelayCost]:
    traffic = scenario.traffic
    ranks = {name: traffic.level_and_weight(train) for name, train in traffic.trains.items()}
    for index, journey in enumerate(journeys):
        for train, operation, due, penalty in journey.charges:
            level, weight = ranks[train]
            if due is None:
                yield DelayCost(index, operation, 0, 0, weight * penalty, level)
            else:
                yield DelayCost(index, operation, max(0, due), weight, weight * max(0, -due), level)


def _entry_order(scenario: Scenario, journeys: Sequence[Journey]) -> Iterator[Link]:
    """Trains enter a segment in order of arrival. Those that arrive together are free to choose."""

    def arrival(index: int) -> int:
        return scenario.traffic.workings[index][0].stops[0].arrival or 0

    queues = defaultdict(list)
    for index in sorted(range(len(journeys)), key=arrival) if scenario.entry_order else ():
        if journeys[index].entries:
            queues[scenario.traffic.workings[index][0].stops[0].at].append(index)
    for queue in queues.values():
        for earlier, later in pairwise(list(group) for _, group in groupby(queue, arrival)):
            for first, second in product(earlier, later):
                for one, other in product(journeys[first].entries, journeys[second].entries):
                    # The order is strict, and the segment sees to that unless it takes no time.
                    lag = 0 if journeys[first].operations[one].min_duration else 1
                    yield Link(first, one, second, other, lag)


def _connections(scenario: Scenario, journeys: Sequence[Journey]) -> Iterator[Link]:
    workings = scenario.traffic.workings
    index_of = {train.id: index for index, working in enumerate(workings) for train in working}
    for transfer in scenario.traffic.transfers:
        connection = transfer.connection
        feeder, onward = index_of[connection.arriving], index_of[connection.departing]
        for operation, offset in journeys[feeder].arrivals[connection.arriving, transfer.arrival]:
            for waiting in journeys[onward].keeping[connection]:
                yield Link(feeder, operation, onward, waiting, offset + connection.time)


def _closures(scenario: Scenario) -> Iterator[Closure]:
    # Every hold is shifted by the setting time (see `timing`), so closures are too.
    shift = scenario.layout.route_setting_time if scenario.layout.model == "metric" else 0
    for segment, closures in scenario.traffic.closures.items():
        for closure in closures:
            yield Closure(segment, closure.start + shift, closure.end + shift)
