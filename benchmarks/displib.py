"""DISPLIB: how near each method comes to the best known values, and how soon."""

import csv
import gzip
import math
from argparse import ArgumentParser, Namespace
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean, median

from benchmarks.runs import DATA, ROOT, Case, Run, Runner, add_common_arguments, print_table

FOLDER = DATA / "displib"
RECORDS = ROOT / "benchmarks" / "records"
# The harder problems of each family: three minutes at 10 s each.
QUICK = """
    nor1_full_4 nor2_4 nor3_4 nor4_large_1 nor4_large_3 nor4_large_4 nor4_small_3 nor5_large_1
    nor5_large_3 nor5_small_1 nor5_small_4 smi_close_7 smi_headway_10 swi_4 wab_large_1
    wab_large_13 wab_small_1 wab_small_3 wab_small_10 wab_small_16
"""


def best_known() -> dict[str, int]:
    with (FOLDER / "best-known.csv").open(newline="") as file:
        return {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}


def family(name: str) -> str:
    return name.rpartition("_")[0] if name.startswith("wab") else name.partition("_")[0]


def gap(value: float, best: int) -> float:
    return (value - best) / max(best, 1)


def case(name: str) -> Case:
    problem = str(FOLDER / "problems" / f"{name}.json")
    return Case(name, [problem], ["displib", problem])


def by_family(runs: Iterable[Run]) -> dict[tuple[str, str], list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[family(run.name), run.method].append(run)
    return groups


def quality(runs: Sequence[Run], best: Mapping[str, int]) -> list[object]:
    gaps = [gap(run.objective[0], best[run.name]) for run in runs if run.objective]
    if not gaps:
        return [f"0 of {len(runs)}", *[""] * 5]
    return [
        f"{len(gaps)} of {len(runs)}",
        f"{fmean(gaps):+.2%}",
        f"{max(gaps):+.2%}",
        sum(each <= 0 for each in gaps),
        sum(each < 0 for each in gaps),
        sum(run.status == "optimal" for run in runs),
    ]


def speed(runs: Sequence[Run], best: Mapping[str, int]) -> list[object]:
    def times(factor: float) -> list[float]:
        reached = (run.time_to([max(best[run.name], 0.5) * factor]) for run in runs)
        return [math.inf if seconds is None else seconds for seconds in reached]

    seconds = max(times(math.inf)), median(times(1.01)), median(times(1))
    return [
        *("never" if math.isinf(each) else f"{each:.2f}" for each in seconds),
        f"{max(run.wall for run in runs):.2f}",
        f"{max(run.megabytes for run in runs):.0f}",
    ]


def against_cp(runs: Sequence[Run]) -> Iterator[tuple[float, float]]:
    """How long `cp` takes to get to its final plan, and how long `auto` takes to match that."""
    ours = {(run.name, run.seed): run for run in runs if run.method == "auto"}
    for run in runs:
        if run.method == "cp" and run.objective and (run.name, run.seed) in ours:
            matched = ours[run.name, run.seed].time_to(run.objective)
            yield run.time_to(run.objective) or run.limit, matched or math.inf


def report(runs: Sequence[Run], best: Mapping[str, int]) -> None:
    groups = by_family(runs)
    print_table(
        "Quality",
        ["family", "method", "plans", "mean gap", "worst", "at best known", "below it", "proved"],
        ([*group, *quality(members, best)] for group, members in groups.items()),
    )
    columns = ["first plan, worst", "to 1%, median", "to best known, median", "wall, worst", "MB"]
    print_table(
        "Seconds from the command's start",
        ["family", "method", *columns],
        ([*group, *speed(members, best)] for group, members in groups.items()),
    )
    if pairs := list(against_cp(runs)):
        limit = max(run.limit for run in runs if run.method == "cp")
        print_table(
            "How soon `auto` has a plan as good as the last of `cp`, at the median",
            [
                "runs where `cp` has a plan",
                "seconds",
                "limit of `cp` ÷ that",
                "time of `cp` ÷ that",
            ],
            [
                [
                    len(pairs),
                    f"{median(ours for _, ours in pairs):.2f}",
                    f"{median(limit / ours for _, ours in pairs):.0f}",
                    f"{median(theirs / ours for theirs, ours in pairs):.0f}",
                ]
            ],
        )


def keep_records(runner: Runner, runs: Sequence[Run], best: Mapping[str, int]) -> None:
    """A record's file name says what gave it."""
    RECORDS.mkdir(exist_ok=True)
    for run in runs:
        older = list(RECORDS.glob(f"{run.name}-*.json.gz"))
        to_beat = min([best[run.name], *(int(path.name.split("-")[1]) for path in older)])
        if run.objective and run.objective[0] < to_beat:
            name = f"{run.name}-{run.objective[0]}-{run.limit:g}s-seed{run.seed}.json.gz"
            plan = runner.plan_of(run.key).read_bytes()
            (RECORDS / name).write_bytes(gzip.compress(plan, mtime=0))
            for path in older:
                path.unlink()
            print(f"New record: {name}")


def parse_arguments() -> Namespace:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help="such as nor4, wab_small or smi_close_7")
    parser.add_argument("--quick", action="store_true", help="20 problems, about three minutes")
    parser.add_argument("--time-limit", type=float, default=10, metavar="S")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], metavar="N")
    parser.add_argument(
        "--method", action="append", default=["auto"], help="a baseline, such as cp"
    )
    parser.add_argument("--baseline-limit", type=float, metavar="S", help="its own time limit")
    parser.add_argument("--keep-records", action="store_true", help="in benchmarks/records")
    add_common_arguments(parser, "displib")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    best = best_known()
    wanted = tuple(f"{name}_" for name in arguments.families) or ("",)
    names = [
        name
        for name in (QUICK.split() if arguments.quick else best)
        if f"{name}_".startswith(wanted)
    ]
    if not names:
        raise SystemExit(
            f"No such problem. The families are {', '.join(sorted({*map(family, best)}))}."
        )
    runner = Runner(arguments)
    limits = dict.fromkeys(arguments.method, arguments.baseline_limit or arguments.time_limit)
    limits["auto"] = arguments.time_limit
    runs = [
        runner.run(case(name), method, limit, seed)
        for name in names
        for seed in arguments.seeds
        for method, limit in limits.items()
    ]
    report(runs, best)
    curves = {
        group: [
            [(at, gap(cost[0], best[run.name])) for at, cost in run.progress] for run in members
        ]
        for group, members in by_family(runs).items()
    }
    # Not before the runs, since a child's peak memory starts from its parent's.
    from benchmarks.plot import plot_gaps

    plot_gaps(curves, limits, arguments.out / "gaps.png")
    print(f"\nThe plot is {arguments.out / 'gaps.png'}")
    if arguments.keep_records:
        keep_records(runner, runs, best)


if __name__ == "__main__":
    main()
