"""Runs CP-SAT on one objective level after another."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from rerail.core import Event, NoPlanError, Objective, Problem
from rerail.core.ordering import in_order
from rerail.solvers import _kernel
from rerail.solvers.budget import SECONDS_PER_ITERATION, Budget
from rerail.solvers.cp.constraints import Constraints
from rerail.solvers.cp.grid import Grid, choose_grid
from rerail.solvers.cp.objective import branch_by_priority, level_costs
from rerail.solvers.cp.variables import Activity, make_activities
from rerail.solvers.incumbent import Incumbent
from rerail.solvers.options import Options

_Trains = Sequence[Sequence[Activity]]


def solve_by_levels(
    problem: Problem, kernel: _kernel.Model, incumbent: Incumbent, budget: Budget, options: Options
) -> None:
    """Each level has an equal share of the time that the levels before it have left."""
    model, grid = cp_model.CpModel(), choose_grid(problem)
    constraints = Constraints(model, grid)
    trains = []
    for operations in problem.trains:
        if not budget.remaining:
            return
        trains.append(make_activities(model, grid, operations))
        constraints.add_train(trains[-1])
    constraints.add_traffic(trains, problem.links, budget)
    branch_by_priority(model, problem, trains)
    collector = _Collector(problem, grid, trains, kernel, incumbent)
    proved: Objective = ()
    for level, cost in enumerate(level_costs(model, grid, problem, trains)):
        model.minimize(cost)
        if incumbent.schedule is not None:
            _hint(model, grid, trains, kernel.events(incumbent.best))
        bound = _minimise(model, collector, budget, options, 1 / (problem.levels - level))
        if incumbent.schedule is None:
            continue
        if len(proved) == level and proved == incumbent.objective[:level]:
            proved = (*proved, bound)
            incumbent.raise_bound(proved)
        model.add(cost <= incumbent.objective[level])


def _minimise(
    model: cp_model.CpModel, collector: "_Collector", budget: Budget, options: Options, share: float
) -> int:
    """Gives a lower bound. The schedules go to the collector."""
    if not budget.remaining:
        return 0
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = options.threads
    parameters.random_seed = options.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.max_time_in_seconds = budget.remaining
    for_later_levels = budget.remaining * (1 - share) if share < 1 else 0
    if budget.iterations is not None:
        work = budget.iterations * SECONDS_PER_ITERATION
        parameters.max_deterministic_time = work / collector.problem.levels
    interrupted = False
    with ThreadPoolExecutor(1, thread_name_prefix="rerail") as pool:
        solving = pool.submit(solver.solve, model, collector)
        while wait([solving], timeout=0.02).not_done:
            has_plan = collector.incumbent.schedule is not None
            if not budget.remaining or (has_plan and budget.remaining < for_later_levels):
                interrupted = True
                solver.stop_search()
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise NoPlanError("the times are too large for CP-SAT; the default method can take them")
    # An interrupted search has been known to claim a proof that it does not have.
    if status == cp_model.INFEASIBLE and not interrupted and collector.incumbent.schedule is None:
        raise NoPlanError("no plan exists; the default method can name the trains", proved=True)
    if status == cp_model.FEASIBLE or (status == cp_model.OPTIMAL and not interrupted):
        # The bound is whole, but comes as a float.
        bound = round(solver.best_objective_bound)
        return max(0, bound if bound < 2**48 else bound - (bound >> 40))
    return 0


def _hint(
    model: cp_model.CpModel, grid: Grid, trains: _Trains, events: Sequence[tuple[int, int, int]]
) -> None:
    model.clear_hints()  # type: ignore[no-untyped-call]
    hints = {}
    for time, train, operation in events:
        activity = trains[train][operation]
        hints[activity.start.index] = activity.start, min(grid.end, time // grid.unit)
        hints[activity.executed.index] = activity.executed, 1
    for variable, value in hints.values():
        model.add_hint(variable, value)


class _Collector(cp_model.CpSolverSolutionCallback):
    """Keeps the best schedule outside CP-SAT, which can lose a hint in presolve."""

    def __init__(
        self,
        problem: Problem,
        grid: Grid,
        trains: _Trains,
        kernel: _kernel.Model,
        incumbent: Incumbent,
    ) -> None:
        super().__init__()
        self.problem = problem
        self.incumbent = incumbent
        self._grid = grid
        self._trains = trains
        self._kernel = kernel

    def on_solution_callback(self) -> None:
        runs = [self._run_of(train) for train in range(len(self._trains))]
        if self._grid.places == 1:
            events = in_order(self.problem, runs).events
        else:
            events = sorted((event for run in runs for event in run), key=self._instant)
        self.incumbent.offer(self._kernel.without_needless_waits(self._kernel.schedule(events)))

    def _run_of(self, train: int) -> list[Event]:
        return [
            Event(self.value(activity.start) * self._grid.unit, train, index)
            for index, activity in enumerate(self._trains[train])
            if self.value(activity.executed)
        ]

    def _instant(self, event: Event) -> int:
        return self.value(self._trains[event.train][event.operation].instant)
