"""A problem with all that narrows it: what has happened, and what is pinned."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from threading import Event

from rerail.advice.pinning import Pinning
from rerail.core import DelayCost, NoPlanError, Objective, Problem, Schedule, objective, violations
from rerail.core.remainder import Past, Remainder, Runs, remainder
from rerail.railway import Scenario
from rerail.railway.compiler import Compiled, compile_scenario
from rerail.railway.pins import Pin
from rerail.solvers.budget import Budget
from rerail.solvers.carrying import carried_on
from rerail.solvers.options import Options
from rerail.solvers.portfolio import solve_problem


@dataclass(frozen=True)
class Situation:
    """Runs and schedules, given or returned, are for the whole problem, with its past."""

    problem: Problem
    compiled: Compiled | None = None
    past: Past = field(default_factory=Past)
    pins: Sequence[Pin] = ()
    # Closures wait for every train that has their track.
    yielding: bool = False

    @classmethod
    def of(cls, task: Scenario | Problem) -> "Situation":
        if isinstance(task, Problem):
            return cls(task)
        compiled = compile_scenario(task)
        return cls(compiled.problem, compiled)

    @cached_property
    def remainder(self) -> Remainder:
        pinning = Pinning(self.problem, self.compiled, self.past)
        for pin in self.pins:
            pinning.apply(pin)
        return remainder(pinning.problem, self.past, yielding=self.yielding)

    def pinned(self, *pins: Pin) -> "Situation":
        return replace(self, pins=(*self.pins, *pins))

    def train_of(self, working: int, operation: int) -> str:
        if self.compiled is None:
            return self.problem.name(working)
        return self.compiled.journeys[working].train_of(operation)

    def runs(self, schedule: Schedule) -> Runs:
        return schedule.runs(len(self.problem.trains))

    def cost(self, schedule: Schedule) -> Objective:
        return objective(self.problem, schedule)

    def carried_on(self, runs: Runs = ()) -> Schedule:
        """Trains keep their paths and their order where they can, and else go as they come."""
        rest = self.remainder
        return rest.joined(carried_on(rest.problem, rest.parted(runs or self._no_runs)))

    def improved(
        self,
        starts: Sequence[Schedule],
        options: Options,
        inertia: int = 0,
        stop: Event | None = None,
    ) -> Schedule:
        """The best that a search finds from the best of `starts`, which may be outdated.

        Each departure from the paths of the first start counts as `inertia`.
        """
        rest = self.remainder
        budget = Budget(options.seconds, options.iterations, stop)
        carried: list[Schedule] = []
        failure = None
        for start in starts:
            if carried and stop is not None and stop.is_set():
                break
            if not violations(rest.problem, narrowed := rest.narrowed(start)):
                carried.append(narrowed)
                continue
            try:
                carried.append(carried_on(rest.problem, rest.parted(self.runs(start))))
            except NoPlanError as error:
                failure = error
        if failure is not None and failure.proved:
            raise failure
        problem = _with_inertia(rest.problem, carried[0], inertia) if inertia else rest.problem
        best = min(carried, key=lambda schedule: objective(problem, schedule), default=None)
        solution = solve_problem(problem, options, budget, best)
        return rest.joined(solution.schedule)

    @property
    def _no_runs(self) -> Runs:
        return [() for _ in self.problem.trains]


def _with_inertia(problem: Problem, usual: Schedule, inertia: int) -> Problem:
    """Without it a search changes routes to no purpose, and each change is an action."""
    terms = {cost.train: cost for cost in problem.costs if cost.coeff}
    costs = list(problem.costs)
    for train, run in enumerate(usual.runs(len(problem.trains))):
        operations, visited = problem.trains[train], {event.operation for event in run}
        level, weight = (terms[train].level, terms[train].coeff) if train in terms else (0, 1)
        branches = {it for event in run for it in operations[event.operation].successors} - visited
        costs += [DelayCost(train, it, 0, 0, weight * inertia, level) for it in sorted(branches)]
    return replace(problem, costs=costs)
