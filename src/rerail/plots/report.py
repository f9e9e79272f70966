"""The report on one plan."""

from collections.abc import Mapping

from rerail.advice.advising import Advice
from rerail.advice.measure import Measure
from rerail.core import Problem
from rerail.core.result import Solution
from rerail.plots import occupation, results
from rerail.plots.gallery import by_train
from rerail.plots.pages import page
from rerail.plots.style import Figure
from rerail.railway import Plan, Scenario
from rerail.railway.clock import format_duration, format_time


def report_page(
    task: Scenario | Problem,
    plan: Plan | Solution,
    advice: Advice,
    figures: Mapping[str, Figure],
    title: str,
    is_continued: bool,
) -> str:
    """With `is_continued`, the progress is that of a search which went on from the plan."""
    measure, is_railway = Measure(task), isinstance(task, Scenario)
    actions = [
        {
            "time": format_time(action.time) if is_railway else f"{action.time:,}",
            "text": action.text,
            "worth": measure.worth(action),
            "is_minor": action.saves is not None and not any(action.saves),
        }
        for action in advice.actions
    ]
    costs = by_train(task, plan)
    late = [
        {
            "name": name,
            "delay": format_duration(round(60 * cost)) if is_railway else f"{cost:,}",
            "causes": [(format_duration(it.seconds), it.text) for it in advice.causes[name]],
        }
        for name, cost in sorted(costs.items(), key=lambda item: -item[1])
        if cost
    ]
    rule = plan.best_rule
    return page(
        "rerail.plots",
        "report.html",
        figures,
        title=title,
        is_railway=is_railway,
        is_continued=is_continued,
        measure=measure.name,
        objective=measure.objective(plan.objective),
        proof=measure.proof(plan),
        rule=rule and rule.upper(),
        by_rule=rule and measure.objective(plan.by_rule[rule]),
        saving=rule and measure.saving(plan.objective, plan.by_rule[rule]),
        anyway=advice.anyway and measure.objective(advice.anyway),
        actions=[action for action in actions if not action["is_minor"]],
        minor=[action for action in actions if action["is_minor"]],
        is_cut_short=any(it.saves is None and not it.forced for it in advice.actions),
        late=late,
        trains=len(costs),
        most_rows=occupation.MOST_ROWS,
        most_trains=results.MOST_TRAINS,
    )
