"""`rerail demo`."""

import rerail
from rerail.cli import options as arg
from rerail.cli.solve import solve_and_show
from rerail.cli.terminal import say
from rerail.solvers.options import Options


def demo(output: arg.Output = None, as_json: arg.AsJson = False) -> None:
    """Reschedule an invented peak hour at Courtrai station."""
    arg.check_output(output)
    scenario = rerail.example()
    if not as_json:
        say(f"An invented peak hour at Courtrai: {len(scenario.trains)} trains, assumed lengths.")
        say()
    solve_and_show(scenario, Options(time_limit=3), output, as_json)
