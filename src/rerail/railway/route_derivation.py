"""Derives routes from how the track is joined and where its signals stand."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from rerail.core import InputError
from rerail.core.errors import listed
from rerail.railway.track import Route, Segment, Signal

# Between one signal and one next segment, only this many of the shortest routes are kept.
MOST_ALTERNATIVES = 8

_Path = tuple[str, ...]


class TrackGraph:
    """Which segment leads to which. A track is a list of segments that a train can run along."""

    def __init__(
        self, both_ways: Sequence[Sequence[str]], one_way: Sequence[Sequence[str]]
    ) -> None:
        # For a train that has come from one segment to the next: where it can go from there.
        self.onward: dict[tuple[str, str], dict[str, None]] = {}
        self._exits: dict[str, dict[str, None]] = defaultdict(dict)
        self._opposite: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for track in (*both_ways, *one_way, *(track[::-1] for track in both_ways)):
            for segment, following in pairwise(track):
                self._exits[segment][following] = None
            for before, segment, following in zip(track, track[1:], track[2:], strict=False):
                self.onward.setdefault((before, segment), {})[following] = None
                self._opposite[segment][before].add(following)
                self._opposite[segment][following].add(before)

    def ends(self) -> dict[str, list[str]]:
        """Each segment at which the track ends, with those that it leads to."""
        return {name: list(to) for name, to in self._exits.items() if name not in self._opposite}

    def behind(self, signal: Signal) -> list[str]:
        """The segments that a train can reach from the end at which a signal stands."""
        exits = list(self._exits.get(signal.at or "", ()))
        if signal.towards not in exits:
            cause = f"no track leads from {signal.at} to {signal.towards}, as {signal.name} says"
            advice = f"From there, tracks lead to {listed(exits)}." if exits else "Add the track."
            raise InputError(cause, advice)
        opposite = self._opposite.get(signal.at or "")
        if not opposite:
            return exits
        far_end = opposite.get(signal.towards, set())
        return [to for to in exits if to == signal.towards or far_end & opposite.get(to, set())]


def derive_routes(
    graph: TrackGraph, segments: Mapping[str, Segment], signals: Sequence[Signal]
) -> list[Route]:
    """A route leads from a signal or an end of the track to the next that faces the train."""
    guards: dict[tuple[str, str], str] = {}
    for index, signal in enumerate(signals):
        try:
            if signal.at is None or signal.towards is None:
                cause = f"signal {signal.name} has no place"
                raise InputError(cause, "Give its 'at' and 'towards', or list the routes.")
            for segment in graph.behind(signal):
                if (other := guards.setdefault((signal.at, segment), signal.name)) != signal.name:
                    cause = f"signals {other} and {signal.name} stand in the same place"
                    raise InputError(cause, "Remove one.")
        except InputError as error:
            raise error.at(path=("signals", index)) from None

    def facing(path: _Path) -> str | None:
        onward = graph.onward.get((path[-2], path[-1]), ())
        return next((guards[path[-1], to] for to in onward if (path[-1], to) in guards), None)

    by_ends: dict[tuple[str, str], list[_Path]] = defaultdict(list)
    origins = [[(signal.at or "", to) for to in graph.behind(signal)] for signal in signals]
    origins += [
        [(end, to) for to in exits if (end, to) not in guards]
        for end, exits in graph.ends().items()
    ]
    for starts in origins:
        found: Counter[str] = Counter()
        for path in _shortest_first(starts, graph, segments, guards):
            found[path[-1]] += 1
            if found[path[-1]] <= MOST_ALTERNATIVES:
                by_ends[path[0], path[-1]].append(path)
    routes: dict[str, Route] = {}
    for ends, paths in by_ends.items():
        for path in paths:
            name = "_".join(["R", *(end.removeprefix("T_") for end in ends)]) + _via(path, paths)
            while name in routes:
                name += "'"
            elements = (path[0], *filter(None, [guards.get((path[0], path[1]))]), *path[1:])
            routes[name] = Route(name, elements, exit_signal=facing(path))
    return list(routes.values())


def _shortest_first(
    starts: Sequence[_Path],
    graph: TrackGraph,
    segments: Mapping[str, Segment],
    guards: Mapping[tuple[str, str], str],
) -> Iterator[_Path]:
    queue = sorted((segments[path[-1]].length, path) for path in starts)
    visits: Counter[tuple[str, str]] = Counter()
    while queue:
        length, path = heapq.heappop(queue)
        heading = path[-2], path[-1]
        visits[heading] += 1
        if visits[heading] > MOST_ALTERNATIVES:
            continue
        onward = graph.onward.get(heading, {})
        if not onward or any((path[-1], to) in guards for to in onward):
            yield path
            continue
        for to in onward:
            if to not in path:
                heapq.heappush(queue, (length + segments[to].length, (*path, to)))


def _via(path: _Path, alternatives: Sequence[_Path]) -> str:
    """Names the segments at which a path parts from the others, as few as tell it apart."""
    name = ""
    for index, segment in enumerate(path):
        alike = [other for other in alternatives if other[index] == segment]
        if len(alike) < len(alternatives):
            name += f"_via_{segment}"
        alternatives = alike
    return name
