"""Objectives, bounds and savings as a dispatcher would say them."""

from dataclasses import dataclass

from rerail.advice.actions import Action
from rerail.core import Objective, Problem
from rerail.core.result import Quality
from rerail.railway import Category, Scenario
from rerail.railway.clock import format_duration


@dataclass(frozen=True, slots=True)
class Measure:
    task: Scenario | Problem

    @property
    def name(self) -> str:
        if isinstance(self.task, Problem):
            return "Cost"
        has_costs = self.task.platform_change_cost or any(tie.cost for tie in self.task.connections)
        return "Delay and costs" if has_costs else "Total delay"

    def figure(self, value: int, level: int) -> str:
        if isinstance(self.task, Problem):
            return f"{value:,}"
        if not self.task.has_categories:
            return format_duration(value)
        category = list(Category)[level]
        if category.counts_passengers:
            return f"{category} {round(value / 60):,} passenger-min"
        return f"{category} {format_duration(value)}"

    def objective(self, objective: Objective) -> str:
        return "; ".join(self.figure(value, level) for level, value in enumerate(objective))

    def gain(self, saved: Objective) -> str:
        """What is saved on the first level that differs."""
        level = next((level for level, value in enumerate(saved) if value), None)
        return "nothing" if level is None or saved[level] < 0 else self.figure(saved[level], level)

    def worth(self, action: Action) -> str:
        if action.forced:
            return "no plan without it"
        if action.saves is None:
            return "saving not worked out"
        return f"saves {self.gain(action.saves)}" if any(action.saves) else "no gain by itself"

    def proof(self, plan: Quality) -> str:
        if plan.status == "optimal":
            return "optimal"
        level = _first_difference(plan.objective, plan.bound)
        return f"feasible; lower bound {self.figure(plan.bound[level], level)}, gap {plan.gap:.1%}"

    def saving(self, objective: Objective, baseline: Objective) -> str:
        if objective == baseline:
            return "none"
        level = _first_difference(objective, baseline)
        saved = baseline[level] - objective[level]
        if saved < 0:
            return f"none, it is worse by {self.figure(-saved, level)}"
        return f"{self.figure(saved, level)} ({saved / baseline[level]:.1%})"


def _first_difference(one: Objective, other: Objective) -> int:
    return next(level for level, cost in enumerate(one) if cost != other[level])
