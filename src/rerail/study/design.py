"""What a study is to run."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from rerail.core import InputError
from rerail.formats.scenario_file import scenario_document
from rerail.railway import Scenario
from rerail.railway.generator import random_delays, random_traffic
from rerail.solvers.options import Options

MAX_SCENARIOS = 100_000

# The settings that one row of the tables stands for, under the names of their columns.
Cell = Mapping[str, int]


@dataclass(frozen=True, slots=True)
class Trial:
    """One scenario. Its seed does not depend on what else the study has."""

    name: str
    cell: Cell
    repeat: int
    seed: int


@dataclass(frozen=True, slots=True)
class Design:
    """A `base` with trains gets random delays, and one without gets random traffic."""

    base: Scenario
    cells: Sequence[Cell]
    repeats: int
    options: Options
    mixed: bool = False

    def __post_init__(self) -> None:
        if not 1 <= (count := len(self.cells) * self.repeats) <= MAX_SCENARIOS:
            cause = f"the study has {count:,} scenarios"
            raise InputError(cause, f"Choose --repeats so that it has 1 to {MAX_SCENARIOS:,}.")

    def trials(self) -> Iterator[Trial]:
        """Every cell in turn, so that a study that is cut short has some of each."""
        for repeat, cell in product(range(1, self.repeats + 1), self.cells):
            name = "-".join(f"{key.split('_')[0]}{value}" for key, value in cell.items())
            name = f"{name}-{repeat}"
            seed = int(_digest(f"{self.options.seed} {name}")[:8], 16)
            yield Trial(name, cell, repeat, seed)

    def scenario(self, trial: Trial) -> Scenario:
        base, cell, seed = self.base, trial.cell, trial.seed
        if base.trains:
            share, mean = cell["late_percent"] / 100, 60 * cell["delay_min"]
            return random_delays(base, share=share, mean=mean, seed=seed)
        horizon = 60 * cell["horizon_min"]
        made = random_traffic(
            base.layout, cell["trains"], horizon=horizon, mixed=self.mixed, seed=seed
        )
        return replace(made, rules=base.rules, entry_order=base.entry_order)

    def terms(self) -> dict[str, Any]:
        """All that must be the same for the runs of two studies to be pooled."""
        nameless = replace(self.base, name="", layout=replace(self.base.layout, name=""))
        return {
            "--rules": self.base.rules.value,
            "--no-entry-order": not self.base.entry_order,
            "--mixed": self.mixed,
            "--time-limit": self.options.time_limit,
            "--iterations": self.options.iterations,
            "--seed": self.options.seed,
            "input": _digest(json.dumps(scenario_document(nameless), sort_keys=True))[:16],
        }


def grid(**axes: Sequence[int]) -> list[Cell]:
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
