"""Solves one scenario by every method. This is all that a worker does."""

import hashlib
import pickle
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from rerail.api.solving import solve
from rerail.core import NoPlanError, Objective
from rerail.railway import Plan, Scenario
from rerail.solvers.options import RULES, Method, Options
from rerail.study.design import Design, Trial

METHODS = (*RULES, Method.AUTO)


@dataclass(frozen=True, slots=True)
class Run:
    """`plan` is a digest of every train's steps. A `failed` run met a fault, not a deadlock."""

    method: str
    status: Literal["optimal", "feasible", "infeasible", "no plan", "failed"]
    objective: Objective = ()
    bound: Objective = ()
    total_delay: int | None = None
    seconds: float | None = None
    plan: str = ""
    message: str = ""


@dataclass(frozen=True, slots=True)
class Outcome:
    """`plan` is the optimiser's."""

    trial: Trial
    runs: Sequence[Run]
    plan: Plan | None = None


def run_trial(pickled_design: bytes, trial: Trial) -> Outcome:
    design = _design(pickled_design)
    scenario = design.scenario(trial)
    results = [_run(scenario, method, design.options, trial.seed) for method in METHODS]
    return Outcome(trial, [run for run, _ in results], results[-1][1])


def failure(trial: Trial, message: str) -> Outcome:
    return Outcome(trial, [Run(method.value, "failed", message=message) for method in METHODS])


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:500]


def _run(
    scenario: Scenario, method: Method, options: Options, seed: int
) -> tuple[Run, Plan | None]:
    begun = time.monotonic()
    try:
        plan = solve(
            scenario,
            method=method,
            time_limit=options.time_limit,
            iterations=options.iterations,
            workers=1,
            seed=seed,
        )
    except NoPlanError as error:
        status: Literal["infeasible", "no plan"] = "infeasible" if error.proved else "no plan"
        return Run(method.value, status, message=str(error)), None
    except Exception as error:
        return Run(method.value, "failed", message=described(error)), None
    seconds = round(time.monotonic() - begun, 3)
    figures = plan.objective, plan.bound, plan.total_delay, seconds
    return Run(method.value, plan.status, *figures, _digest(plan)), plan


def _digest(plan: Plan) -> str:
    steps = [
        (it.id, [(s.route, s.element, s.start, s.end) for s in it.steps]) for it in plan.trains
    ]
    # The letter keeps a spreadsheet from taking it for a number.
    return "p" + hashlib.sha256(ascii(steps).encode()).hexdigest()[:12]


@lru_cache(maxsize=1)
def _design(pickled: bytes) -> Design:
    """Kept, with the ways that its layout has worked out, for the next scenario."""
    design: Design = pickle.loads(pickled)
    return design
