"""`rerail study`."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import complain, print_json, print_table, say
from rerail.core import InputError
from rerail.solvers.options import Options

if TYPE_CHECKING:
    from rerail.study.conduct import Study
    from rerail.study.design import Cell


def study(
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="DIR", help="The folder for the results.", readable=False),
    ],
    source: Annotated[
        Path | None,
        Argument(
            metavar="INPUT",
            help="A timetable, to get random delays. With none, the layout gets random trains.",
            readable=False,
        ),
    ] = None,
    layout: arg.LayoutSource = None,
    trains: Annotated[
        str | None, Option(metavar="N,…", help="Random trains: how many.  [default: 5,10,15]")
    ] = None,
    horizon: Annotated[
        str | None,
        Option(metavar="MIN,…", help="Random trains arrive within this time.  [default: 60]"),
    ] = None,
    mixed: Annotated[
        bool, Option("--mixed", help="Random trains get categories and passengers.")
    ] = False,
    late: Annotated[
        str | None,
        Option(metavar="PERCENT,…", help="Random delays: of how many trains.  [default: 30]"),
    ] = None,
    delay: Annotated[
        str | None, Option(metavar="MIN,…", help="Random delays: their mean.  [default: 5]")
    ] = None,
    repeats: Annotated[int, Option(metavar="N", help="Scenarios for each combination.")] = 20,
    time_limit: Annotated[
        float | None,
        Option("--time-limit", "-t", metavar="S", help="Seconds for each scenario.  [default: 1]"),
    ] = None,
    iterations: Annotated[
        int | None,
        Option(metavar="N", help="Stop after this much work, about 1 ms each, and repeat exactly."),
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Of the scenarios and the search.")] = 0,
    workers: Annotated[
        int | None,
        Option(metavar="N", help="Scenarios solved at a time.  [default: one a core]"),
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    keep_plans: Annotated[
        bool, Option("--keep-plans", help="Write each scenario and its plan to DIR/plans.")
    ] = False,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
    as_json: arg.AsJson = False,
) -> None:
    """Measure what rerail saves, on many made-up scenarios.

    Run the same command again to go on after an interruption, or to add repeats.
    """
    from rerail.cli.tally import Tally
    from rerail.study.conduct import Study
    from rerail.study.design import Design

    limit = 1 if time_limit is None and iterations is None else time_limit
    options = Options(time_limit=limit, iterations=iterations, workers=workers, seed=seed)
    if scheduler is not None and workers is not None:
        raise InputError("the cluster has its own workers", "Leave out --workers.")
    if source is None:
        _refuse({"--late": late, "--delay": delay}, "Name a timetable first, or leave it out.")
        cells = _traffic_cells(horizon, trains)
    else:
        given = {"--trains": trains, "--horizon": horizon, "--mixed": mixed or None}
        _refuse(given, "Leave it out, or give the file as --layout to get random trains.")
        cells = _delay_cells(late, delay)
    base = _base(source, layout, rules, no_entry_order)
    running = Study(Design(base, cells, repeats, options, mixed), output)
    try:
        with Tally(len(running.trials), len(running.missing)) as tally:
            for outcome in running.run(scheduler, keep_plans, lambda it: complain("warning", it)):
                tally.count(any(run.status == "failed" for run in outcome.runs))
    except KeyboardInterrupt:
        complain("interrupted", "what is done is kept. Run the same command to go on.")
        raise Exit(130) from None
    finally:
        running.write()
    _show(running, output, as_json)
    if failed := len(running.missing):
        raise rerail.RerailError(f"{failed} scenarios failed. The same command tries them again.")


def _base(
    source: Path | None, layout: str | None, rules: arg.RuleSet | None, no_entry_order: bool
) -> "rerail.Scenario":
    if source is not None:
        return arg.read_scenario(source, layout, rules, no_entry_order)
    if layout is None:
        raise InputError("there is nothing to study", "Give --layout FILE, or name a timetable.")
    track = rerail.read_layout(layout)
    named = rerail.Rules(rules or rerail.Rules.PHYSICAL)
    return rerail.Scenario(track, (), rules=named, entry_order=not no_entry_order)


def _traffic_cells(horizon: str | None, trains: str | None) -> list["Cell"]:
    from rerail.railway.generator import MAX_HORIZON, MAX_TRAINS
    from rerail.study.design import grid

    return grid(
        horizon_min=_numbers("--horizon", horizon or "60", MAX_HORIZON // 60),
        trains=_numbers("--trains", trains or "5,10,15", MAX_TRAINS),
    )


def _delay_cells(late: str | None, delay: str | None) -> list["Cell"]:
    from rerail.railway.generator import MAX_MEAN_DELAY
    from rerail.study.design import grid

    return grid(
        late_percent=_numbers("--late", late or "30", 100),
        delay_min=_numbers("--delay", delay or "5", MAX_MEAN_DELAY // 60),
    )


def _numbers(option: str, text: str, most: int) -> list[int]:
    words = re.findall(r"[^\s,;]+", text)
    if not 1 <= len(words) <= 100 or not all(
        re.fullmatch("[0-9]{1,9}", word) and 1 <= int(word) <= most for word in words
    ):
        remedy = f"Give whole numbers from 1 to {most:,} with commas between them, at most 100."
        raise InputError(f"{option} is {text[:40]!r}", remedy)
    return sorted(set(map(int, words)))


def _refuse(given: Mapping[str, object], remedy: str) -> None:
    for option, value in given.items():
        if value is not None:
            raise InputError(f"{option} is for the other kind of study", remedy)


def _show(done: "Study", folder: Path, as_json: bool) -> None:
    from rerail.study import tables
    from rerail.study.summary import summaries

    summed = summaries(done.design.cells, done.results)
    for line in tables.omissions(done.results):
        complain("warning", line)
    if as_json:
        return print_json(list(map(tables.summary_record, summed)))
    for table in (tables.delay_table(summed), tables.improvement_table(summed)):
        say(f"{table.title}. {table.note}")
        print_table([f">{heading}" for heading in table.headings], table.rows)
        say()
    return say(f"Written to {folder}: runs.csv, summary.csv and report.html")
