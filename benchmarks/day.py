"""A made-up day on a line of 20 stations, and one with ten times the stations and the trains."""

from argparse import ArgumentParser
from itertools import pairwise
from random import Random

import rerail
from benchmarks.runs import Case, Runner, add_common_arguments, print_table
from rerail import Late, Layout, Scenario, Segment, Signal, Stop, Train

STATIONS_PER_RUN = 20


def line(stations: int) -> Layout:
    """Double track with a block signal between stations, each of which has a loop either way."""
    random = Random(0)
    lengths = [100 * random.randint(15, 40) for _ in range(stations)]
    segments, tracks, signals = [], [], []
    for way, platforms, order in (
        ("down", "12", range(stations)),
        ("up", "34", range(stations)[::-1]),
    ):
        for at, following in zip(order, [*order[1:], None], strict=True):
            home, out = f"{at}-{way}-in", f"{at}-{way}-out"
            blocks = [f"{at}-{way}-a", f"{at}-{way}-b"]
            segments += [Segment(home, 150), Segment(out, 150)]
            segments += [Segment(block, lengths[at]) for block in blocks]
            for platform, limit in zip(platforms, (None, 60), strict=True):
                track = f"{at}.{platform}"
                segments.append(
                    Segment(track, 750, station=f"S{at}", platform=platform, speed_limit=limit)
                )
                tracks.append([home, track, out, blocks[0]])
                signals.append(Signal(f"exit {track}", track, out))
                if following is not None:
                    tracks.append([blocks[1], f"{following}-{way}-in", f"{following}.{platform}"])
            tracks.append([out, *blocks])
            signals.append(Signal(f"block {at} {way}", *blocks))
            if following is not None:
                tracks.append([*blocks, f"{following}-{way}-in"])
                signals.append(
                    Signal(f"home {following} {way}", blocks[1], f"{following}-{way}-in")
                )
    return Layout(
        name="line",
        route_setting_time=10,
        segments=segments,
        one_way_tracks=tracks,
        signals=signals,
    )


def day(trains: int, stations: int) -> Scenario:
    """Stopping, fast and freight trains over 20 stations each. One in five starts late."""
    random = Random(1)
    layout = line(stations)
    timetable = []
    for number in range(trains):
        first = STATIONS_PER_RUN * random.randrange(stations // STATIONS_PER_RUN)
        order = range(first, first + STATIONS_PER_RUN)[:: random.choice([1, -1])]
        speed, length, every = random.choice(
            [(120, 150, 1), (120, 150, 1), (160, 250, 4), (90, 600, 19)]
        )
        calls = [*order[:-1:every], order[-1]]
        time = 60 * random.randrange(4 * 60, 23 * 60)
        stops = [Stop(f"S{calls[0]}", departure=time)]
        for before, at in pairwise(calls):
            way = "down" if at > before else "up"
            passed = range(before, at, 1 if at > before else -1)
            metres = sum(2 * layout.segment_named[f"{it}-{way}-a"].length + 1050 for it in passed)
            time += 60 * round((1.07 * metres * 3.6 / speed + 90) / 60)
            stops.append(Stop(f"S{at}", arrival=time, departure=time + 60, dwell=30))
            time += 60
        timetable.append(Train(str(number), speed=speed, length=length, stops=stops))
    late = [Late(train.id, 60 * random.randint(1, 20)) for train in timetable[::5]]
    return Scenario(layout, timetable, name="A made-up day", disruptions=late)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_common_arguments(parser, "day")
    arguments = parser.parse_args()
    runner = Runner(arguments)
    rows = []
    for trains, stations, limit in ((300, 20, 10), (3000, 200, 40)):
        path = arguments.out / f"day-{trains}.yaml"
        rerail.write(path, day(trains, stations))
        run = runner.run(Case(path.stem, [str(path)]), "auto", limit)
        delays = (f"{cost[0] // 60:,}" for cost in (run.progress[0][1], run.objective))
        first = f"{run.progress[0][0]:.2f}"
        rows.append(
            [trains, stations, first, limit, f"{run.wall:.1f}", *delays, f"{run.megabytes:.0f}"]
        )
    times = ["first plan, s", "limit, s", "wall, s"]
    print_table("From YAML", ["trains", "stations", *times, "FCFS, min", "rerail, min", "MB"], rows)


if __name__ == "__main__":
    main()
