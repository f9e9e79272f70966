"""How time to the first plan and memory grow, on made-up networks of 500 and 5,000 trains."""

from argparse import ArgumentParser
from random import Random

from benchmarks.runs import Case, Runner, add_common_arguments, print_table
from rerail import DelayCost, Operation, Problem, Use
from rerail.formats.displib import format_problem

STATIONS_PER_TRAIN = 0.5
STATIONS_PER_RUN = 25
DAY = 20 * 3600


def network(trains: int, seed: int = 0) -> Problem:
    """A single track with loops, and trains both ways. It grows longer with more trains."""
    random = Random(seed)
    stations = max(STATIONS_PER_RUN, round(trains * STATIONS_PER_TRAIN))
    minutes = [random.randint(2, 5) for _ in range(stations)]
    runs, costs = [], []
    for train in range(trains):
        first = random.randint(0, stations - STATIONS_PER_RUN)
        stops = list(range(first, first + STATIONS_PER_RUN))[:: random.choice([1, -1])]
        operations, due = _run(stops, minutes, random.randrange(DAY))
        runs.append(operations)
        costs.append(DelayCost(train, len(operations) - 1, due, coeff=1))
    return Problem(runs, costs)


def _run(stops: list[int], minutes: list[int], start: int) -> tuple[list[Operation], int]:
    operations = [Operation(0, (1, 2, 3), start_lb=start)]
    due = start
    for station, following in zip(stops, [*stops[1:], None], strict=True):
        line = len(operations) + 3
        operations += [Operation(30, (line,), (Use(f"s{station}.{track}"),)) for track in range(3)]
        if following is not None:
            section = min(station, following)
            running = 60 * minutes[section]
            operations.append(
                Operation(running, (line + 1, line + 2, line + 3), (Use(f"l{section}"),))
            )
            due += running + 60
    return [*operations, Operation()], due


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_common_arguments(parser, "scale")
    arguments = parser.parse_args()
    runner = Runner(arguments)
    rows = []
    for trains in (500, 5000):
        problem = network(trains)
        path = arguments.out / f"network-{trains}.json"
        path.write_text(format_problem(problem))
        run = runner.run(Case(path.stem, [str(path)], ["displib", str(path)]), "auto", 20)
        operations = sum(map(len, problem.trains))
        first = f"{run.progress[0][0]:.2f}"
        rows.append([trains, operations, first, f"{run.wall:.1f}", f"{run.megabytes:.0f}"])
    print_table("At 20 s", ["trains", "operations", "first plan, s", "wall, s", "MB"], rows)


if __name__ == "__main__":
    main()
