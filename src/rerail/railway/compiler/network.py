"""A metric layout as a graph of the places where a train's head can be."""

from collections import defaultdict
from typing import Any, NamedTuple

from rerail.railway.layout import Layout
from rerail.railway.track import Course

# Routes are ranked by their running time at no more than this many km/h.
_NOMINAL_SPEED = 200


class Way(NamedTuple):
    """On from the end of this segment of this course."""

    course: Course
    place: int

    @property
    def cost(self) -> float:
        limit = self.course.limits[self.place + 1] or _NOMINAL_SPEED
        return self.course.lengths[self.place + 1] * 0.0036 / min(limit, _NOMINAL_SPEED)


class Head(NamedTuple):
    """At the end of a segment, with the ways that lead straight on."""

    segment: str
    came_from: str | None
    ways: tuple[Way, ...]


class Network:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        # What `stages` and `routing` have worked out, since many trains go the same way.
        self.known: dict[Any, Any] = {}
        self._heads: dict[Way, Head] = {}
        self._ways: dict[str, list[Way]] = defaultdict(list)
        for course in layout.courses.values():
            for place, segment in enumerate(course.segments[:-1]):
                self._ways[segment].append(Way(course, place))

    @classmethod
    def of(cls, layout: Layout) -> "Network":
        if "network" not in layout.memo:
            layout.memo["network"] = cls(layout)
        network: Network = layout.memo["network"]
        return network

    def origin(self, segment: str) -> Head:
        """A train that starts here can leave in either direction."""
        return Head(segment, None, tuple(self._ways.get(segment, ())))

    def advance(self, way: Way) -> Head:
        if (head := self._heads.get(way)) is None:
            course, place = way.course, way.place + 1
            is_last = place == len(course.segments) - 1
            ways = self._straight_on(course) if is_last else (Way(course, place),)
            head = self._heads[way] = Head(course.segments[place], course.segments[place - 1], ways)
        return head

    def ways_back(self, head: Head) -> tuple[Way, ...]:
        """Those that a train can take if it reverses."""
        forward = {way.course.segments[way.place + 1] for way in head.ways}
        is_mid_route = any(way.place for way in head.ways)
        return tuple(
            way
            for way in self._ways.get(head.segment, ())
            if (to := way.course.segments[way.place + 1]) == head.came_from
            or not (way.place or is_mid_route or to in forward)
        )

    def _straight_on(self, course: Course) -> tuple[Way, ...]:
        before, segment = course.segments[-2:]
        starting = [way for way in self._ways.get(segment, ()) if way.place == 0]
        if course.signals[-1] is not None:
            return tuple(way for way in starting if way.course.signals[0] == course.signals[-1])
        if self.layout.tracks or self.layout.one_way_tracks:
            onward = self.layout.graph.onward.get((before, segment), {})
            return tuple(way for way in starting if way.course.segments[1] in onward)
        return tuple(way for way in starting if way.course.segments[1] != before)
