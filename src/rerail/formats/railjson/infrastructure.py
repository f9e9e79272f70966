"""A RailJSON infrastructure as a layout: each zone is a segment, and each route stays one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from rerail.core import InputError
from rerail.core.errors import located
from rerail.formats.files import FilePath
from rerail.formats.railjson import schema
from rerail.formats.railjson.zones import Piece, Zones
from rerail.railway import Layout, Route, Segment, Signal
from rerail.railway.track import SPEEDS


@dataclass(frozen=True, slots=True)
class Infrastructure:
    """The layout, and what a timetable needs to find its places there."""

    layout: Layout
    zones: Zones
    points: Sequence[schema.OperationalPoint]


@dataclass(frozen=True, slots=True)
class _Crossing:
    """A route's way through one zone, up to a waypoint that it passes in this direction."""

    zone: str
    length: float
    limit: float
    exit: tuple[str, bool]


def parse_infrastructure(document: Any, path: FilePath) -> Infrastructure:
    source = schema.convert(document, schema.Infrastructure)
    if source.version.split(".")[:2] not in (["3", "4"], ["3", "5"]):
        cause = f"it is RailJSON {source.version[:20]}, and rerail reads 3.4 and 3.5"
        raise InputError(cause, "Export it from a current OSRD.")
    importer = _Importer(source)
    layout = importer.layout(Path(path).stem)
    tracks = source.track_sections
    features = [
        ("gradients", any(track.slopes for track in tracks)),
        ("curves", any(track.curves for track in tracks)),
        ("loading gauges", any(track.loading_gauge_limits for track in tracks)),
        ("electrification", source.electrifications),
        ("neutral sections", source.neutral_sections),
        ("level crossings", source.level_crossings),
        ("speed limits by tag", any(it.speed_limit_by_tag for it in source.speed_sections)),
        ("signal aspects and sighting distances", source.signals),
        ("signals that are on no route", {it.id for it in source.signals} - {*layout.signal_named}),
    ]
    schema.warn_of_ignored(path, features)
    return Infrastructure(layout, importer.zones, source.operational_points)


class _Importer:
    def __init__(self, source: schema.Infrastructure) -> None:
        self.zones = zones = Zones(source)
        self._source = source
        self._limits = defaultdict(list)
        for section in source.speed_sections:
            for stretch in section.track_ranges if section.speed_limit else ():
                self._limits[stretch.track].append((stretch, section))
        self._signal_on: dict[tuple[Piece, bool], str] = {}
        # The signal that protects each waypoint, by direction. It is taken to stand right there.
        self._guards: dict[tuple[str, bool], str] = {}
        for signal in source.signals:
            forward = signal.direction == "START_TO_STOP"
            piece = zones.piece_at(signal.track, signal.position, forward)
            self._signal_on[piece, forward] = signal.id
            if waypoint := zones.waypoint_after(piece, forward):
                self._guards[waypoint, forward] = signal.id
        self._buffers = {buffer.id for buffer in source.buffer_stops}
        self._crossings = []
        for route in source.routes:
            with located(place=f"route {route.id}"):
                self._crossings.append(list(self._cross(route)))

    def layout(self, name: str) -> Layout:
        pieces = defaultdict(list)
        for piece, zone in self.zones.names.items():
            pieces[zone].append(piece)
        crossings = defaultdict(list)
        for crossing in (crossing for route in self._crossings for crossing in route):
            crossings[crossing.zone].append(crossing)
        zones = {
            zone: own
            for zone, own in pieces.items()
            if any(map(self._length, own)) or zone in crossings
        }
        stations, groups = self._places(zones)
        segments = {
            zone: self._segment(zone, own, crossings[zone], stations.get(zone))
            for zone, own in zones.items()
        }
        routes = [
            self._route(*each, segments)
            for each in zip(self._source.routes, self._crossings, strict=True)
        ]
        used = (name for route in routes for name in (*route.path, route.exit_signal))
        delays = (switch.group_change_delay for switch in self._source.switches)
        return Layout(
            name=name,
            route_setting_time=math.ceil(max(delays, default=0)),
            segments=list(segments.values()),
            signals=[Signal(name) for name in dict.fromkeys(used) if name and name not in segments],
            routes=routes,
            groups=groups,
        )

    def _cross(self, route: schema.Route) -> Iterator[_Crossing]:
        for zone, group in groupby(self.zones.walk(route), lambda at: self.zones.names[at[0]]):
            stretches = list(group)
            way_out = self.zones.waypoint_after(*stretches[-1]) or "", stretches[-1][1]
            for stretch in filter(self._signal_on.__contains__, reversed(stretches)):
                self._guards.setdefault(way_out, self._signal_on[stretch])
            length = sum(self._length(piece) for piece, _ in stretches)
            limits = (limit for at in stretches for limit in self._limits_on(*at, route.id))
            yield _Crossing(zone, round(max(1, length), 3), min(limits, default=SPEEDS[1]), way_out)

    def _length(self, piece: Piece) -> float:
        begin, end = self.zones.span(piece)
        return max(0, end - begin)

    def _limits_on(self, piece: Piece, forward: bool, route: str) -> Iterator[float]:
        begin, end = self.zones.span(piece)
        directions = "BOTH", "START_TO_STOP" if forward else "STOP_TO_START"
        for stretch, section in self._limits[piece.track]:
            applies = stretch.applicable_directions in directions and route in (
                section.on_routes or [route]
            )
            if applies and stretch.begin < end and begin < stretch.end:
                yield min(max(SPEEDS[0], round(3.6 * (section.speed_limit or 0), 1)), SPEEDS[1])

    def _places(self, zones: dict[str, list[Piece]]) -> tuple[dict[str, str], dict[str, list[str]]]:
        """An operational point is a station, or a group if it shares a zone with another."""
        stations: dict[str, str] = {}
        groups: dict[str, list[str]] = {}
        for point in self._source.operational_points:
            pieces = (self.zones.piece_at(part.track, part.position) for part in point.parts)
            own = [
                zone
                for zone in dict.fromkeys(self.zones.names[it] for it in pieces)
                if zone in zones
            ]
            if any(zone in stations for zone in own):
                groups[point.id] = own
            else:
                stations |= dict.fromkeys(own, point.id)
        on_track = defaultdict(list)
        for zone, own_pieces in zones.items():
            for piece in filter(self._length, own_pieces):
                on_track[piece.track].append((len(own_pieces) > 2, zone))
        # To close a track section is not to close the switches at its ends, which others use too.
        for track, found in on_track.items():
            if track not in zones and track not in stations.values():
                plain = [zone for has_switch, zone in found if not has_switch]
                groups.setdefault(track, plain or list(dict.fromkeys(zone for _, zone in found)))
        return stations, groups

    def _segment(
        self,
        zone: str,
        pieces: Sequence[Piece],
        crossings: Sequence[_Crossing],
        station: str | None,
    ) -> Segment:
        length = max((it.length for it in crossings), default=max(1, *map(self._length, pieces)))
        limit = max((crossing.limit for crossing in crossings), default=SPEEDS[1])
        piece = max(pieces, key=self._length)
        track, position = self.zones.tracks[piece.track], None
        if track.geo and track.geo.coordinates and track.length:
            share = sum(self.zones.span(piece)) / 2 / track.length
            (x0, y0, *_), (x1, y1, *_) = track.geo.coordinates[0], track.geo.coordinates[-1]
            position = round(x0 + share * (x1 - x0), 6), round(y0 + share * (y1 - y0), 6)
        speed_limit = None if limit == SPEEDS[1] else limit
        return Segment(zone, length, speed_limit=speed_limit, station=station, position=position)

    def _route(
        self, route: schema.Route, crossings: Sequence[_Crossing], segments: dict[str, Segment]
    ) -> Route:
        forward = route.entry_point_direction == "START_TO_STOP"
        path = []
        if route.entry_point.id not in self._buffers:
            before = self.zones.names[self.zones.sides(route.entry_point.id, forward)[0]]
            path = (
                [before, self._signal((route.entry_point.id, forward))]
                if before in segments
                else []
            )
        *inner, last = crossings
        for crossing in inner:
            path += [crossing.zone, *filter(None, [self._guards.get(crossing.exit)])]
        points = [it.zone for it in inner if it.exit[0] in route.release_detectors]
        is_sectional = not route.release_detectors or len(points) == len(inner)
        return Route(
            route.id,
            [*path, last.zone],
            exit_signal=None if route.exit_point.id in self._buffers else self._signal(last.exit),
            release_points=() if is_sectional else [*points, last.zone],
            lengths={
                it.zone: it.length for it in crossings if it.length != segments[it.zone].length
            },
            speed_limits={
                it.zone: it.limit
                for it in crossings
                if it.limit != (segments[it.zone].speed_limit or SPEEDS[1])
            },
        )

    def _signal(self, waypoint: tuple[str, bool]) -> str:
        """A train can wait wherever a route starts, so one with no signal gets a name for that."""
        return self._guards.get(waypoint) or f"{waypoint[0]}{'>' if waypoint[1] else '<'}"
