"""The track: a station, a line or a network."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

from rerail.core import InputError
from rerail.core.errors import located, suggestion
from rerail.railway.record import Duration, Record, by_name, check_count
from rerail.railway.route_derivation import TrackGraph, derive_routes
from rerail.railway.track import Course, Itinerary, Route, Segment, Signal

MAX_PARTS = 200_000


@dataclass(frozen=True, kw_only=True, repr=False)
class Layout(Record):
    """Unless `routes` are listed, they are derived from the tracks and the signals.

    A track is a list of segments that a train can run along. `groups` name sets of segments.
    The models `csplib` and `ottignies` are those of the published data sets.
    """

    name: str = ""
    model: Literal["metric", "csplib", "ottignies"] = "metric"
    route_setting_time: Duration = 0
    route_release_time: Duration = 0
    reserves_destination: bool = True
    segments: Sequence[Segment]
    tracks: Sequence[Sequence[str]] = ()
    one_way_tracks: Sequence[Sequence[str]] = ()
    signals: Sequence[Signal] = ()
    routes: Sequence[Route] = ()
    itineraries: Sequence[Itinerary] = ()
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key in ("segments", "signals", "routes", "itineraries", "tracks", "one_way_tracks"):
            check_count(len(getattr(self, key)), key, MAX_PARTS)
        self._freeze("segments", "signals", "routes", "itineraries")
        for key in ("tracks", "one_way_tracks"):
            object.__setattr__(self, key, tuple(map(tuple, getattr(self, key))))
        object.__setattr__(self, "groups", {name: tuple(of) for name, of in self.groups.items()})
        self._check_seconds("route_setting_time", "route_release_time")
        self._check_parts()
        for index, route in enumerate(self.routes):
            with located(path=("routes", index)):
                self._check_route(route)
        if not self.route_named:
            raise InputError("the layout has no routes", "Give tracks and signals, or list routes.")
        for index, itinerary in enumerate(self.itinerary_named.values()):
            with located(path=("itineraries", index)):
                self._check_itinerary(itinerary)

    @cached_property
    def segment_named(self) -> Mapping[str, Segment]:
        return by_name(self.segments, "segments")

    @cached_property
    def signal_named(self) -> Mapping[str, Signal]:
        return by_name(self.signals, "signals")

    @cached_property
    def route_named(self) -> Mapping[str, Route]:
        """The listed routes, or else the derived ones."""
        routes = self.routes or derive_routes(self.graph, self.segment_named, self.signals)
        return by_name(routes, "routes")

    @cached_property
    def itinerary_named(self) -> Mapping[str, Itinerary]:
        return by_name(self.itineraries, "itineraries")

    @cached_property
    def courses(self) -> Mapping[str, Course]:
        return {name: Course.of(it, self.segment_named) for name, it in self.route_named.items()}

    @cached_property
    def graph(self) -> TrackGraph:
        return TrackGraph(self.tracks, self.one_way_tracks)

    @cached_property
    def places(self) -> Mapping[str, Sequence[str]]:
        """The segments that each name of a segment, a station or a group stands for."""
        stations = defaultdict(list)
        for segment in self.segments:
            if segment.station is not None:
                stations[segment.station].append(segment.name)
        places: dict[str, Sequence[str]] = {name: (name,) for name in self.segment_named}
        for name, members in (*stations.items(), *self.groups.items()):
            if places.setdefault(name, tuple(members)) != tuple(members):
                cause = f"{name} is the name of more than one segment, station or group"
                raise InputError(cause, "Rename one of them.")
        return places

    @cached_property
    def memo(self) -> dict[str, Any]:
        """What others have worked out about this layout, to be kept as long as it is."""
        return {}

    def segments_at(self, place: str, platform: str | None = None) -> list[Segment]:
        _check_known([place], self.places, "the layout has no station or segment {}")
        segments = [self.segment_named[name] for name in self.places[place]]
        if platform is None:
            return segments
        known = [segment.platform for segment in segments if segment.platform is not None]
        if platform not in known:
            advice = f"Its platforms are {', '.join(known)}." if known else "It has none."
            raise InputError(f"{place} has no platform {platform}", advice)
        return [segment for segment in segments if segment.platform == platform]

    def waiting_places(self, at: str) -> set[str]:
        """The segments and signals that a signal, a segment, a station or a group stands for."""
        _check_known([at], [*self.places, *self.signal_named], "the layout has no place {}")
        names = set(self.places.get(at, [at]))
        pairs = (
            pair
            for route in self.route_named.values()
            for pair in pairwise(route.path)
            if pair[1] in self.signal_named
        )
        return names.union(*(pair for pair in pairs if not names.isdisjoint(pair)))

    def routes_of(self, itinerary: str) -> list[Route]:
        _check_known([itinerary], self.itinerary_named, "the layout has no itinerary {}")
        names = dict.fromkeys(self.itinerary_named[itinerary].routes)
        return [self.route_named[name] for name in names]

    def __repr__(self) -> str:
        return (
            f"<Layout {self.name!r}: {len(self.segments)} segments, {len(self.route_named)} routes>"
        )

    def _check_parts(self) -> None:
        unknown = "there is no segment {}"
        for index, segment in enumerate(self.segment_named.values()):
            if segment.name in self.signal_named:
                cause = f"{segment.name} is the name of a segment and of a signal"
                raise InputError(cause, "Rename one of them.", path=("segments", index))
            if self.model == "metric" and segment.length < 0.001:
                cause = f"segment {segment.name} has no length"
                raise InputError(cause, "Give it in metres.", path=("segments", index))
        for key in ("tracks", "one_way_tracks"):
            for index, track in enumerate(getattr(self, key)):
                with located(path=(key, index)):
                    _check_known(track, self.segment_named, unknown)
                    if len(track) < 2 or any(one == other for one, other in pairwise(track)):
                        cause = "a track does not lead from one segment to another"
                        raise InputError(cause, "List two or more, in running order.")
        for index, signal in enumerate(self.signals):
            with located(path=("signals", index)):
                _check_known(filter(None, (signal.at, signal.towards)), self.segment_named, unknown)
        for name, members in self.groups.items():
            with located(path=("groups", name)):
                _check_known(members or [""], self.segment_named, unknown)
        _ = self.places

    @cached_property
    def _elements(self) -> set[str]:
        return {*self.segment_named, *self.signal_named}

    def _check_route(self, route: Route) -> None:
        reserved = (name for names in route.reserves for name in names)
        unknown = "the route uses {}, which is no segment or signal"
        _check_known((*route.path, *reserved), self._elements, unknown)
        own = (*route.release_points, *route.lengths, *route.speed_limits)
        _check_known(own, route.path, "{} is not on the route's path")
        _check_known(filter(None, [route.exit_signal]), self.signal_named, "there is no signal {}")
        is_signal = [name in self.signal_named for name in route.path]
        if not is_signal or is_signal[0] or is_signal[-1] or (True, True) in pairwise(is_signal):
            raise InputError(
                f"route {route.name} does not run from a segment to a segment",
                "List its segments in running order, with each signal between two of them.",
            )
        if len(route.reserves) != (0 if self.model == "metric" else len(route.path)):
            cause = f"the 'reserves' of route {route.name} do not fit the {self.model} model"
            raise InputError(cause, "The published models need one for each element; metric none.")

    def _check_itinerary(self, itinerary: Itinerary) -> None:
        _check_known(itinerary.routes, self.route_named, "the itinerary names the unknown route {}")
        paths = [self.route_named[name].path for name in itinerary.routes]
        if len({(path[0], path[-1]) for path in paths}) != 1 or min(map(len, paths)) < 2:
            raise InputError(
                f"the routes of itinerary {itinerary.name} do not join the same two segments",
                "List one or more that share their entry segment and their destination.",
            )


def _check_known(names: Iterable[str], known: Collection[str], message: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(message.format(name), suggestion(str(name), known))
