"""Checks a train's stops against a layout, and fills in what they leave unsaid."""

from dataclasses import replace

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.railway.clock import format_time
from rerail.railway.layout import Layout
from rerail.railway.track import Segment
from rerail.railway.train import Category, Stop, Train


def completed(layout: Layout, train: Train) -> Train:
    """Every stop has a dwell; the first has both times; one with a departure has an arrival."""
    stops: list[Stop] = []
    for name in train.running_times:
        if name not in layout.segment_named:
            cause = f"there is no segment {name}"
            raise InputError(cause, suggestion(name, layout.segment_named), path=("running_times",))
    latest = 0
    for index, stop in enumerate(train.stops):
        try:
            if layout.model == "metric":
                stops.append(_metric_stop(layout, train, stop, is_first=not index))
                latest = _check_time_order(train, stops[-1], latest)
            else:
                stops.append(_published_stop(layout, stop, stops[-1] if stops else None))
        except InputError as error:
            raise error.at(path=("stops", index)) from None
    return replace(train, stops=stops)


def tracks_for(layout: Layout, train: Train, stop: Stop) -> list[Segment]:
    """Where a train may call: at a platform unless it is freight, and only where it fits."""
    tracks = layout.segments_at(stop.at, stop.platform if stop.present else None)
    if stop.passes:
        return tracks
    if train.category is not Category.FREIGHT:
        tracks = [track for track in tracks if track.platform is not None] or tracks
    if fitting := [track for track in tracks if track.usable_length >= train.length]:
        return fitting
    # A train may overhang plain track, but not a platform.
    if plain := [track for track in tracks if track.platform is None]:
        return plain
    longest = max(track.usable_length for track in tracks)
    raise InputError(
        f"train {train.id} is {train.length:g} m long, and at {stop.at} only {longest:g} m fit",
        "Shorten the train, or let it pass without stopping.",
    )


def starts_at_rest(layout: Layout, origin: Stop) -> bool:
    """Otherwise the train runs in from outside the area."""
    return origin.present or is_in_station(layout, origin)


def is_in_station(layout: Layout, stop: Stop) -> bool:
    segments = layout.places[stop.at]
    return stop.at not in layout.segment_named or bool(layout.segment_named[segments[0]].station)


def _metric_stop(layout: Layout, train: Train, stop: Stop, is_first: bool) -> Stop:
    if stop.itinerary is not None:
        raise InputError("a metric layout has no itineraries", "Name places to pass instead.")
    if stop.platform is not None:
        layout.segments_at(stop.at, stop.platform)
    if len(tracks_for(layout, train, stop)) > 1 and stop.present:
        cause = f"train {train.id} is present at {stop.at}, which has several tracks"
        raise InputError(cause, "Name its platform or its segment.")
    arrival, departure, dwell = stop.arrival, stop.departure, stop.dwell
    if dwell is None:
        is_timed = not is_first and arrival is not None and departure is not None
        dwell = (departure or 0) - (arrival or 0) if is_timed else 0
    if arrival is None and departure is not None:
        arrival = max(0, departure - dwell)
    if is_first and departure is None:
        departure = (arrival or 0) + dwell
    if (arrival, departure, dwell) == (stop.arrival, stop.departure, stop.dwell):
        return stop
    return replace(stop, arrival=arrival, departure=departure, dwell=dwell)


def _check_time_order(train: Train, stop: Stop, latest: int) -> int:
    """A train may be due before it is expected, but half a day before is a slip at midnight."""
    if stop.arrival is not None and stop.arrival < latest - 12 * 3600:
        cause = f"train {train.id} is at {stop.at} at {format_time(stop.arrival)}"
        cause += f", after a stop at {format_time(latest)}"
        raise InputError(cause, "After midnight, count on: 00:10 is 24:10.")
    return max(latest, stop.arrival or 0, stop.departure or 0)


def _published_stop(layout: Layout, stop: Stop, before: Stop | None) -> Stop:
    layout.segments_at(stop.at)
    if stop.reverse or stop.passes or stop.present:
        raise InputError("reverse, passes and present need a metric layout", "Leave them out.")
    if before is None:
        arrival = stop.departure if stop.arrival is None else stop.arrival
        return replace(stop, arrival=arrival, departure=stop.departure or 0, dwell=0)
    itinerary = stop.itinerary or _itinerary_between(layout, before.at, stop.at)
    routes = layout.routes_of(itinerary)
    first, *_, last = routes[0].path
    if (first, last) != (before.at, stop.at):
        cause = f"itinerary {itinerary} leads from {first} to {last}"
        raise InputError(cause, f"Name one that leads from {before.at} to {stop.at}.")
    if stop.platform is not None or stop.dwell:
        signals = [name for name in routes[0].path if name in layout.signal_named]
        on_all = [name for name in signals if all(name in route.path for route in routes)]
        if stop.platform not in on_all:
            cause = f"the train is to stop at {stop.platform}, which is not on {itinerary}"
            raise InputError(cause, suggestion(str(stop.platform), on_all))
    return replace(stop, itinerary=itinerary, dwell=stop.dwell or 0)


def _itinerary_between(layout: Layout, origin: str, destination: str) -> str:
    for itinerary in layout.itineraries:
        path = layout.route_named[itinerary.routes[0]].path
        if (path[0], path[-1]) == (origin, destination):
            return itinerary.name
    raise InputError(f"no itinerary leads from {origin} to {destination}", "Check both names.")
