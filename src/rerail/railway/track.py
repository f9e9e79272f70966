"""The parts of a layout. Lengths are in metres and speeds in km/h."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from rerail.core import InputError
from rerail.railway.record import Record, check_name, check_range

MAX_LENGTH = 10**6
SPEEDS = 1, 1000


@dataclass(frozen=True, slots=True)
class Segment(Record):
    """A piece of track that holds one train at a time.

    With a `station` it is one of that station's tracks, and with a `platform` too passengers can
    board there. `position` is for drawing only.
    """

    name: str
    length: float
    _: KW_ONLY
    speed_limit: float | None = None
    station: str | None = None
    platform: str | None = None
    platform_length: float | None = None
    position: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        check_name(self.name, "segment")
        owner = f"segment {self.name}"
        check_range(self.length, owner, "length", 0, MAX_LENGTH)
        check_range(self.speed_limit, owner, "speed_limit", *SPEEDS)
        check_range(self.platform_length, owner, "platform_length", 0, self.length)
        if self.platform is not None and self.station is None:
            raise InputError(f"{owner} has a platform but no station", "Add its station.")
        if self.platform_length is not None and self.platform is None:
            raise InputError(f"{owner} has a platform_length but no platform", "Name the platform.")

    @property
    def usable_length(self) -> float:
        """The longest train that can call here."""
        return self.length if self.platform_length is None else self.platform_length


@dataclass(frozen=True, slots=True)
class Signal(Record):
    """It stands `at` the end of a segment, and governs the trains that go on `towards` another.

    Where routes are listed outright, a name is enough.
    """

    name: str
    at: str | None = None
    towards: str | None = None

    def __post_init__(self) -> None:
        check_name(self.name, "signal")


@dataclass(frozen=True, slots=True)
class Route(Record):
    """A `path` of segments and signals, from the segment before its first signal on.

    A train goes on by a route that starts with `exit_signal`. Track is freed as the tail leaves
    one of the `release_points`, or any segment if there are none. `lengths` and `speed_limits`
    are for segments that differ on this route. `reserves` is for the published models: all that
    a train has to itself on each element of the path.
    """

    name: str
    path: Sequence[str]
    _: KW_ONLY
    exit_signal: str | None = None
    release_points: Sequence[str] = ()
    lengths: Mapping[str, float] = field(default_factory=dict)
    speed_limits: Mapping[str, float] = field(default_factory=dict)
    reserves: Sequence[Sequence[str]] = ()

    def __post_init__(self) -> None:
        self._freeze("path", "release_points")
        object.__setattr__(self, "reserves", tuple(map(tuple, self.reserves)))
        for length in self.lengths.values():
            check_range(length, f"route {self.name}", "lengths", 0.001, MAX_LENGTH)
        for limit in self.speed_limits.values():
            check_range(limit, f"route {self.name}", "speed_limits", *SPEEDS)


@dataclass(frozen=True, slots=True)
class Itinerary(Record):
    """In the published models: the routes between two segments. The first is preferred."""

    name: str
    routes: Sequence[str]

    def __post_init__(self) -> None:
        self._freeze("routes")


@dataclass(frozen=True, slots=True, eq=False)
class Course:
    """A route of a metric layout, segment by segment. Distances are whole millimetres."""

    name: str
    segments: tuple[str, ...]
    # The signal at the end of each segment, if any. That of the last is the exit signal.
    signals: tuple[str | None, ...]
    lengths: tuple[int, ...]
    limits: tuple[float | None, ...]
    # How far the tail must be past each segment before it is freed.
    kept_for: tuple[int, ...]

    @classmethod
    def of(cls, route: Route, known: Mapping[str, Segment]) -> "Course":
        path = route.path
        segments = [known[name] for name in path if name in known]
        following = zip(path, [*path[1:], route.exit_signal], strict=True)
        signals = tuple(None if after in known else after for at, after in following if at in known)
        lengths = tuple(millimetres(route.lengths.get(s.name, s.length)) for s in segments)
        kept_for = [0] * len(segments)
        for index in reversed(range(1, len(segments) - 1)):
            if route.release_points and segments[index].name not in route.release_points:
                kept_for[index] = lengths[index + 1] + kept_for[index + 1]
        limits = tuple(route.speed_limits.get(s.name, s.speed_limit) for s in segments)
        names = tuple(segment.name for segment in segments)
        return cls(route.name, names, signals, lengths, limits, tuple(kept_for))


def millimetres(metres: float) -> int:
    return round(metres * 1000)
