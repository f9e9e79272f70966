"""What is to run once the disruptions are applied, with every name checked."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rerail.core import InputError
from rerail.core.errors import located, suggestion
from rerail.railway.disruptions import (
    Cancellation,
    Disruption,
    ExtraTrain,
    Late,
    LongerDwell,
    SpeedRestriction,
    TrackClosure,
)
from rerail.railway.layout import Layout
from rerail.railway.stops import completed, is_in_station
from rerail.railway.ties import Connection, Turnaround
from rerail.railway.train import Category, Train

_Path = tuple[str | int, ...]


@dataclass(frozen=True, slots=True)
class Transfer:
    """A connection, with the index of its stop in each train's list."""

    connection: Connection
    arrival: int
    departure: int


@dataclass(frozen=True, slots=True)
class Traffic:
    """Closures and restrictions are by segment, and turnarounds by their departing train."""

    trains: Mapping[str, Train]
    # The trains that one set of stock runs, in order. Each train is in one working.
    workings: Sequence[Sequence[Train]]
    turnarounds: Mapping[str, Turnaround]
    transfers: Sequence[Transfer]
    closures: Mapping[str, Sequence[TrackClosure]]
    restrictions: Mapping[str, Sequence[SpeedRestriction]]
    has_categories: bool
    # Where in the scenario each train stands, for messages.
    paths: Mapping[str, _Path]

    @property
    def levels(self) -> int:
        return len(Category) if self.has_categories else 1

    def level_and_weight(self, train: Train) -> tuple[int, int]:
        if not self.has_categories:
            return 0, 1
        category = train.category or Category.PASSENGER
        return list(Category).index(category), train.passengers if category.counts_passengers else 1


def resolve(
    layout: Layout,
    timetable: Sequence[Train],
    turnarounds: Sequence[Turnaround],
    connections: Sequence[Connection],
    disruptions: Sequence[Disruption],
) -> Traffic:
    trains, paths = _all_trains(layout, timetable, disruptions)
    closures: dict[str, list[TrackClosure]] = defaultdict(list)
    restrictions: dict[str, list[SpeedRestriction]] = defaultdict(list)
    cancelled = set()
    for index, disruption in enumerate(disruptions):
        with located(path=("disruptions", index)):
            if isinstance(disruption, Late | LongerDwell):
                trains[disruption.train] = _delayed(
                    layout, _train(trains, disruption.train), disruption
                )
            elif isinstance(disruption, Cancellation):
                cancelled.add(_train(trains, disruption.train).id)
            elif isinstance(disruption, TrackClosure):
                for segment in layout.segments_at(disruption.at, disruption.platform):
                    closures[segment.name].append(disruption)
            elif isinstance(disruption, SpeedRestriction):
                _need_metric(layout, "speed restrictions")
                for segment in layout.segments_at(disruption.at):
                    restrictions[segment.name].append(disruption)
    by_departing = _checked_turnarounds(layout, trains, turnarounds)
    by_departing = {name: tie for name, tie in by_departing.items() if _holds(tie, cancelled)}
    running = {name: train for name, train in trains.items() if name not in cancelled}
    workings = _workings(running, by_departing)
    stock = {train.id: index for index, working in enumerate(workings) for train in working}
    transfers = []
    for index, connection in enumerate(connections):
        with located(path=("connections", index)):
            transfer = _transfer(layout, trains, connection)
            if _holds(connection, cancelled):
                if stock[connection.arriving] == stock[connection.departing]:
                    cause = f"{connection} is between trains of the same stock"
                    raise InputError(cause, "Remove it: the passengers can stay on board.")
                transfers.append(transfer)
    has_categories = any(train.category is not None for train in trains.values())
    parts = by_departing, transfers, dict(closures), dict(restrictions)
    return Traffic(running, workings, *parts, has_categories, paths)


def _all_trains(
    layout: Layout, timetable: Sequence[Train], disruptions: Sequence[Disruption]
) -> tuple[dict[str, Train], dict[str, _Path]]:
    stated: list[tuple[_Path, Train]] = [(("trains", at), it) for at, it in enumerate(timetable)]
    stated += [
        (("disruptions", index, "train"), disruption.train)
        for index, disruption in enumerate(disruptions)
        if isinstance(disruption, ExtraTrain)
    ]
    trains, paths = {}, {}
    for path, train in stated:
        with located(path=path):
            if train.id in trains:
                raise InputError(f"train {train.id} is listed twice", "Remove one, or rename it.")
            trains[train.id], paths[train.id] = completed(layout, train), path
    return trains, paths


def _train(trains: Mapping[str, Train], name: str) -> Train:
    if name not in trains:
        raise InputError(f"there is no train {name}", suggestion(str(name), trains))
    return trains[name]


def _stop_index(train: Train, place: str, among: Sequence[int], verb: str) -> int:
    stops = {index: train.stops[index] for index in among if not train.stops[index].passes}
    for index, stop in stops.items():
        # In the published models a train dwells at a platform on its way to the stop.
        if place == stop.at or (stop.itinerary and place == stop.platform):
            return index
    places = [stop.at for stop in stops.values()]
    raise InputError(f"train {train.id} does not {verb} {place}", suggestion(place, places))


def _delayed(layout: Layout, train: Train, disruption: Late | LongerDwell) -> Train:
    stops = list(train.stops)
    if isinstance(disruption, LongerDwell):
        index = _stop_index(train, disruption.at, range(len(stops)), "stop at")
        if stops[index].platform is None:
            _need_metric(layout, "longer dwells away from a platform")
        stops[index] = replace(stops[index], dwell=(stops[index].dwell or 0) + disruption.by)
        return replace(train, stops=stops)
    index = _stop_index(train, disruption.at or stops[0].at, range(len(stops) - 1), "leave from")
    stop = stops[index]
    if stop.arrival is None:
        cause = f"train {train.id} has no published time at {stop.at} to be late against"
        raise InputError(cause, "Give the stop a departure, or make this a longer dwell.")
    departure = stop.arrival + (stop.dwell or 0) if stop.departure is None else stop.departure
    arrival = stop.arrival + (0 if index or stop.present else disruption.by)
    stops[index] = replace(stop, arrival=arrival, departure=departure + disruption.by)
    return replace(train, stops=stops)


def _checked_turnarounds(
    layout: Layout, trains: Mapping[str, Train], turnarounds: Sequence[Turnaround]
) -> dict[str, Turnaround]:
    by_departing: dict[str, Turnaround] = {}
    arriving = set()
    for index, tie in enumerate(turnarounds):
        with located(path=("turnarounds", index)):
            _need_metric(layout, "turnarounds")
            end, start = (
                _train(trains, tie.arriving).stops[-1],
                _train(trains, tie.departing).stops[0],
            )
            if end.at != start.at or not is_in_station(layout, end) or start.present:
                cause = f"train {tie.arriving} ends at {end.at}"
                cause += f", and {tie.departing} starts at {start.at}"
                raise InputError(
                    cause, "Stock turns round in one station, and is not 'present' yet."
                )
            if tie.departing in by_departing or tie.arriving in arriving:
                cause = f"train {tie.arriving} or {tie.departing} has this turnaround and another"
                raise InputError(cause, "Keep one: trains do not split or join.")
            by_departing[tie.departing] = tie
            arriving.add(tie.arriving)
    return by_departing


def _holds(tie: Turnaround | Connection, cancelled: set[str]) -> bool:
    return tie.arriving not in cancelled and tie.departing not in cancelled


def _workings(trains: Mapping[str, Train], ties: Mapping[str, Turnaround]) -> list[list[Train]]:
    following = {tie.arriving: tie.departing for tie in ties.values()}
    workings = [[train] for name, train in trains.items() if name not in ties]
    for working in workings:
        while working[-1].id in following:
            working.append(trains[following.pop(working[-1].id)])
    if following:
        cause = f"the turnarounds of train {next(iter(following))} lead back to itself"
        raise InputError(cause, "Remove one of them.", path=("turnarounds",))
    return workings


def _transfer(layout: Layout, trains: Mapping[str, Train], connection: Connection) -> Transfer:
    _need_metric(layout, "connections")
    feeder, onward = _train(trains, connection.arriving), _train(trains, connection.departing)
    return Transfer(
        connection,
        _stop_index(feeder, connection.at, range(1, len(feeder.stops)), "arrive at"),
        _stop_index(onward, connection.at, range(len(onward.stops) - 1), "leave from"),
    )


def _need_metric(layout: Layout, what: str) -> None:
    if layout.model != "metric":
        raise InputError(f"the {layout.model} model has no {what}", "Use a layout in metres.")
