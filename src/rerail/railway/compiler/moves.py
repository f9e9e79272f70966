"""A move takes a train from one place where it can wait to the next."""

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from rerail.railway.compiler.network import Head, Network, Way
from rerail.railway.track import millimetres

AT_STOP = -1


class Berth(NamedTuple):
    """A train at a place where it can wait, and the track that it holds there."""

    head: Head
    # The segments under the train, each with the millimetres it must move to free it.
    covered: tuple[tuple[str, int], ...]
    # At a stop with no signal: the rest of the block.
    ahead: tuple[str, ...]
    # How many of the places to pass it has passed since its last stop, or `AT_STOP`.
    progress: int

    @property
    def held(self) -> list[str]:
        return [*(segment for segment, _ in self.covered), *self.ahead]


@dataclass(frozen=True, slots=True, eq=False)
class Move:
    """The move by which a train starts has no source and no route."""

    source: Berth | None
    target: Berth
    route: str | None = None
    signal: str | None = None
    segments: tuple[str, ...] = ()
    lengths: tuple[int, ...] = ()
    limits: tuple[float | None, ...] = ()
    # Each segment that is freed, the one that the head is then on, and how much of that is left.
    freed: tuple[tuple[str, int, int], ...] = ()
    # For each place to pass that it passes: the index of the segment.
    passes: tuple[int, ...] = ()
    # Its last segment is taken only when the train gets there.
    takes_last_late: bool = False
    cost: float = 0
    timings: dict[Any, Any] = field(default_factory=dict)


def first_move(network: Network, name: str, length: int, at_rest: bool) -> Move:
    berth = Berth(network.origin(name), ((name, length),), (), AT_STOP)
    if at_rest:
        return Move(None, berth)
    segment = network.layout.segment_named[name]
    return Move(
        None, berth, None, None, (name,), (millimetres(segment.length),), (segment.speed_limit,)
    )


def make_move(
    network: Network,
    source: Berth,
    way: Way,
    count: int,
    length: int,
    passes: tuple[int, ...],
    progress: int,
) -> Move:
    """Over `count` segments, for a train of `length` millimetres."""
    course, first = way.course, way.place + 1
    span = slice(first, first + count)
    ends = list(accumulate(course.lengths[span]))
    entered = zip(course.segments[span], ends, course.kept_for[span], strict=True)
    distances = [*source.covered, *((name, end + kept + length) for name, end, kept in entered)]
    freed, covered = [], []
    for index, (name, distance) in enumerate(distances):
        if distance <= ends[-1] and index < len(distances) - 1:
            on = bisect_left(ends, distance)
            freed.append((name, on, ends[on] - distance))
        else:
            covered.append((name, distance - ends[-1]))
    last, destination = first + count - 1, len(course.segments) - 1
    block_end = next((at for at in range(last, destination) if course.signals[at]), destination)
    if block_end == destination and not network.layout.reserves_destination:
        block_end -= 1
    head = network.advance(Way(course, last - 1))
    return Move(
        source=source,
        target=Berth(head, tuple(covered), course.segments[last + 1 : block_end + 1], progress),
        route=course.name,
        signal=course.signals[way.place],
        segments=course.segments[span],
        lengths=course.lengths[span],
        limits=course.limits[span],
        freed=tuple(freed),
        passes=passes,
        takes_last_late=block_end < last and count > 1,
        cost=sum(Way(course, place).cost for place in range(way.place, last)),
    )
