"""Seeded, made-up scenarios. See docs/studies.md."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from rerail.core import InputError
from rerail.railway.conflicts import unhindered
from rerail.railway.disruptions import Late
from rerail.railway.layout import Layout
from rerail.railway.record import check_range, check_whole
from rerail.railway.scenario import Scenario
from rerail.railway.train import Category, Stop, Train

MAX_TRAINS = 5000
MAX_HORIZON = 86_400
MAX_MEAN_DELAY = 7200

_NOON = 12 * 3600
# The least and greatest speed, and the length. For the published models, as their instances are.
_STOCK = {"csplib": (5, 14, 0), "ottignies": (40, 45, 120), "metric": (60, 120, 100)}
_MINUTES_UNTIL_DUE = 30, 60
_MOST_PASSENGERS = 100
_MOST_RESERVE = 0.2
_TRIES_FOR_A_WAY = 200


def random_traffic(
    layout: Layout, trains: int, *, horizon: int = 3600, mixed: bool = False, seed: int = 0
) -> Scenario:
    """Trains on random ways, which arrive within `horizon` seconds from 12:00.

    With `mixed` they are the same trains, each with a random category and load.
    """
    check_whole(trains, "the number of trains", MAX_TRAINS)
    check_whole(horizon, "the horizon", MAX_HORIZON, "Give seconds")
    random = Random(seed)
    slowest, fastest, length = _STOCK[layout.model]
    arrivals = sorted(_NOON + 60 * random.randint(0, horizon // 60) for _ in range(trains))
    places, made = _places(layout), []
    for number, arrival in enumerate(arrivals, 1):
        start = Stop("", arrival=arrival, departure=arrival)
        train = Train(
            str(number), speed=random.randint(slowest, fastest), length=length, stops=[start] * 2
        )
        made.append(
            _between_places(layout, places, train, random)
            if layout.model == "metric"
            else _on_an_itinerary(layout, train, random)
        )
    if mixed:
        made = [_with_category(train, random) for train in made]
    return Scenario(layout, made, name=f"{trains} made-up trains, seed {seed}")


def random_delays(
    scenario: Scenario, *, share: float = 0.3, mean: float = 300, seed: int = 0
) -> Scenario:
    """The same timetable on a bad day: a `share` of its trains start late, by `mean` seconds.

    Delays are exponential, and at most ten times the mean. They add to what is wrong already.
    """
    check_range(share, "the bad day", "share", 0, 1)
    check_range(mean, "the bad day", "mean", 1, MAX_MEAN_DELAY)
    random = Random(seed)
    late = [
        Late(train, max(1, round(mean * min(10, random.expovariate(1)))))
        for train in scenario.traffic.trains
        if random.random() < share
    ]
    return replace(scenario, disruptions=[*scenario.disruptions, *late])


def _on_an_itinerary(layout: Layout, train: Train, random: Random) -> Train:
    if not layout.itineraries:
        raise InputError("the layout has no itineraries", "List some.")
    itinerary, start = random.choice(layout.itineraries).name, train.stops[0]
    first, *_, last = layout.routes_of(itinerary)[0].path
    due = (start.arrival or 0) + 60 * random.randint(*_MINUTES_UNTIL_DUE)
    stops = [replace(start, at=first), Stop(last, arrival=due, itinerary=itinerary)]
    return replace(train, stops=stops)


def _between_places(layout: Layout, places: Sequence[str], train: Train, random: Random) -> Train:
    """Real running times are far below the published 30 minutes, so it is due by its own."""
    start = train.stops[0]
    for _ in range(_TRIES_FOR_A_WAY if len(places) > 1 else 0):
        origin, destination = random.sample(places, 2)
        stops = [replace(start, at=origin), Stop(destination, arrival=start.arrival)]
        try:
            [alone] = unhindered(Scenario(layout, [replace(train, stops=stops)])).trains
        except InputError:
            continue
        allowed = round(alone.delay * (1 + random.uniform(0, _MOST_RESERVE)))
        stops[1] = Stop(destination, arrival=(start.arrival or 0) + allowed)
        return replace(train, stops=stops)
    cause = f"no way was found for a train of {train.length:g} m between the layout's ends"
    raise InputError(cause, "Give a timetable of your own, which then gets random delays.")


def _places(layout: Layout) -> list[str]:
    """The stations, and the segments where the layout ends."""
    paths = [route.path for route in layout.route_named.values()]
    ends = {route.path[-1] for route in layout.route_named.values() if not route.exit_signal}
    ends |= {path[0] for path in paths} - {element for path in paths for element in path[1:]}
    places = (it.station or it.name for it in layout.segments if it.station or it.name in ends)
    return list(dict.fromkeys(places))


def _with_category(train: Train, random: Random) -> Train:
    category = random.choice(list(Category))
    passengers = random.randint(1, _MOST_PASSENGERS) if category.counts_passengers else 1
    return replace(train, category=category, passengers=passengers)
