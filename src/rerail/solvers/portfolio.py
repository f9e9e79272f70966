"""Assembles a run from the solvers, and lets no schedule out unverified."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

from rerail.core import (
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
from rerail.solvers import _kernel
from rerail.solvers.bounds import quick_bound
from rerail.solvers.budget import Budget, Clock
from rerail.solvers.first_plan import FirstPlan
from rerail.solvers.incumbent import Incumbent
from rerail.solvers.lowering import Lowered, lower
from rerail.solvers.options import RULES, Method, Options
from rerail.solvers.rules import apply_rules
from rerail.solvers.search import improve

# Seconds for each event that are kept back from the search, to verify and present the result.
_TIME_TO_FINISH = 16e-6


def solve_problem(
    problem: Problem,
    options: Options,
    budget: Budget,
    start: Schedule | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Solution:
    """`start` must be valid. `on_progress` is called on the caller's thread."""
    validate(problem)
    lowered = lower(problem)
    model = _kernel.Model(lowered.problem)
    reports: SimpleQueue[Progress | None] = SimpleQueue()
    incumbent = Incumbent(model, problem.levels, budget, reports.put)
    history = []
    if start is not None:
        incumbent.offer(model.schedule(lowered.lower(start)))
    with ThreadPoolExecutor(1, thread_name_prefix="rerail") as pool:
        try:
            running = pool.submit(_run, options, lowered, model, incumbent, budget)
            running.add_done_callback(lambda _: reports.put(None))
            while progress := reports.get():
                history.append(progress)
                if on_progress is not None:
                    on_progress(progress)
        finally:
            budget.cancel()
    by_rule = running.result()
    schedule = _verified(lowered, model, incumbent)
    return Solution(
        objective=incumbent.objective,
        bound=incumbent.bound,
        by_rule=by_rule,
        progress=tuple(history),
        schedule=schedule,
    )


def _run(
    options: Options, lowered: Lowered, model: _kernel.Model, incumbent: Incumbent, budget: Budget
) -> dict[str, Objective]:
    """Leaves its result in `incumbent`, and returns what the dispatching rules reach."""
    method = Method(options.method)
    by_rule = {}
    for rule, outcome in apply_rules(lowered, model):
        if not isinstance(outcome, NoPlanError):
            by_rule[rule.value] = outcome.cost[: lowered.problem.levels]
            if method in (rule, Method.AUTO):
                incumbent.offer(outcome)
        elif method is rule and incumbent.schedule is None:
            raise outcome
    if method in RULES:
        incumbent.raise_bound(quick_bound(model, incumbent.best))
    elif method is Method.CP:
        from rerail.solvers.cp.levels import solve_by_levels  # OR-Tools is slow to import

        solve_by_levels(lowered.problem, model, incumbent, budget, options)
    else:
        finder = FirstPlan(lowered, model, Clock(budget), options.seed)
        if first := finder.find(once=incumbent.schedule is not None):
            incumbent.offer(first)
        if incumbent.schedule is not None:
            budget.set_aside(_TIME_TO_FINISH * model.count_events(incumbent.best))
            improve(model, incumbent, budget, options.threads, options.seed)
    if incumbent.schedule is None:
        raise NoPlanError("no plan was found in the time given, though one may exist")
    tidy = model.without_needless_waits if method in RULES else model.without_needless_detours
    incumbent.offer(tidy(incumbent.best))
    return by_rule


def _verified(lowered: Lowered, model: _kernel.Model, incumbent: Incumbent) -> Schedule:
    schedule = lowered.restore(model.events(incumbent.best))
    faults = [violation.message for violation in violations(lowered.original, schedule)]
    cost = objective(lowered.original, schedule)
    if cost != incumbent.objective or cost < incumbent.bound:
        faults.append(f"it costs {cost}, not {incumbent.objective} above {incumbent.bound}")
    if faults:
        raise InvalidPlanError([f"the solver has a fault: {fault}" for fault in faults])
    return schedule
