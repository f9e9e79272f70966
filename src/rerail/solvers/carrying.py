"""What happens if nobody decides anything: an outdated plan goes on, and the rest is first come."""

from collections.abc import Sequence

from rerail.core import Event, InvalidPlanError, NoPlanError, Problem, Schedule, violations
from rerail.core.retiming import retimed
from rerail.solvers import _kernel
from rerail.solvers.budget import Budget, Clock
from rerail.solvers.first_plan import FirstPlan
from rerail.solvers.lowering import Lowered, lower
from rerail.solvers.options import Method
from rerail.solvers.rules import rule_order

# How often a train that finds no room is moved ahead in the order, and the effort after that.
_MOST_PROMOTIONS = 40
_ITERATIONS_FOR_ANY_PLAN = 500


def carried_on(problem: Problem, runs: Sequence[Sequence[Event]]) -> Schedule:
    """A valid schedule that keeps as much of the runs as it can. Raises a `NoPlanError`."""
    kept = retimed(problem, runs)
    lengths = kept.runs(len(problem.trains))
    whole = {t for t, run in enumerate(lengths) if run and run[-1][2] == len(problem.trains[t]) - 1}
    if len(whole) == len(problem.trains) and not violations(problem, kept):
        return kept
    lowered = lower(problem)
    model = _kernel.Model(lowered.problem)
    closures = range(len(problem.trains), len(lowered.problem.trains))
    first_come = rule_order(Method.FCFS, lowered)
    order = sorted(first_come, key=lambda train: (train not in whole, not lengths[train]))

    def in_kernel(events: Sequence[Event]) -> _kernel.Schedule:
        return model.schedule(lowered.lower(Schedule(events)))

    placed = _dispatched(model, closures, order, in_kernel(kept.events))
    if placed is None and whole:
        others = in_kernel([event for event in kept.events if event.train in whole])
        inserted = model.insert_trains([*closures, *order], others, 0, 0)
        placed = None if isinstance(inserted, int) else inserted
    placed = placed or _dispatched(model, closures, first_come, None) or _any_plan(lowered, model)
    schedule = lowered.restore(model.events(model.without_needless_waits(placed)))
    if broken := violations(problem, schedule):
        raise InvalidPlanError([f"the solver has a fault: {it.message}" for it in broken])
    return schedule


def _dispatched(
    model: _kernel.Model, closures: range, order: Sequence[int], kept: _kernel.Schedule | None
) -> _kernel.Schedule | None:
    """A train that would be shut in goes before those that shut it in."""
    order = list(order)
    last, stride = None, 1
    for _ in range(_MOST_PROMOTIONS):
        if not isinstance(placed := model.dispatch([*closures, *order], kept), int):
            return placed
        if placed in closures or not (rank := order.index(placed)):
            break
        last, stride = placed, 2 * stride if placed == last else 1
        order.insert(max(0, rank - stride), order.pop(rank))
    return None


def _any_plan(lowered: Lowered, model: _kernel.Model) -> _kernel.Schedule:
    clock = Clock(Budget(float("inf"), _ITERATIONS_FOR_ANY_PLAN))
    if (found := FirstPlan(lowered, model, clock, 0).find()) is None:
        raise NoPlanError("no plan was found in the time given, though one may exist")
    return found
