"""`rerail report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import say
from rerail.solvers.options import Options


def report(
    source: arg.Input,
    plan: Annotated[
        Path | None,
        Argument(metavar="PLAN", help="The plan to show. With none, one is found.", readable=False),
    ] = None,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="The page to write.", readable=False)
    ] = Path("report.html"),
    layout: arg.LayoutSource = None,
    time_limit: Annotated[
        float,
        Option("--time-limit", "-t", metavar="S", help="Seconds for the plan and for the savings."),
    ] = 6,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
) -> None:
    """Write an offline HTML page with actions, figures and causes."""
    half = Options(time_limit=time_limit).seconds / 2
    arg.check_output(output, source, plan, layout)
    task = arg.read_input(source, layout, rules, no_entry_order)
    shown = rerail.read_plan(plan, task) if plan else rerail.solve(task, time_limit=half)
    title = task.name if isinstance(task, rerail.Scenario) else None
    rerail.write_report(output, task, shown, title=title or source.name, time_limit=half)
    say(f"Report written to {output}")
