"""All reasonable ways from one stop to the next, as moves that form no cycle."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal, NamedTuple

from rerail.railway.compiler.moves import AT_STOP, Berth, Move, make_move
from rerail.railway.compiler.network import Head, Network, Way
from rerail.railway.track import millimetres

# A way is left out if it takes longer than this multiple of the quickest, plus these seconds.
_DETOUR_FACTOR = 2
_DETOUR_SECONDS = 180
# A long train's tail can lie over the track behind a signal in many ways. These many are kept.
_MOST_TAILS = 8

# How many of the places to pass are behind the train, and where its head is.
_Node = tuple[int, Head]


class Goal(NamedTuple):
    """`length` is the train's, in millimetres."""

    passing: tuple[frozenset[str], ...]
    targets: frozenset[str]
    length: int
    direction: Literal["on", "back", "either"]


def stage_moves(network: Network, sources: tuple[Berth, ...], goal: Goal) -> Sequence[Move]:
    """Moves from one berth stand together, and before those from any berth that they lead to."""
    if (moves := network.known.get((sources, goal))) is None:
        moves = network.known[sources, goal] = _Stage(network, sources, goal).moves()
    return list(moves)


class _Stage:
    def __init__(self, network: Network, sources: Sequence[Berth], goal: Goal) -> None:
        self._network = network
        self._goal = goal
        self._starts = {source: (0, self._leaving(source.head)) for source in sources}
        self._from_start: dict[_Node, float] = {}
        self._to_go: dict[_Node, float] = {}
        self._longest = math.inf
        self._measure()

    def moves(self) -> list[Move]:
        """A depth-first search, quickest way first, that drops each move which closes a cycle."""
        kept: dict[Berth, list[Move]] = {}
        finished: list[list[Move]] = []
        tails: Counter[_Node] = Counter()
        for source in self._starts:
            options = self._options(source)
            stack = [(source, options, iter(options))]
            open_nodes = set()
            while stack:
                berth, options, untried = stack[-1]
                if (move := next(untried, None)) is None:
                    stack.pop()
                    open_nodes.discard((berth.progress, berth.head))
                    kept[berth] = [
                        m for m in options if m.target.progress == AT_STOP or kept.get(m.target)
                    ]
                    finished.append(kept[berth])
                    continue
                target, node = move.target, (move.target.progress, move.target.head)
                is_new = (
                    target.progress != AT_STOP and target not in kept and node not in open_nodes
                )
                if is_new and tails[node] < _MOST_TAILS:
                    tails[node] += 1
                    open_nodes.add(node)
                    options = self._options(target)
                    stack.append((target, options, iter(options)))
        return [move for moves in reversed(finished) for move in moves]

    def _leaving(self, head: Head) -> Head:
        fits = self._goal.length <= millimetres(
            self._network.layout.segment_named[head.segment].length
        )
        on = head.ways if self._goal.direction != "back" else ()
        back = self._network.ways_back(head) if self._goal.direction != "on" and fits else ()
        return head._replace(ways=(*on, *back))

    def _step(self, progress: int, way: Way) -> _Node:
        head, passing = self._network.advance(way), self._goal.passing
        return progress + (progress < len(passing) and head.segment in passing[progress]), head

    def _arrives(self, progress: int, head: Head) -> bool:
        """`progress` is from before the step onto the head's segment."""
        return progress == len(self._goal.passing) and head.segment in self._goal.targets

    def _measure(self) -> None:
        """The least time from any start to each place nearby, and from there to a target."""
        order = count()
        queue = [(0.0, next(order), node) for node in self._starts.values()]
        leading_to: dict[_Node, list[tuple[float, _Node]]] = defaultdict(list)
        last_steps = []
        while queue and queue[0][0] <= self._longest:
            time, _, node = heapq.heappop(queue)
            if node in self._from_start:
                continue
            self._from_start[node] = time
            for way in node[1].ways:
                reached, cost = self._step(node[0], way), way.cost
                leading_to[reached].append((cost, node))
                heapq.heappush(queue, (time + cost, next(order), reached))
                if self._arrives(node[0], reached[1]):
                    last_steps.append((cost, next(order), node))
                    self._longest = min(
                        self._longest, _DETOUR_FACTOR * (time + cost) + _DETOUR_SECONDS
                    )
        queue = sorted(last_steps)
        while queue:
            time, _, node = heapq.heappop(queue)
            if node not in self._to_go:
                self._to_go[node] = time
                for cost, before in leading_to[node]:
                    heapq.heappush(queue, (time + cost, next(order), before))

    def _options(self, berth: Berth) -> list[Move]:
        node = self._starts.get(berth) or (berth.progress, berth.head)
        timed = [
            (self._from_start[node] + move.cost + to_go, move)
            for way in node[1].ways
            for move, to_go in self._moves_along(berth, node[0], way)
        ]
        timed.sort(key=lambda pair: round(pair[0], 6))
        # A train takes a station track that is too short for it only on its quickest way.
        return [
            move
            for rank, (time, move) in enumerate(timed)
            if time <= self._longest and (rank == 0 or self._fits(move))
        ]

    def _moves_along(self, berth: Berth, progress: int, way: Way) -> Iterator[tuple[Move, float]]:
        course = way.course
        passes: tuple[int, ...] = ()
        for index, place in enumerate(range(way.place, len(course.segments) - 1)):
            before = progress
            progress, head = self._step(before, Way(course, place))
            passes += (index,) * (progress - before)
            reach = berth, way, index + 1, self._goal.length, passes
            if self._arrives(before, head):
                yield make_move(self._network, *reach, AT_STOP), 0
            if (progress, head) not in self._to_go:
                return
            if course.signals[place + 1] or place + 2 == len(course.segments):
                yield make_move(self._network, *reach, progress), self._to_go[progress, head]
                return

    def _fits(self, move: Move) -> bool:
        segment = self._network.layout.segment_named[move.segments[-1]]
        is_loop = segment.station is not None and move.target.progress != AT_STOP
        return not is_loop or self._goal.length <= millimetres(segment.length)
