"""The decision variables: equations 1 to 4 of the paper."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ortools.sat.python.cp_model import CpModel, IntVar

from rerail.core import Operation
from rerail.solvers.cp.grid import Grid


@dataclass(frozen=True, slots=True)
class Activity:
    """An operation that may be executed. `instant` is its start, counted in places."""

    operation: Operation
    executed: IntVar
    start: IntVar
    instant: IntVar
    # For each successor: whether the train goes on to it from here.
    steps: dict[int, IntVar]


def make_activities(model: CpModel, grid: Grid, operations: Sequence[Operation]) -> list[Activity]:
    """The activities of one train. Those that can only follow one another share `executed`."""
    ways_in = Counter(later for operation in operations for later in set(operation.successors))
    executed = {0: model.new_constant(1), len(operations) - 1: model.new_constant(1)}
    activities = []
    for index, operation in enumerate(operations):
        if index not in executed:
            executed[index] = model.new_bool_var("")
        successors = dict.fromkeys(operation.successors)
        steps = {}
        for later in successors:
            steps[later] = executed[index] if len(successors) == 1 else model.new_bool_var("")
            if ways_in[later] == 1:
                executed.setdefault(later, steps[later])
        start = model.new_int_var(operation.start_lb // grid.unit, grid.end, "")
        if operation.start_ub is not None:
            model.add(start <= operation.start_ub // grid.unit).only_enforce_if(executed[index])
        instant = _instant(model, grid, start)
        activities.append(Activity(operation, executed[index], start, instant, steps))
    return activities


def _instant(model: CpModel, grid: Grid, start: IntVar) -> IntVar:
    if grid.places == 1:
        return start
    instant = model.new_int_var(0, (grid.end + 1) * grid.places - 1, "")
    model.add_linear_constraint(instant - start * grid.places, 0, grid.places - 1)
    return instant
