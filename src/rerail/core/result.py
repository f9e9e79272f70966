"""What a solver hands back, while it runs and when it is done."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from rerail.core.schedule import Objective, Schedule


@dataclass(frozen=True, slots=True, kw_only=True)
class Quality:
    """How good a plan is. No plan has an objective below `bound`."""

    objective: Objective
    bound: Objective

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.bound == self.objective else "feasible"

    @property
    def gap(self) -> float:
        """The share of the cost that might yet be saved, on the first level that is not proved."""
        levels = zip(self.objective, self.bound, strict=True)
        return next(((cost - bound) / cost for cost, bound in levels if bound < cost), 0.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress(Quality):
    """The best plan so far, `elapsed` seconds after the solver started."""

    elapsed: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Result(Quality):
    """`by_rule` has the objective of each dispatching rule that does not deadlock.

    `progress` has each better plan and each higher bound that the solver came by.
    """

    by_rule: Mapping[str, Objective] = field(default_factory=dict, compare=False)
    progress: Sequence[Progress] = field(default=(), compare=False, repr=False)

    @property
    def best_rule(self) -> str | None:
        return min(self.by_rule, key=self.by_rule.__getitem__, default=None)


@dataclass(frozen=True, slots=True, kw_only=True)
class Solution(Result):
    """A verified schedule for a problem."""

    schedule: Schedule
