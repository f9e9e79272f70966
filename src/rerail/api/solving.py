"""Solving, comparing and verifying, for a scenario or a bare problem alike."""

from collections.abc import Callable, Sequence
from threading import Event
from typing import Any, overload

from rerail.core import (
    InputError,
    InvalidPlanError,
    NoPlanError,
    Objective,
    Problem,
    Schedule,
    objective,
    violations,
)
from rerail.core.result import Progress, Solution
from rerail.core.validation import validate
from rerail.railway import Plan, Scenario
from rerail.railway.check import check
from rerail.railway.check.clashes import Conflict
from rerail.railway.compiler import compile_scenario
from rerail.railway.conflicts import conflicts_of_problem, unhindered
from rerail.railway.translation import explained, to_plan, to_schedule
from rerail.solvers.budget import Budget
from rerail.solvers.options import RULES, Method, Options
from rerail.solvers.portfolio import solve_problem

# Seconds for each operation that are kept back, to check the plan in railway terms.
_TIME_TO_CHECK = 9e-6


@overload
def solve(
    task: Scenario,
    *,
    method: str = ...,
    time_limit: float | None = ...,
    iterations: int | None = ...,
    workers: int | None = ...,
    seed: int = ...,
    start: Plan | None = ...,
    on_progress: Callable[[Progress], object] | None = ...,
    stop: Event | None = ...,
) -> Plan: ...
@overload
def solve(
    task: Problem,
    *,
    method: str = ...,
    time_limit: float | None = ...,
    iterations: int | None = ...,
    workers: int | None = ...,
    seed: int = ...,
    start: Solution | Schedule | None = ...,
    on_progress: Callable[[Progress], object] | None = ...,
    stop: Event | None = ...,
) -> Solution: ...
def solve(
    task: Scenario | Problem,
    *,
    method: str = Method.AUTO,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    start: Plan | Solution | Schedule | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
) -> Plan | Solution:
    """The best verified plan that can be found in the time. Raises a `NoPlanError` if none is.

    Args:
        method: `auto`, `search`, `cp`, `fcfs`, `hdfs` or `hpfs`.
        time_limit: In seconds; 10 unless `iterations` is given.
        iterations: Work for each worker, about a millisecond each. With one worker and no time
            limit, the same seed always gives the same plan.
        workers: Threads; by default one for each core, up to 8.
        start: A valid plan to go on from. The result is never worse.
        on_progress: Called on this thread for each better plan and each higher bound.
        stop: Set it from anywhere to get the best plan so far.
    """
    options = Options(method, time_limit, iterations, workers, seed)
    budget = Budget(options.seconds, iterations, stop)
    if isinstance(task, Scenario):
        compiled = compile_scenario(task)
        schedule = None if start is None else to_schedule(compiled, _as_plan(start).trains)
        budget.set_aside(_TIME_TO_CHECK * sum(map(len, compiled.problem.trains)))
        try:
            solution = solve_problem(compiled.problem, options, budget, schedule, on_progress)
        except NoPlanError as error:
            raise explained(compiled, error) from None
        return to_plan(compiled, solution)
    problem = _as_problem(task)
    schedule = None if start is None else _checked(problem, start)
    return solve_problem(problem, options, budget, schedule, on_progress)


def compare(
    task: Scenario | Problem, methods: Sequence[str] = (*RULES, Method.AUTO), **options: Any
) -> dict[str, Plan | Solution | NoPlanError]:
    """What each method makes of a task, or why it fails. `options` are those of `solve`."""
    results: dict[str, Plan | Solution | NoPlanError] = {}
    for method in methods:
        try:
            results[str(method)] = solve(task, method=method, **options)
        except NoPlanError as error:
            results[str(method)] = error
    return results


def verify(task: Scenario | Problem, plan: Plan | Solution | Schedule) -> Objective:
    """The objective of a valid plan. Raises an `InvalidPlanError` with every fault of another."""
    if isinstance(task, Scenario):
        cost = check(task, _as_plan(plan).trains).objective
    else:
        cost = objective(task, _checked(_as_problem(task), plan))
    if not isinstance(plan, Schedule):
        check_claim(plan.objective, cost)
    return cost


def conflicts(task: Scenario | Problem) -> list[Conflict]:
    """What collides if every train runs its preferred way as if it were alone, in time order."""
    if isinstance(task, Scenario):
        return list(unhindered(task).conflicts)
    validate(_as_problem(task))
    return conflicts_of_problem(task)


def check_claim(stated: Objective, cost: Objective) -> None:
    if tuple(stated) != cost:
        raise InvalidPlanError([f"its objective is {list(cost)}, not {list(stated)} as it states"])


def _checked(problem: Problem, plan: Plan | Solution | Schedule) -> Schedule:
    schedule = plan.schedule if isinstance(plan, Solution) else plan
    if not isinstance(schedule, Schedule):
        cause = f"a {type(plan).__name__} is no answer to a Problem"
        raise InputError(cause, "Give a Solution or a Schedule.")
    validate(problem)
    if broken := violations(problem, schedule):
        raise InvalidPlanError([violation.message for violation in broken])
    return schedule


def _as_plan(plan: object) -> Plan:
    if not isinstance(plan, Plan):
        raise InputError(f"a {type(plan).__name__} is no answer to a Scenario", "Give a Plan.")
    return plan


def _as_problem(task: object) -> Problem:
    if not isinstance(task, Problem):
        cause = f"a {type(task).__name__} is neither a Scenario nor a Problem"
        raise InputError(cause, "To open a file, use rerail.read(path).")
    return task
