"""Advice, figures and the report, for a scenario or a bare problem alike."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rerail.advice.advising import Advice, advice_on
from rerail.advice.situation import Situation
from rerail.api.solving import compare, solve, verify
from rerail.core import NoPlanError, Problem
from rerail.core.result import Solution
from rerail.formats.files import FilePath, check_writable, write_text
from rerail.railway import Plan, Scenario
from rerail.solvers.options import RULES, Options

if TYPE_CHECKING:
    from rerail.plots.style import Figure

# Of the time for a report, this much shows the bound for a plan that has no record of its search.
_SHARE_FOR_PROGRESS = 0.3


def advise(task: Scenario | Problem, plan: Plan | Solution, *, time_limit: float = 2) -> Advice:
    """What to do to follow a plan, what each action saves, and why each train is late.

    The time goes to solving again with the opposite of each action.
    """
    options = Options(time_limit=time_limit)
    verify(task, plan)
    return advice_on(Situation.of(task), plan, options)


def figures(task: Scenario | Problem, plan: Plan | Solution) -> dict[str, Any]:
    """Plotly figures: `schematic`, `time_distance`, `occupation`, `delays` and `progress`."""
    from plotly.graph_objects import Figure

    return {name: Figure(figure) for name, figure in _drawn(task, plan, 0)[1].items()}


def write_report(
    path: FilePath,
    task: Scenario | Problem,
    plan: Plan | Solution,
    *,
    title: str | None = None,
    time_limit: float = 2,
) -> None:
    """One HTML file that works offline. The time goes to working out what each action saves."""
    from rerail.plots.report import report_page

    check_writable(path)
    searching = 0 if plan.progress else _SHARE_FOR_PROGRESS * Options(time_limit=time_limit).seconds
    rated, drawn = _drawn(task, plan, searching)
    advice = advise(task, plan, time_limit=time_limit - searching)
    title = title or (isinstance(task, Scenario) and task.name) or "A plan"
    write_text(path, report_page(task, rated, advice, drawn, title, not plan.progress))


def _drawn(
    task: Scenario | Problem, plan: Plan | Solution, seconds: float
) -> tuple[Plan | Solution, dict[str, "Figure"]]:
    """The figures, and the plan with all that was learnt about it on the way."""
    from rerail.plots.gallery import gallery

    verify(task, plan)
    rules = {
        rule: it for rule, it in compare(task, RULES).items() if not isinstance(it, NoPlanError)
    }
    start: Any = plan
    searched = plan if plan.progress else solve(task, start=start, time_limit=seconds)
    by_rule = {rule: it.objective for rule, it in rules.items()}
    rated = replace(plan, by_rule=by_rule, bound=max(plan.bound, searched.bound))
    return rated, gallery(task, plan, rules, searched.progress)
