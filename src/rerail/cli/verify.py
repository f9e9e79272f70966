"""`rerail verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import print_json, say
from rerail.core import InvalidPlanError

_MOST_FAULTS = 30


def verify(
    source: arg.Input,
    plan: Annotated[Path, Argument(metavar="PLAN", help="The plan to check.", readable=False)],
    layout: arg.LayoutSource = None,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
    as_json: arg.AsJson = False,
) -> None:
    """Check a plan against every rule, and give its delay."""
    from rerail.advice.measure import Measure

    task = arg.read_input(source, layout, rules, no_entry_order)
    try:
        objective = rerail.read_plan(plan, task).objective
    except InvalidPlanError as error:
        _show_faults(error, as_json)
        raise Exit(1) from None
    if as_json:
        print_json({"valid": True, "objective": objective, "faults": []})
    else:
        measure = Measure(task)
        say(f"The plan is valid. {measure.name}: {measure.objective(objective)}")


def _show_faults(error: InvalidPlanError, as_json: bool) -> None:
    if as_json:
        print_json({"valid": False, "faults": error.faults})
        return
    say("The plan is not valid:")
    for fault in error.faults[:_MOST_FAULTS]:
        say(f"  {fault}")
    if len(error.faults) > _MOST_FAULTS:
        say(f"  and {len(error.faults) - _MOST_FAULTS} more; --json lists them all.")
    for note in getattr(error, "__notes__", ()):
        say(note)
