"""Prints to a terminal. Whatever comes from a user's file stays plain text."""

import json
import sys
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any


def plain(text: object) -> str:
    """Spells out the characters that a terminal would obey, or could not show."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(text))


def say(text: object = "") -> None:
    _print_raw(plain(text))


def complain(kind: str, message: object) -> None:
    print(f"{kind}: {plain(message)}", file=sys.stderr)


def print_json(document: Any) -> None:
    print(json.dumps(document))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str | Sequence[str]]]) -> None:
    """A heading that starts with `>` is set to the right. A cell may be a list of lines.

    Nothing is cut or wrapped, so that every fact can be found with `grep`.
    """
    from rich.cells import cell_len

    lines = [[heading.lstrip(">") for heading in headings]]
    for row in rows:
        cells = [[cell] if isinstance(cell, str) else cell for cell in row]
        lines += [list(map(plain, line)) for line in zip_longest(*cells, fillvalue="")]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padded = []
        for heading, cell, width in zip(headings, line, widths, strict=True):
            room = " " * (width - cell_len(cell))
            padded.append(room + cell if heading.startswith(">") else cell + room)
        text = "  ".join(padded).rstrip()
        _print_raw(f"\x1b[1m{text}\x1b[0m" if line is lines[0] and sys.stdout.isatty() else text)


def _print_raw(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
