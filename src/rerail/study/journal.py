"""What a study has done so far. One line a scenario, so that a kill costs at most the last."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from rerail.core import InputError
from rerail.core.errors import located
from rerail.formats.files import check_writable, read_bytes, write_bytes
from rerail.study.runs import Outcome, Run

FORMAT = "rerail-study"
VERSION = 1
OUTPUTS = ("runs.csv", "summary.csv", "report.html")


@dataclass(frozen=True, slots=True)
class _Entry:
    scenario: str
    runs: list[Run]


class Journal:
    """`done` has the runs of each scenario, by its name."""

    def __init__(self, folder: Path, terms: Mapping[str, Any]) -> None:
        self._path = folder / "journal.jsonl"
        self.done: dict[str, Sequence[Run]] = {}
        if not self._path.exists():
            _make_room(folder)
            head = {"format": FORMAT, "version": VERSION, "terms": terms}
            write_bytes(self._path, msgspec.json.encode(head) + b"\n")
        check_writable(self._path)
        first, *lines = read_bytes(self._path).splitlines() or [b""]
        with located(file=self._path):
            _check_head(first, terms)
        for line in lines:
            with suppress(msgspec.DecodeError):  # its scenario is simply run again
                entry = msgspec.json.decode(line, type=_Entry)
                self.done[entry.scenario] = entry.runs

    def has(self, scenario: str) -> bool:
        """One that failed is to be tried again."""
        return scenario in self.done and all(run.status != "failed" for run in self.done[scenario])

    def add(self, outcome: Outcome) -> None:
        line = msgspec.json.encode(_Entry(outcome.trial.name, list(outcome.runs))) + b"\n"
        try:
            with self._path.open("ab+") as file:
                file.seek(-1, os.SEEK_END)
                file.write(line if file.read(1) == b"\n" else b"\n" + line)
        except OSError as error:
            cause = f"it cannot be written ({error.strerror})"
            raise InputError(cause, "Mend that, and run again.", file=str(self._path)) from None
        self.done[outcome.trial.name] = outcome.runs


def _make_room(folder: Path) -> None:
    with located(file=folder):
        if taken := [name for name in OUTPUTS if (folder / name).exists()]:
            raise InputError(f"it has a {taken[0]}, but no journal of a study", "Name another.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"it cannot be made a folder ({error.strerror})"
            raise InputError(cause, "Name another.") from None


def _check_head(line: bytes, terms: Mapping[str, Any]) -> None:
    try:
        head = msgspec.json.decode(line, type=dict[str, Any])
    except msgspec.DecodeError:
        head = {}
    if head.get("format") != FORMAT or not isinstance(head.get("terms"), dict):
        raise InputError("it is not the journal of a study", "Name another folder.")
    if head.get("version") != VERSION:
        cause = f"it has version {head.get('version')}, and this rerail knows version {VERSION}"
        raise InputError(cause, "Use a newer rerail.")
    for key, value in terms.items():
        if (begun := head["terms"].get(key)) != value:
            remedy = "Give the same to go on with it, or name another folder."
            raise InputError(f"the study was begun {_with(key, begun)}", remedy)


def _with(key: str, value: object) -> str:
    if key == "input":
        return "with another layout or timetable"
    if value is None or isinstance(value, bool):
        return f"with {key}" if value else f"without {key}"
    return f"with {key} {value}"
