"""How fast the service answers, and how much memory it takes over a day. All input is made up."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import rerail
from benchmarks.day import day
from benchmarks.runs import print_table
from benchmarks.served import Served
from rerail.live.horizon import start_of

EVENTS = 60
BURST = 200


def busy_hours() -> Iterator[tuple[str, rerail.Scenario]]:
    """Each has 30 trains in the horizon from the start."""
    yield "Courtrai", rerail.random_traffic(rerail.read_layout("courtrai"), 30, horizon=3000)
    yield "valley", rerail.random_traffic(rerail.read_layout("valley"), 30, horizon=3000)
    line = day(750, 20)
    trains = sorted(line.trains, key=start_of)[:30]
    yield "a line of 20 stations", replace(line, trains=trains, disruptions=())


def delays(trains: Sequence[str], count: int) -> list[dict[str, object]]:
    random = Random(count)
    return [
        {"type": "delay", "train": random.choice(trains), "seconds": random.randrange(600)}
        for _ in range(count)
    ]


def latencies(served: Served, trains: Sequence[str]) -> list[float]:
    seconds, random = [], Random(0)
    for event in delays(trains, EVENTS):
        time.sleep(random.uniform(0, 0.3))  # so that it finds the service at any work
        begun = time.monotonic()
        served.report(**event)
        seconds.append(time.monotonic() - begun)
    return seconds


def burst(served: Served, trains: Sequence[str]) -> tuple[int, list[float]]:
    """The re-plans that it takes, and the seconds of each read meanwhile."""

    def post() -> None:
        with served.client() as client:
            for event in delays(trains, BURST):
                number = client.post("events", json=event).raise_for_status().json()["number"]
        served.proposal_after(number)

    before, reads = served.get("state")["replans"], []
    with ThreadPoolExecutor() as pool:
        posting = pool.submit(post)
        while not posting.done():
            begun = time.monotonic()
            served.get("state")
            reads.append(time.monotonic() - begun)
            time.sleep(0.01)
        posting.result()
    return served.get("state")["replans"] - before, reads


def memory(served: Served) -> Iterator[tuple[int, int]]:
    """Megabytes every two hours, with a console's requests going on."""
    hour = 6
    while hour <= 24:
        served.get("figures/time_distance")
        if served.get("state")["time"] >= 3600 * hour:
            pages = Path(f"/proc/{served.process.pid}/statm").read_text().split()[1]
            yield hour, int(pages) * 4096 // 10**6
            hour += 2
        time.sleep(0.5)


def main() -> None:
    with TemporaryDirectory() as folder:
        path, rows = Path(folder) / "scenario.yaml", []
        for name, scenario in busy_hours():
            rerail.write(path, scenario)
            with Served(path, "--paused") as served:
                trains = [train["id"] for train in served.get("state")["trains"]]
                seconds = latencies(served, trains)
                replans, reads = burst(served, trains)
            times = (median(seconds), quantiles(seconds, n=20)[-1], max(seconds))
            slowest = f"{1000 * max(reads):.0f}"
            rows.append([name, len(trains), *(f"{it:.2f}" for it in times), replans, slowest])
        headings = ["median, s", "95%, s", "most, s", "re-plans in a burst", "slowest read, ms"]
        print_table("From event to proposal", ["", "trains", *headings], rows)
        rerail.write(path, replace(day(300, 20), disruptions=()))
        with Served(path, "--speed", 600, "--simulate", "--auto-accept") as served:
            hours, megabytes = zip(*memory(served), strict=True)
        print_table("A day of 300 trains", ["hour", *map(str, hours)], [["MB", *megabytes]])


if __name__ == "__main__":
    main()
