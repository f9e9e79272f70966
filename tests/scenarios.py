"""Made-up layouts and scenarios for tests. At 36 km/h a train runs ten metres a second."""

from dataclasses import replace
from random import Random

import rerail
from rerail import Connection, Layout, Scenario, Segment, Signal, Stop, Train, Turnaround


def single_line(stations="AB", tracks=2, platform=300, halt=False, **settings):
    """From `west` to `east`, over stations with a switch segment at each end.

    With `halt`, a platform `H` with no signal lies on the line behind the first station.
    """
    segments, lines, signals = [Segment("west", 1000)], [], []
    approach = ["west"]
    for number, name in enumerate(stations):
        onward = ["east" if name == stations[-1] else f"{name}-line"]
        segments += [Segment(f"{name}w", 100), Segment(f"{name}e", 100), Segment(onward[0], 1000)]
        if halt and not number:
            segments += [Segment("H1", 250, station="H", platform="1"), Segment("H-line", 500)]
            onward += ["H1", "H-line"]
        signals += [
            Signal(f"{name}-down", approach[-1], f"{name}w"),
            Signal(f"{name}-up", onward[0], f"{name}e"),
        ]
        for track in range(1, tracks + 1):
            own = f"{name}{track}"
            limit = None if track == 1 else 30
            segments.append(
                Segment(own, platform, station=name, platform=str(track), speed_limit=limit)
            )
            lines.append([*approach, f"{name}w", own, f"{name}e", *onward])
            signals += [
                Signal(f"{own}-down", own, f"{name}e"),
                Signal(f"{own}-up", own, f"{name}w"),
            ]
        approach = [f"{name}e", *onward]
    return Layout(segments=segments, tracks=lines, signals=signals, **settings)


def dead_end():
    """One platform at the end of a single line."""
    return Layout(
        segments=[
            Segment("west", 1000),
            Segment("line", 1000),
            Segment("T1", 300, station="T", platform="1"),
        ],
        tracks=[["west", "line", "T1"]],
        signals=[Signal("in", "west", "line"), Signal("out", "T1", "line")],
    )


def train(name, *stops, **facts):
    """A stop may be a name alone: then the train starts, or is due, at time 0."""
    stops = [Stop(stop, arrival=0) if isinstance(stop, str) else stop for stop in stops]
    return Train(name, stops=stops, **{"speed": 36, "acceleration": 1, "braking": 1} | facts)


def solved(layout, *trains, method="auto", **parts):
    scenario = Scenario(layout, trains, **parts)
    return rerail.solve(scenario, method=method, iterations=3000, workers=1)


def times(plan, index=0):
    """When the head gets onto each segment, or to each signal."""
    return {step.element: step.start for step in plan.trains[index].steps}


def random_scenario(seed):
    """Two to four trains, with any of the features of the metric model."""
    random = Random(seed)
    layout = single_line(
        halt=random.random() < 0.5,
        route_setting_time=random.choice([0, 0, 7]),
        route_release_time=random.choice([0, 0, 4]),
        reserves_destination=random.random() < 0.7,
    )
    places = ["west", "A", *(["H"] if "H" in layout.places else []), "B", "east"]
    trains = [_random_train(random, str(number), places) for number in range(random.randint(2, 4))]
    turnarounds, connections = [], []
    if (end := trains[0].stops[-1]).at in "AB" and random.random() < 0.7:
        back = (
            Stop(end.at, departure=end.arrival + 60),
            Stop(random.choice(["west", "east"]), arrival=900),
        )
        trains.append(replace(trains[0], id="again", stops=back))
        turnarounds.append(Turnaround("0", "again", time=random.choice([0, 120])))
    for feeder, onward in (trains[:2], trains[1::-1]):
        common = {s.at for s in feeder.stops[1:] if not s.passes} & {
            s.at for s in onward.stops[:-1] if not s.passes
        }
        if common and random.random() < 0.6:
            cost = random.choice([None, 50, 500])
            connections.append(Connection(feeder.id, onward.id, at=min(common), time=30, cost=cost))
    start = random.randrange(500)
    disruptions = [
        rerail.Late("0", random.randrange(300)),
        rerail.LongerDwell("1", 45, at=trains[1].stops[0].at),
        rerail.TrackClosure(
            random.choice(layout.segments).name, start, start + random.randint(1, 400)
        ),
        rerail.SpeedRestriction(
            random.choice(["A-line", "west", "B"]), 20, start=start, end=start + 200
        ),
        rerail.Cancellation("1"),
        rerail.ExtraTrain(_random_train(random, "extra", places)),
    ]
    return Scenario(
        layout,
        trains,
        entry_order=random.random() < 0.7,
        platform_change_cost=random.choice([0, 40]),
        turnarounds=turnarounds,
        connections=connections,
        disruptions=random.sample(disruptions, random.randint(0, 3)),
    )


def _random_train(random, name, places):
    length = random.choice([0, 80, 250, 450])
    inner = [place for place in places[1:-1] if random.random() < 0.6]
    way = [places[0], *inner, places[-1]][:: random.choice([1, -1])]
    if length < 300 and len(way) > 2:
        way = random.choice([way, way[1:], way[:-1], [way[0], way[1], way[0]]])
    time = random.randrange(300)
    stops = [Stop(way[0], arrival=time)]
    for index, place in enumerate(way[1:-1], start=1):
        time += random.randint(100, 300)
        if length > 300 or (way[index - 1] != way[index + 1] and random.random() < 0.2):
            stops.append(Stop(place, arrival=time, passes=True))
        else:
            platform = None if place == "H" else random.choice([None, "1", "2"])
            stops.append(
                Stop(place, arrival=time, departure=time + 40, dwell=20, platform=platform)
            )
    stops.append(Stop(way[-1], arrival=time + random.randint(100, 400)))
    category = random.choice([None, None, None, None, None, "freight"])
    return train(name, *stops, length=length, speed=random.choice([36, 50, 90]), category=category)


MARKUP = "<img src=x onerror=alert(1)>"


def slow_ahead_of_fast(slow="slow", fast="fast", **parts):
    """As they come, a slow train takes the single line just before a fast one the other way."""
    trains = [
        train(slow, Stop("A", departure=1000, platform="1"), Stop("B", arrival=2000), speed=10),
        train(fast, Stop("B", departure=1030, platform="1"), Stop("A", arrival=1200)),
    ]
    return Scenario(single_line(), trains, **parts)
