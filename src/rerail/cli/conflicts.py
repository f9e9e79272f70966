"""`rerail conflicts`."""

from dataclasses import asdict

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import print_json, print_table, say
from rerail.core.errors import listed


def conflicts(
    source: arg.Input,
    layout: arg.LayoutSource = None,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
    as_json: arg.AsJson = False,
) -> None:
    """Show what collides if nobody acts: one line for each incident."""
    from rerail.railway.clock import format_time

    task = arg.read_input(source, layout, rules, no_entry_order)
    found = rerail.conflicts(task)
    if as_json:
        print_json({"conflicts": list(map(asdict, found))})
        return
    clock = format_time if isinstance(task, rerail.Scenario) else str
    if found:
        rows = [
            (clock(max(0, it.start)), clock(it.end), listed(it.trains), _what(it)) for it in found
        ]
        print_table(["From", "Until", "Trains", "Conflict"], rows)
        say()
    say(f"{len(found) or 'No'} conflict{'' if len(found) == 1 else 's'} if nobody acts.")


def _what(conflict: "rerail.Conflict") -> str:
    places = listed(conflict.places, 5)
    return {
        "trains": f"both need {places}",
        "closure": f"needs {places} while closed",
        "connection": f"the connection at {places} is missed",
    }[conflict.kind]
