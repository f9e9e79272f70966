"""Delays and their sums: equations 11 to 13 of the paper."""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, LinearExpr, LinearExprT

from rerail.core import DelayCost, Problem
from rerail.solvers.cp.grid import Grid
from rerail.solvers.cp.variables import Activity


def level_costs(
    model: CpModel, grid: Grid, problem: Problem, trains: Sequence[Sequence[Activity]]
) -> list[LinearExpr]:
    """The weighted sum of delays on each level."""
    terms: list[list[LinearExprT]] = [[] for _ in range(problem.levels)]
    for cost in problem.costs:
        terms[cost.level].append(_delay(model, grid, cost, trains[cost.train][cost.operation]))
    return [LinearExpr.sum(on_level) for on_level in terms]


def branch_by_priority(
    model: CpModel, problem: Problem, trains: Sequence[Sequence[Activity]]
) -> None:
    """The search places the trains of a higher category first, each as early as it can."""
    level_of: dict[int, int] = defaultdict(lambda: problem.levels - 1)
    for cost in problem.costs:
        level_of[cost.train] = min(level_of[cost.train], cost.level)
    for level in range(problem.levels):
        starts = [
            activity.instant
            for train, activities in enumerate(trains)
            if level_of[train] == level
            for activity in activities
        ]
        model.add_decision_strategy(starts, cp_model.CHOOSE_LOWEST_MIN, cp_model.SELECT_MIN_VALUE)


def _delay(model: CpModel, grid: Grid, cost: DelayCost, activity: Activity) -> LinearExprT:
    """How far an activity starts after it is due, if it is executed and late at all."""
    due = cost.threshold // grid.unit
    terms = []
    if cost.coeff:
        delay = model.new_int_var(0, grid.end, "")
        model.add(delay >= activity.start - due).only_enforce_if(activity.executed)
        terms.append(cost.coeff * grid.unit * delay)
    if cost.increment:
        late = model.new_bool_var("")
        model.add(activity.start < due).only_enforce_if([activity.executed, ~late])
        terms.append(cost.increment * late)
    return LinearExpr.sum(terms)
