"""Cuts track sections at their detectors, and joins the pieces into zones over the switches."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeVar

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.formats.railjson import schema

_STRAIGHT = [("A1", "B1"), ("A2", "B2")]
_BUILT_IN_SWITCHES = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": _STRAIGHT},
    "single_slip_switch": {"STATIC": _STRAIGHT, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {f"{a}_{b}": [(a, b)] for a in ("A1", "A2") for b in ("B1", "B2")},
}

_Value = TypeVar("_Value")


class Piece(NamedTuple):
    """The stretch of a track section before its waypoint of this number, or after its last."""

    track: str
    number: int


class Zones:
    def __init__(self, infrastructure: schema.Infrastructure) -> None:
        self.tracks = {track.id: track for track in infrastructure.track_sections}
        self._cuts: dict[str, list[schema.Waypoint]] = {name: [] for name in self.tracks}
        waypoints = [*infrastructure.detectors, *infrastructure.buffer_stops]
        for waypoint in sorted(waypoints, key=lambda waypoint: waypoint.position):
            known(self._cuts, waypoint.track, "track section").append(waypoint)
        self._before = {
            waypoint.id: Piece(track, number)
            for track, cuts in self._cuts.items()
            for number, waypoint in enumerate(cuts)
        }
        self._switch_types = _BUILT_IN_SWITCHES | {
            kind.id: {
                name: [(it.src, it.dst) for it in pairs] for name, pairs in kind.groups.items()
            }
            for kind in infrastructure.extended_switch_types
        }
        self._switch_at = {
            (port.track, port.endpoint == "END"): (switch, name)
            for switch in infrastructure.switches
            for name, port in switch.ports.items()
        }
        self.names = self._name_zones(infrastructure.switches)

    def span(self, piece: Piece) -> tuple[float, float]:
        cuts = self._cuts[piece.track]
        end = (
            cuts[piece.number].position
            if piece.number < len(cuts)
            else self.tracks[piece.track].length
        )
        return cuts[piece.number - 1].position if piece.number else 0, end

    def piece_at(self, track: str, position: float, forward: bool | None = None) -> Piece:
        """What stands exactly on a waypoint is before it, or else on the side that has length."""
        cuts = known(self._cuts, track, "track section")
        forward = position > 0 if forward is None else forward
        find = bisect_left if forward else bisect_right
        return Piece(track, find(cuts, position, key=lambda cut: cut.position))

    def sides(self, waypoint: str, forward: bool) -> tuple[Piece, Piece]:
        """The pieces before and after a waypoint, for a train that runs this way."""
        low = known(self._before, waypoint, "detector or buffer stop")
        high = Piece(low.track, low.number + 1)
        return (low, high) if forward else (high, low)

    def waypoint_after(self, piece: Piece, forward: bool) -> str | None:
        number, cuts = piece.number - (not forward), self._cuts[piece.track]
        return cuts[number].id if 0 <= number < len(cuts) else None

    def walk(self, route: schema.Route) -> Iterator[tuple[Piece, bool]]:
        """The pieces of a route, each with whether it is run over from its beginning."""
        forward = route.entry_point_direction == "START_TO_STOP"
        piece = self.sides(route.entry_point.id, forward)[1]
        seen = set()
        while piece not in seen:
            seen.add(piece)
            yield piece, forward
            if (waypoint := self.waypoint_after(piece, forward)) == route.exit_point.id:
                return
            if waypoint is not None:
                piece = self.sides(waypoint, forward)[1]
            elif port := self._through_switch(route, piece.track, forward):
                piece, forward = self._end_piece(port), port.endpoint == "BEGIN"
        cause = f"the route gets no further than {piece.track}, and not to {route.exit_point.id}"
        raise InputError(cause, "Check its switches_directions.")

    def _through_switch(self, route: schema.Route, track: str, at_end: bool) -> schema.Port | None:
        if (track, at_end) not in self._switch_at:
            return None
        switch, entered = self._switch_at[track, at_end]
        groups = known(self._switch_types, switch.switch_type, "switch type")
        chosen = route.switches_directions.get(switch.id)
        pairs = (
            known(groups, chosen, "switch position")
            if chosen
            else [p for it in groups.values() for p in it]
        )
        exits = {
            one if other == entered else other for one, other in pairs if entered in (one, other)
        }
        return switch.ports.get(exits.pop()) if len(exits) == 1 else None

    def _end_piece(self, port: schema.Port) -> Piece:
        cuts = known(self._cuts, port.track, "track section")
        return Piece(port.track, len(cuts) if port.endpoint == "END" else 0)

    def _name_zones(self, switches: list[schema.Switch]) -> dict[Piece, str]:
        """A zone is called after its switches, or else after its place on a track section."""
        names: dict[Piece, str] = {}
        for track, cuts in self._cuts.items():
            unused = bool(cuts) and cuts[0].position == 0
            names |= {Piece(track, at): f"{track}.{at + 1 - unused}" for at in range(len(cuts) + 1)}
        touching = defaultdict(list)
        for switch in switches:
            for port in switch.ports.values():
                touching[self._end_piece(port)].append(switch)
        while touching:
            pieces, ids = [next(iter(touching))], set()
            for piece in pieces:
                for switch in touching.pop(piece, ()):
                    ids |= {switch.id} if len(switch.ports) > 2 else set()
                    pieces += filter(
                        touching.__contains__, map(self._end_piece, switch.ports.values())
                    )
            names |= dict.fromkeys(pieces, "+".join(sorted(ids)[:3]) or names[min(pieces)])
        return names


def known(parts: Mapping[str, _Value], name: str, kind: str) -> _Value:
    if name not in parts:
        raise InputError(f"there is no {kind} {name}", suggestion(name, parts, "Add it."))
    return parts[name]
