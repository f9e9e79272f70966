"""The authors' Courtrai instances: rerail, the paper's model and the three rules, side by side."""

import statistics
import warnings
from argparse import ArgumentParser
from collections.abc import Iterator
from sys import executable
from time import perf_counter

import rerail
from benchmarks.runs import DATA, Case, Run, Runner, add_common_arguments, print_table, timed

FOLDER = DATA / "courtrai"
LAYOUT = FOLDER / "courtrai_layout.txt"
# Minutes of delay after 180 s of CP Optimizer, from the authors' result files.
AUTHORS = {5: 282, 10: 904, 15: 2016, 20: 3774, 25: 6497, 30: 9379}
RULES = ("fcfs", "hdfs", "hpfs")


def instance(name: str) -> str:
    return str(FOLDER / "instances" / f"courtrai_instance_{name}_1.dat")


def case(name: str, rules: str) -> Case:
    flags = ["--rules", *rules.split()]
    return Case(
        f"{name}-{rules.replace(' --', '-')}",
        [instance(name), "--layout", str(LAYOUT), *flags],
        ["courtrai", str(LAYOUT), instance(name), *flags],
    )


def minutes(run: Run) -> str:
    figures = ", ".join(f"{figure // 60}" for figure in run.objective) or "no plan"
    return figures + (f", optimal in {run.wall:.1f} s" if run.status == "optimal" else "")


def homogeneous(runner: Runner, rules: str) -> Iterator[list[object]]:
    for trains, authors in AUTHORS.items():
        this = case(f"homo_{trains}", rules)
        by_rule = [runner.run(this, rule, 10).objective[0] // 60 for rule in RULES]
        runs = [runner.run(this, *how) for how in (("cp", 10), ("auto", 2), ("auto", 10))]
        bound = f"{runs[-1].bound[0] / runs[-1].objective[0]:.0%}"
        published = [authors] if rules == "published" else []
        yield [f"homo_{trains}", *published, *by_rule, *map(minutes, runs), bound]


def heterogeneous(runner: Runner) -> Iterator[list[object]]:
    for name in ("hetero_5", "hetero_10"):
        for rules in ("published", "physical", "published --no-entry-order"):
            runs = [runner.run(case(name, rules), method, 10) for method in (*RULES, "cp", "auto")]
            yield [name, f"`{rules}`", *map(minutes, runs)]


def time_to_first_plan() -> float:
    """From the call of `solve`, so with compiling the scenario. The median of 21 runs."""
    scenario = rerail.read(instance("homo_30"), layout=LAYOUT)

    def once() -> float:
        times: list[float] = []
        begun = perf_counter()
        rerail.solve(scenario, time_limit=0, on_progress=lambda _: times.append(perf_counter()))
        return times[0] - begun

    return statistics.median(once() for _ in range(21))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_common_arguments(parser, "courtrai")
    parser.add_argument("--proof", type=float, metavar="S", help="try this long to prove homo_15")
    arguments = parser.parse_args()
    runner = Runner(arguments)
    warnings.simplefilter("ignore", rerail.InputWarning)
    methods = ["FCFS", "HDFS", "HPFS", "`cp`, 10 s"]
    ours = [*methods, "rerail, 2 s", "rerail, 10 s", "bound at 10 s"]
    print_table(
        "`published`", ["", "authors, 180 s", *ours], list(homogeneous(runner, "published"))
    )
    print_table("`physical`", ["", *ours], list(homogeneous(runner, "physical")))
    print_table("With categories", ["", "rules", *methods, "rerail"], list(heterogeneous(runner)))
    help_time = statistics.median(
        timed([executable, "-m", "rerail", "--help"])[1] for _ in range(9)
    )
    memory = runner.run(case("homo_30", "physical"), "auto", 10).megabytes
    print(f"\nFirst plan for 30 trains: {time_to_first_plan() * 1000:.1f} ms")
    print(f"`rerail --help`: {help_time:.2f} s\nPeak memory with 30 trains: {memory:.0f} MB")
    if arguments.proof:
        run = runner.run(case("homo_15", "published"), "auto", arguments.proof)
        print(f"homo_15, `published`: {minutes(run)}; bound {run.bound[0] // 60}")


if __name__ == "__main__":
    main()
