"""`rerail demo`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rerail
from rerail.cli import options as arg
from rerail.cli.solve import solve_and_show
from rerail.cli.terminal import say
from rerail.solvers.options import Options


def demo(
    name: Annotated[str, Argument(help="'courtrai', a station, or 'valley', a line.")] = "courtrai",
    output: arg.Output = None,
    report: Annotated[
        Path, Option(metavar="FILE", help="Write the report here.", readable=False)
    ] = Path("rerail-demo.html"),
    as_json: arg.AsJson = False,
) -> None:
    """Reschedule an invented example, and write a report on it."""
    arg.check_output(output)
    arg.check_output(report)
    scenario = rerail.example(name)
    if not as_json:
        say(f"{scenario.name}: {len(scenario.trains)} trains.")
        say()
    plan = solve_and_show(scenario, Options(time_limit=3), output, as_json)
    rerail.write_report(report, scenario, plan, time_limit=1)
    if not as_json:
        say(f"Report written to {report}. For the live console, run: rerail serve")
