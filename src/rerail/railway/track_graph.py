"""Derives a layout's routes from how its track is joined and where its signals stand."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rerail.railway.layout import Itinerary, Layout, Route, Segment, Signal

_Path = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Passage:
    """A train can run from any segment on one side, `through` this one, to any on the other."""

    one_side: Sequence[str]
    through: str
    other_side: Sequence[str]


@dataclass(frozen=True, slots=True)
class SignalPost:
    """A signal at the end of `segment`, for trains that go on to `towards`."""

    name: str
    segment: str
    towards: str


@dataclass(frozen=True, slots=True)
class TrackGraph:
    segments: Sequence[Segment]
    passages: Sequence[Passage]
    signals: Sequence[SignalPost]

    def layout(self, name: str) -> Layout:
        """A route leads from each signal to each next segment that has a signal or ends the track.

        Of the routes between two segments, the shortest is the preferred one.
        """
        lengths = {segment.name: segment.length for segment in self.segments}
        onward = self._onward()
        routes, itineraries = [], []
        for post in self.signals:
            by_destination = defaultdict(list)
            for path in _extend((post.segment, post.towards), onward):
                by_destination[path[-1]].append(path)
            for destination, paths in by_destination.items():
                paths.sort(key=lambda path: (sum(lengths[segment] for segment in path), path))
                ends = f"{post.segment.removeprefix('T_')}_{destination.removeprefix('T_')}"
                names = tuple(f"R_{ends}{_via(path, paths)}" for path in paths)
                itineraries.append(Itinerary(f"IT_{ends}", names))
                routes += [
                    Route.with_sectional_release(route, path[0], post.name, path[1:-1], path[-1])
                    for route, path in zip(names, paths, strict=True)
                ]
        signals = [Signal(post.name) for post in self.signals]
        return Layout([*self.segments, *signals], routes, itineraries, name=name)

    def _onward(self) -> Mapping[_Path, list[str]]:
        """For a train that has come from one segment to the next: where it can go unsignalled."""
        signalled = {post.segment for post in self.signals}
        onward: dict[_Path, list[str]] = defaultdict(list)
        for passage in self.passages:
            if passage.through in signalled:
                continue
            for one in passage.one_side:
                for other in passage.other_side:
                    onward[one, passage.through].append(other)
                    onward[other, passage.through].append(one)
        return onward


def _extend(path: _Path, onward: Mapping[_Path, list[str]]) -> Iterator[_Path]:
    if path[-2:] not in onward:
        yield path
    for segment in onward.get(path[-2:], ()):
        if segment not in path:
            yield from _extend((*path, segment), onward)


def _via(path: _Path, alternatives: Sequence[_Path]) -> str:
    """Names the segments at which a path parts from the others, as few as tell it apart."""
    name = ""
    for index, segment in enumerate(path):
        alike = [other for other in alternatives if other[index] == segment]
        if len(alike) < len(alternatives):
            name += f"_via_{segment}"
        alternatives = alike
    return name
