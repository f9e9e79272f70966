"""Sums up the runs of each cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from rerail.core import Objective
from rerail.solvers.options import RULES, Method
from rerail.study import estimates
from rerail.study.design import Cell, Trial
from rerail.study.estimates import Estimate
from rerail.study.runs import METHODS, Run

Results = Sequence[tuple[Trial, Sequence[Run]]]


@dataclass(frozen=True, slots=True)
class Summary:
    """Each mean is over the scenarios in which its methods have a plan; `planned` counts those.

    Delays are in minutes. `improvements` are over the best rule of each scenario, in per cent.
    """

    cell: Cell
    scenarios: int
    failed: int
    planned: Mapping[str, int]
    delay: Mapping[str, Estimate]
    # The mean of each level of the objective, in minutes.
    levels: Mapping[str, list[float]]
    improvements: Sequence[float]
    improved: int
    worse: int
    better_than_hpfs: int
    optimal: int

    @property
    def improvement(self) -> Estimate:
        return estimates.mean(self.improvements)

    @property
    def improvement_of_means(self) -> float | None:
        """The paper's measure: the optimiser's mean against that of the rule with the best mean."""
        whole = {it: own for it, own in self.levels.items() if self.planned[it] == self.scenarios}
        rules = [whole[rule] for rule in RULES if rule in whole]
        return _saved(min(rules), whole[Method.AUTO]) if rules and Method.AUTO in whole else None


def summaries(cells: Sequence[Cell], results: Results) -> list[Summary]:
    return [
        _summary(cell, own)
        for cell in cells
        if (own := [runs for trial, runs in results if trial.cell == cell])
    ]


def _summary(cell: Cell, scenarios: Sequence[Sequence[Run]]) -> Summary:
    plans = [{run.method: run for run in runs if run.objective} for runs in scenarios]
    by_method = {method.value: [it[method] for it in plans if method in it] for method in METHODS}
    solved = [it for it in plans if Method.AUTO in it]
    pairs: list[tuple[Objective, Objective]] = [
        (min(rules), it[Method.AUTO].objective)
        for it in solved
        if (rules := [it[rule].objective for rule in RULES if rule in it])
    ]
    return Summary(
        cell=cell,
        scenarios=len(scenarios),
        failed=sum(any(run.status == "failed" for run in runs) for runs in scenarios),
        planned={method: len(runs) for method, runs in by_method.items()},
        delay={
            method: estimates.mean([(run.total_delay or 0) / 60 for run in runs])
            for method, runs in by_method.items()
        },
        levels={
            method: [
                fmean(level) / 60 for level in zip(*(it.objective for it in runs), strict=True)
            ]
            for method, runs in by_method.items()
        },
        improvements=[_saved(rule, ours) for rule, ours in pairs],
        improved=sum(ours < rule for rule, ours in pairs),
        worse=sum(ours > rule for rule, ours in pairs),
        better_than_hpfs=sum(
            it[Method.AUTO].objective < it[Method.HPFS].objective
            for it in solved
            if Method.HPFS in it
        ),
        optimal=sum(it[Method.AUTO].status == "optimal" for it in solved),
    )


def _saved(rule: Sequence[float], ours: Sequence[float]) -> float:
    """In per cent, on the first level on which the rule has any delay."""
    levels = zip(rule, ours, strict=True)
    return next((100 * (cost - own) / cost for cost, own in levels if cost), 0.0)
