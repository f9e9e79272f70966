"""The arguments that several commands share."""

import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rerail
from rerail.cli import STARTED
from rerail.core import InputError
from rerail.solvers.options import Method, Options

# Python's own start, and printing the plan.
_OVERHEAD = 0.08


class RuleSet(StrEnum):
    PHYSICAL = "physical"
    PUBLISHED = "published"


Input = Annotated[
    Path,
    Argument(
        metavar="INPUT",
        help="A scenario, a timetable, a DISPLIB problem, or the name of an example.",
        readable=False,
    ),
]
LayoutSource = Annotated[
    str | None,
    Option("--layout", metavar="FILE|NAME", help="The track that a timetable runs on."),
]
RulesName = Annotated[
    RuleSet | None,
    Option(
        "--rules",
        case_sensitive=False,
        help="'published' is only for comparing with published results.  [default: physical]",
    ),
]
NoEntryOrder = Annotated[
    bool, Option("--no-entry-order", help="Let trains overtake before they enter the area.")
]
Output = Annotated[
    Path | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the plan here: JSON, or .csv or .xlsx.",
        readable=False,
    ),
]
MethodName = Annotated[
    Method,
    Option(
        "--method",
        case_sensitive=False,
        help="The search after the rules, the search alone, the paper's model, or one rule.",
    ),
]
TimeLimit = Annotated[
    float | None,
    Option("--time-limit", "-t", metavar="S", help="Seconds for the whole command.  [default: 10]"),
]
Iterations = Annotated[
    int | None,
    Option(
        "--iterations",
        metavar="N",
        help="Stop after this much work, about 1 ms each. With --workers 1, runs repeat exactly.",
    ),
]
Workers = Annotated[
    int | None, Option("--workers", metavar="N", help="Threads.  [default: one a core, up to 8]")
]
Seed = Annotated[int, Option("--seed", metavar="N", help="The seed of the search.")]
AsJson = Annotated[bool, Option("--json", help="Print the same facts as JSON.")]


def read_input(
    source: Path, layout: str | None, rules: RuleSet | None, no_entry_order: bool
) -> "rerail.Scenario | rerail.Problem":
    entry_order = False if no_entry_order else None
    return rerail.read(source, layout=layout, rules=rules, entry_order=entry_order)


def read_scenario(
    source: Path, layout: str | None, rules: RuleSet | None, no_entry_order: bool
) -> "rerail.Scenario":
    task = read_input(source, layout, rules, no_entry_order)
    if isinstance(task, rerail.Problem):
        cause = "it is a bare problem, with no track and no timetable"
        raise InputError(cause, "Name a scenario, or use 'rerail solve'.", file=str(source))
    return task


def time_left(options: Options) -> float:
    """What remains of the command's time limit for the solver."""
    return max(0.0, options.seconds - (time.monotonic() - STARTED) - _OVERHEAD)


def check_output(output: Path | None, *inputs: Path | str | None) -> None:
    """Refuses now what would fail, or destroy an input, after all the work."""
    from rerail.formats.files import check_writable

    if output is None:
        return
    check_writable(output)
    for source in filter(None, inputs):
        if output.is_file() and Path(source).is_file() and output.samefile(source):
            raise InputError("it is an input too", "Write to another file.", file=str(output))
