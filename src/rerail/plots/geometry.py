"""Lays track out in columns and lanes, from nothing but the ways that lead over it."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from statistics import fmean

from rerail.railway import Layout

_Ways = Sequence[Sequence[str]]


@dataclass(frozen=True, slots=True)
class Geometry:
    """`spans` say where each segment starts and ends along the line, in metres if `is_metric`."""

    points: Mapping[str, tuple[float, float]]
    joints: Sequence[tuple[str, str]]
    spans: Mapping[str, tuple[float, float]]
    stations: Mapping[str, Sequence[str]]
    is_metric: bool

    @property
    def in_order(self) -> list[str]:
        return sorted(self.points, key=self.points.__getitem__)


def geometry_of(layout: Layout) -> Geometry:
    """Positions are used if every segment has one."""
    if "geometry" not in layout.memo:
        segments = layout.segment_named
        routes = ([at for at in it.path if at in segments] for it in layout.route_named.values())
        layout.memo["geometry"] = arranged(
            [*layout.tracks, *layout.one_way_tracks, *routes, *([name] for name in segments)],
            {name: it.length for name, it in segments.items()} if layout.model == "metric" else {},
            {name: it.station for name, it in segments.items() if it.station},
            {name: it.position for name, it in segments.items() if it.position},
        )
    geometry: Geometry = layout.memo["geometry"]
    return geometry


def arranged(
    ways: _Ways,
    lengths: Mapping[str, float],
    station_of: Mapping[str, str],
    given: Mapping[str, tuple[float, float]],
) -> Geometry:
    names = list(dict.fromkeys(name for way in ways for name in way))
    joints = list(dict.fromkeys((min(it), max(it)) for way in ways for it in pairwise(way)))
    block = _blocks(names, joints, station_of)
    following = _aligned(_oriented(list(map(_distinct, ways))), names, joints, block)
    order = _downstream(following, list(dict.fromkeys(block.values())))
    size: dict[str, float] = defaultdict(float)
    for name in names:
        size[block[name]] = max(size[block[name]], lengths.get(name, 1))
    starts = _offsets(order, following, size)
    if all(name in given for name in names):
        points = dict(given)
    else:
        columns = _offsets(order, following, dict.fromkeys(order, 1))
        points = _in_lanes({name: columns[block[name]] for name in names}, joints)
    spans = {it: (starts[block[it]], starts[block[it]] + size[block[it]]) for it in names}
    stations = defaultdict(list)
    for name, station in station_of.items():
        stations[station].append(name)
    return Geometry(points, joints, spans, dict(stations), bool(lengths))


def _distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _blocks(
    names: Sequence[str], joints: Sequence[tuple[str, str]], station_of: Mapping[str, str]
) -> dict[str, str]:
    """A station's tracks share a column, unless they lie one behind another."""
    in_a_row = {
        station_of[one] for one, other in joints if station_of.get(one, 0) == station_of.get(other)
    }
    first: dict[str, str] = {}
    return {
        name: first.setdefault(station, name)
        if (station := station_of.get(name)) and station not in in_a_row
        else name
        for name in names
    }


def _oriented(ways: _Ways) -> dict[str, dict[str, None]]:
    """Turns each way to run as its neighbours do, and gives what follows each segment."""
    following: dict[str, dict[str, None]] = defaultdict(dict)
    preceding: dict[str, set[str]] = defaultdict(set)
    through = defaultdict(list)
    for index, way in enumerate(ways):
        for name in way:
            through[name].append(index)
    for index in _neighbours_first(ways, through):
        way = ways[index]
        votes = sum((b in following[a]) - (a in following[b]) for a, b in pairwise(way))
        if not votes:
            votes = _by_side(way, following, preceding)
        for one, other in pairwise(way if votes >= 0 else way[::-1]):
            if one not in following[other]:
                following[one][other] = None
                preceding[other].add(one)
    return following


def _aligned(
    following: Mapping[str, Iterable[str]],
    names: Sequence[str],
    joints: Sequence[tuple[str, str]],
    block: Mapping[str, str],
) -> dict[str, dict[str, None]]:
    """What follows each block, once lines that share only stations pass them in the same order."""
    through = defaultdict(list)
    for index, joint in enumerate(joints):
        for name in joint:
            through[name].append(index)
    line: dict[str, str] = {}
    for one, other in map(joints.__getitem__, _neighbours_first(joints, through)):
        line[one] = line[other] = line.get(one) or line.get(other) or one
    lines = defaultdict(list)
    for name in _downstream(following, names):
        lines[line.get(name, name)].append(name)
    rank: dict[str, int] = {}
    joined: dict[str, dict[str, None]] = defaultdict(dict)
    # Of equally long lines, the one that is listed first runs from left to right.
    for members in sorted(lines.values(), key=lambda it: (-len(it), names.index(it[0]))):
        known = [rank[block[name]] for name in members if block[name] in rank]
        step = -1 if known and known[0] > known[-1] else 1
        for name in members[::step]:
            rank.setdefault(block[name], len(rank))
            for after in following.get(name, ()):
                first, second = (block[name], block[after])[::step]
                joined[first][second] = None
    return joined


def _by_side(
    way: Sequence[str], following: Mapping[str, Iterable[str]], preceding: Mapping[str, set[str]]
) -> int:
    """A way beside track that is laid already runs as that does."""
    places = {name: place for place, name in enumerate(way)}
    for start in (name for name in way if following.get(name)):
        front = [start]
        for _ in range(len(way) + 2):
            front = _distinct(after for name in front for after in following.get(name, ()))
            if (met := next((name for name in front if name in places), None)) is not None:
                return places[met] - places[start]
    return -1 if way and preceding.get(way[-1]) and not following.get(way[-1]) else 0


def _neighbours_first(ways: _Ways, through: dict[str, list[int]]) -> Iterator[int]:
    seen: set[int] = set()
    for root in range(len(ways)):
        queue = deque([root])
        while queue:
            if (index := queue.popleft()) not in seen:
                seen.add(index)
                yield index
                queue += (other for name in ways[index] for other in through.pop(name, ()))


def _downstream(following: Mapping[str, Iterable[str]], blocks: Sequence[str]) -> list[str]:
    """A topological order, in which a ring is cut where the search closes it."""
    seen, finished = set(), []
    for root in blocks:
        stack = [] if root in seen else [(root, iter(following.get(root, ())))]
        seen.add(root)
        while stack:
            if (after := next((it for it in stack[-1][1] if it not in seen), None)) is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(after)
                stack.append((after, iter(following.get(after, ()))))
    return finished[::-1]


def _offsets(
    order: Sequence[str], following: Mapping[str, Iterable[str]], size: Mapping[str, float]
) -> dict[str, float]:
    """Each block starts where the last before it ends. One with none moves up to the next."""
    rank = {name: place for place, name in enumerate(order)}
    later = {it: [to for to in following.get(it, ()) if rank[to] > rank[it]] for it in order}
    starts = dict.fromkeys(order, 0.0)
    for name in order:
        for after in later[name]:
            starts[after] = max(starts[after], starts[name] + size[name])
    for name in order:
        if not starts[name] and later[name]:
            starts[name] = min(starts[after] for after in later[name]) - size[name]
    return starts


def _in_lanes(
    columns: Mapping[str, float], joints: Sequence[tuple[str, str]]
) -> dict[str, tuple[float, float]]:
    """Each segment takes the free lane nearest to the track that leads to it."""
    neighbours, in_column = defaultdict(list), defaultdict(list)
    for one, other in joints:
        neighbours[one].append(other)
        neighbours[other].append(one)
    for name, column in columns.items():
        in_column[column].append(name)
    points: dict[str, tuple[float, float]] = {}
    # The last column in which each lane is taken, by a segment or by a joint that passes by.
    taken: dict[int, float] = defaultdict(lambda: -1)
    for column in sorted(in_column):
        wishes = {
            name: fmean([points[it][1] for it in neighbours[name] if it in points] or [1e6])
            for name in in_column[column]
        }
        lowest = 0
        for name in sorted(wishes, key=wishes.__getitem__):
            wish = int(wishes[name]) if wishes[name] < 1e6 else 0
            lane = next(it for it in count(max(lowest, wish)) if taken[it] < column)
            reach = max((columns[it] for it in neighbours[name]), default=column)
            points[name], taken[lane], lowest = (column, lane), max(column, reach - 1), lane
    return points
