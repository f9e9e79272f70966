"""`rerail convert`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import say


class Target(StrEnum):
    RERAIL = "rerail"
    DISPLIB = "displib"


def convert(
    source: arg.Input,
    output: Annotated[
        Path,
        Option(
            "--output", "-o", metavar="FILE", help="YAML, or JSON if it ends so.", readable=False
        ),
    ],
    layout: arg.LayoutSource = None,
    to: Annotated[
        Target, Option(case_sensitive=False, help="The format to write.")
    ] = Target.RERAIL,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
) -> None:
    """Write any input as one rerail file, or as a DISPLIB problem.

    A layout alone becomes a scenario with no trains.
    """
    from rerail.api.reading import read_convertible

    arg.check_output(output, source, layout)
    task = read_convertible(source, layout, rules, False if no_entry_order else None)
    rerail.write(output, task, to="displib" if to is Target.DISPLIB else "rerail")
    say(f"Written to {output}")
