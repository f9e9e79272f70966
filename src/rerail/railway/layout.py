"""The track: segments, signals, and the routes and itineraries over them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, Protocol, TypeVar

from rerail.core import InputError
from rerail.core.errors import suggestion


@dataclass(frozen=True, slots=True)
class Segment:
    """A piece of track that holds one train at a time. `position` is for drawing only."""

    name: str
    length: float
    position: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.length < 10**9:
            cause = f"segment {self.name} has length {self.length}"
            raise InputError(cause, "Give a length from 0 to 1,000,000,000.")


@dataclass(frozen=True, slots=True)
class Signal:
    """The only place inside the area where a train can wait."""

    name: str


@dataclass(frozen=True, slots=True)
class RouteStep:
    """A segment or signal on a route, and all that a train has to itself while it is there."""

    element: str
    reserved: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Route:
    """Entry segment, signal, the segments behind the signal, destination segment."""

    name: str
    steps: tuple[RouteStep, ...]

    @classmethod
    def with_sectional_release(
        cls, name: str, entry: str, signal: str, segments: Sequence[str], destination: str
    ) -> "Route":
        """Passing the signal reserves all of `segments`; each is freed as the train leaves it."""
        behind = [RouteStep(at, tuple(segments[index:])) for index, at in enumerate(segments)]
        first, second, last = (RouteStep(at, (at,)) for at in (entry, signal, destination))
        return cls(name, (first, second, *behind, last))

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(step.element for step in self.steps)


@dataclass(frozen=True, slots=True)
class Itinerary:
    """The routes from one segment to another. The first is the preferred one."""

    name: str
    routes: tuple[str, ...]


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Part = TypeVar("_Part", bound=_Named)


class Layout:
    """A station or an area.

    With `metric` units, lengths are in metres and speeds in km/h. With `csplib` units a segment
    takes `length // speed` minutes, and a signal at least one.
    """

    def __init__(
        self,
        elements: Iterable[Segment | Signal],
        routes: Iterable[Route],
        itineraries: Iterable[Itinerary],
        *,
        name: str = "",
        units: Literal["metric", "csplib"] = "metric",
    ) -> None:
        self.name = name
        self.units = units
        self.elements = _by_name(elements, "segment or signal")
        self.routes = _by_name(routes, "route")
        self.itineraries = _by_name(itineraries, "itinerary")
        for route in self.routes.values():
            check_route(route, self.elements)
        for itinerary in self.itineraries.values():
            check_itinerary(itinerary, self.routes)

    def routes_of(self, itinerary: str) -> list[Route]:
        if itinerary not in self.itineraries:
            cause = f"the layout has no itinerary {itinerary}"
            raise InputError(cause, suggestion(itinerary, self.itineraries))
        return [self.routes[name] for name in dict.fromkeys(self.itineraries[itinerary].routes)]

    def least_time(self, element: str, speed: float) -> int:
        """The seconds that a train needs to run over a segment, or to pass a signal."""
        part = self.elements[element]
        if self.units == "csplib":
            return 60 * (1 if isinstance(part, Signal) else int(part.length // speed))
        if isinstance(part, Signal):
            return 0
        return max(1, math.ceil(Fraction(18, 5) * Fraction(part.length) / Fraction(speed)))

    def __repr__(self) -> str:
        return f"<Layout {self.name!r}: {len(self.routes)} routes>"


def check_route(route: Route, elements: Mapping[str, Segment | Signal]) -> None:
    for step in route.steps:
        for name in (step.element, *step.reserved):
            if name not in elements:
                cause = f"route {route.name} uses {name}, which is no segment or signal"
                raise InputError(cause, suggestion(name, elements, "Declare it."))
    kinds = [type(elements[name]) for name in route.elements]
    if kinds[:2] != [Segment, Signal] or kinds[-1] is not Segment:
        raise InputError(
            f"route {route.name} does not run from a segment through a signal to a segment",
            "List its entry segment, its signal, the segments behind it and its destination.",
        )


def check_itinerary(itinerary: Itinerary, routes: Mapping[str, Route]) -> None:
    for name in itinerary.routes:
        if name not in routes:
            cause = f"itinerary {itinerary.name} names the unknown route {name}"
            raise InputError(cause, suggestion(name, routes, "Declare it."))
    ends = {(routes[name].steps[0], routes[name].steps[-1]) for name in itinerary.routes}
    if len(ends) != 1:
        fault = "routes with different ends" if ends else "no route"
        raise InputError(
            f"itinerary {itinerary.name} has {fault}",
            "List routes that share their entry segment and their destination.",
        )


def _by_name(parts: Iterable[_Part], kind: str) -> Mapping[str, _Part]:
    named: dict[str, _Part] = {}
    for part in parts:
        if named.setdefault(part.name, part) is not part:
            raise InputError(f"more than one {kind} is called {part.name}", "Rename one of them.")
    return named
