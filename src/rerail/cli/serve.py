"""`rerail serve`."""

import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from typer import Argument, Option

from rerail.cli import options as arg
from rerail.cli.terminal import say
from rerail.core import InputError


def serve(
    source: Annotated[
        Path | None,
        Argument(
            metavar="INPUT",
            help="A scenario or a timetable. With none, the database's, or else an example.",
            readable=False,
        ),
    ] = None,
    layout: arg.LayoutSource = None,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 is any free one.")] = 8000,
    db: Annotated[
        Path | None,
        Option(metavar="FILE", help="Keep events and decisions here.", readable=False),
    ] = None,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Any but loopback needs a token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        Option(metavar="SECRET", envvar="RERAIL_TOKEN", help="Every request must bring it."),
    ] = None,
    horizon: Annotated[
        int, Option(metavar="MIN", help="Plan for the trains that start within this time.")
    ] = 60,
    threshold: Annotated[
        int | None,
        Option(metavar="S", help="Advice changes only for a greater gain.  [default: 30]"),
    ] = None,
    time_limit: Annotated[
        float, Option("--time-limit", "-t", metavar="S", help="The search in each re-plan.")
    ] = 0.25,
    auto_accept: Annotated[
        bool | None,
        Option("--auto-accept/--no-auto-accept", help="Accept every proposal at once."),
    ] = None,
    wall_clock: Annotated[
        bool, Option("--wall-clock", help="Run on local time, not on a simulated clock.")
    ] = False,
    speed: Annotated[
        float | None,
        Option(metavar="X", help="Of the simulated clock.  [default: 1; 5 for the example]"),
    ] = None,
    paused: Annotated[bool, Option("--paused", help="Start with the clock stopped.")] = False,
    simulate: Annotated[
        bool | None,
        Option("--simulate/--no-simulate", help="Make up disruptions.  [default: with no INPUT]"),
    ] = None,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
) -> None:
    """Run the live console and the HTTP API."""
    from rerail.live import server
    from rerail.live.state import Settings

    settings = Settings(60 * horizon, 30 if threshold is None else threshold, time_limit)
    wishes = server.Wishes(wall_clock, speed, paused, simulate, threshold, auto_accept)
    if source is None and (layout or rules or no_entry_order):
        raise InputError("there is no INPUT for these options", "Name a timetable first.")
    task = arg.read_scenario(source, layout, rules, no_entry_order) if source else None
    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(host, port, token))
        path = db or Path(stack.enter_context(TemporaryDirectory(prefix="rerail-"))) / "live.db"
        service = server.open_service(task, path, settings, wishes)

        def ready() -> None:
            name = f"[{host}]" if ":" in host else host
            say(f"Console: http://{name}:{listener.getsockname()[1]}/")
            say(
                f"Database: {db}"
                if db
                else "Nothing is kept after Ctrl-C: for that, give --db FILE."
            )
            sys.stdout.flush()

        server.run(service, listener, token, ready)
