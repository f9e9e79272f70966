"""The best schedule and the best bound so far, shared by all workers."""

from collections.abc import Callable
from threading import Lock

from rerail.core import Objective
from rerail.core.result import Progress
from rerail.solvers import _kernel
from rerail.solvers.budget import Budget


class Incumbent:
    def __init__(
        self, model: _kernel.Model, levels: int, budget: Budget, report: Callable[[Progress], None]
    ) -> None:
        self.schedule: _kernel.Schedule | None = None
        self._model = model
        self._levels = levels
        self._budget = budget
        self._report = report
        self._lock = Lock()
        self._bound: Objective = (0,) * levels
        self._reported: tuple[Objective, Objective] | None = None

    @property
    def best(self) -> _kernel.Schedule:
        assert self.schedule is not None
        return self.schedule

    @property
    def objective(self) -> Objective:
        return self.best.cost[: self._levels]

    @property
    def open_level(self) -> int:
        """The first level that is not proved; the number of levels if all are."""
        levels = enumerate(zip(self._bound, self.objective, strict=True))
        return next((level for level, (bound, cost) in levels if bound != cost), self._levels)

    @property
    def bound(self) -> Objective:
        """Past the open level nothing is known, since a gain on that level may cost any amount."""
        known = self._bound[: self.open_level + 1]
        return known + (0,) * (self._levels - len(known))

    def offer(self, schedule: _kernel.Schedule) -> None:
        """Keeps a valid schedule unless it is worse."""
        with self._lock:
            if self.schedule is None or schedule.cost <= self.schedule.cost:
                self.schedule = schedule
                self._note_change()

    def merge(self, schedule: _kernel.Schedule) -> None:
        """Takes over whichever of a valid schedule's runs make the best one better."""
        self.offer(self._model.fuse(self.best, schedule))

    def raise_bound(self, bound: Objective) -> None:
        """Takes a proof that no objective is lexicographically less. Missing levels are zero."""
        with self._lock:
            self._bound = max(self._bound, (bound + (0,) * self._levels)[: self._levels])
            if self.schedule is not None:
                self._note_change()

    def _note_change(self) -> None:
        objective, bound = self.objective, self.bound
        if (objective, bound) != self._reported:
            self._reported = objective, bound
            self._report(Progress(objective=objective, bound=bound, elapsed=self._budget.elapsed))
        if objective == bound:
            self._budget.cancel()
