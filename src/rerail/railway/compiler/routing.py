"""All the ways that one working can go, from its first stop to its last."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from rerail.core import InputError
from rerail.railway.compiler.moves import AT_STOP, Berth, Move, first_move
from rerail.railway.compiler.network import Network
from rerail.railway.compiler.stages import Goal, stage_moves
from rerail.railway.scenario import Scenario
from rerail.railway.stops import starts_at_rest, tracks_for
from rerail.railway.track import millimetres
from rerail.railway.train import Train


class Stage(NamedTuple):
    """From one stop of a train to the next at which it stops. The first is from and to stop 0."""

    train: Train
    start: int
    end: int


class Edge(NamedTuple):
    """A move between two numbered berths. Number 0 is outside the area."""

    source: int
    target: int
    stage: int
    move: Move


@dataclass(frozen=True, slots=True)
class Routing:
    """The edges are in running order, and of those from one berth the preferred one is first."""

    stages: Sequence[Stage]
    edges: Sequence[Edge]


def route_working(scenario: Scenario, working: Sequence[Train]) -> Routing:
    stages = [Stage(working[0], 0, 0)]
    for train in working:
        calls = [index for index, stop in enumerate(train.stops) if not stop.passes]
        stages += [Stage(train, *ends) for ends in pairwise(calls)]
    network = Network.of(scenario.layout)
    pattern = tuple(
        (
            train.length,
            train.category,
            *((s.at, s.platform, s.reverse, s.passes, s.present) for s in train.stops),
        )
        for train in working
    )
    if pattern not in network.known:
        moves = list(_moves_by_stage(scenario, network, stages))
        network.known[pattern] = _edges(scenario, stages, moves)
    return Routing(stages, network.known[pattern])


def changes_platform(scenario: Scenario, stage: Stage, move: Move) -> bool:
    """Whether the move ends its stage at another platform than the published one."""
    published = stage.train.stops[stage.end].platform
    track = scenario.layout.segment_named[move.target.head.segment]
    return move.target.progress == AT_STOP and published not in (None, track.platform)


def _moves_by_stage(
    scenario: Scenario, network: Network, stages: Sequence[Stage]
) -> Iterator[Sequence[Move]]:
    layout, first = scenario.layout, stages[0].train

    def tracks(train: Train, index: int) -> list[str]:
        return [track.name for track in tracks_for(layout, train, train.stops[index])]

    at_rest = starts_at_rest(layout, first.stops[0])
    moves: Sequence[Move] = [
        first_move(network, name, millimetres(first.length), at_rest) for name in tracks(first, 0)
    ]
    yield moves
    for train, start, end in stages[1:]:
        usable = tracks(train, start)
        arrived = (move.target for move in moves if move.target.progress == AT_STOP)
        sources = tuple(dict.fromkeys(berth for berth in arrived if berth.head.segment in usable))
        passing = tuple(frozenset(tracks(train, index)) for index in range(start + 1, end))
        for direction in _directions(train, start, is_origin=train is first and not start):
            goal = Goal(
                passing, frozenset(tracks(train, end)), millimetres(train.length), direction
            )
            if moves := stage_moves(network, sources, goal):
                break
        else:
            places = " to ".join(stop.at for stop in train.stops[start : end + 1])
            raise InputError(
                f"train {train.id} has no way from {places}",
                "Check that a track lists each three segments of the way in a row,"
                " and that the train fits where it must reverse.",
                path=(*scenario.traffic.paths[train.id], "stops", end),
            )
        yield moves


def _directions(train: Train, stop: int, is_origin: bool) -> list[Literal["on", "back", "either"]]:
    """Unless it is told to, a train reverses only where it cannot get on otherwise."""
    if is_origin:
        return ["on"]
    if train.stops[stop].reverse:
        return ["back"]
    return ["on", "back"] if stop else ["either"]


def _edges(
    scenario: Scenario, stages: Sequence[Stage], moves: Sequence[Sequence[Move]]
) -> list[Edge]:
    """Drops the moves that lead nowhere, and prefers the published platforms, then speed."""
    numbers: dict[tuple[int, Berth | None], int] = {(0, None): 0}
    edges = [
        Edge(
            numbers.setdefault((stage, move.source), len(numbers)),
            numbers.setdefault(
                (stage + (move.target.progress == AT_STOP), move.target), len(numbers)
            ),
            stage,
            move,
        )
        for stage, in_stage in enumerate(moves)
        for move in in_stage
    ]
    to_go = {number: (0, 0.0) for (stage, _), number in numbers.items() if stage == len(stages)}

    def price(edge: Edge) -> tuple[int, float]:
        changes, time = to_go[edge.target]
        changed = changes_platform(scenario, stages[edge.stage], edge.move)
        return changes + changed, round(time + edge.move.cost, 6)

    groups = [list(group) for _, group in groupby(edges, key=lambda edge: edge.source)]
    for group in reversed(groups):
        group[:] = sorted((edge for edge in group if edge.target in to_go), key=price)
        if group:
            to_go[group[0].source] = price(group[0])
    return [edge for group in groups for edge in group]
