"""`rerail demo`."""

from typing import Annotated

from typer import Argument

import rerail
from rerail.cli import options as arg
from rerail.cli.solve import solve_and_show
from rerail.cli.terminal import say
from rerail.solvers.options import Options


def demo(
    name: Annotated[str, Argument(help="'courtrai', a station, or 'valley', a line.")] = "courtrai",
    output: arg.Output = None,
    as_json: arg.AsJson = False,
) -> None:
    """Reschedule a built-in example with invented traffic."""
    arg.check_output(output)
    scenario = rerail.example(name)
    if not as_json:
        say(f"{scenario.name}: {len(scenario.trains)} trains.")
        say()
    solve_and_show(scenario, Options(time_limit=3), output, as_json)
