"""All five figures for a finished plan."""

from collections.abc import Mapping, Sequence

from rerail.core import Problem
from rerail.core.result import Progress, Solution
from rerail.core.schedule import train_costs
from rerail.plots import results
from rerail.plots.occupation import occupation
from rerail.plots.picture import picture_of_plan, picture_of_schedule, timetabled
from rerail.plots.schematic import Schematic
from rerail.plots.style import LIGHT, Figure
from rerail.plots.time_distance import time_distance
from rerail.railway import Category, Plan, Scenario
from rerail.railway.check import check

_Task = Scenario | Problem
_Answer = Plan | Solution


def gallery(
    task: _Task, plan: _Answer, by_rule: Mapping[str, _Answer], history: Sequence[Progress]
) -> dict[str, Figure]:
    if isinstance(task, Scenario):
        assert isinstance(plan, Plan)
        picture = picture_of_plan(task, check(task, plan.trains), timetabled(task))
    else:
        assert isinstance(plan, Solution)
        picture = picture_of_schedule(task, plan.schedule)
    rivals = {rule.upper(): by_train(task, it) for rule, it in by_rule.items()}
    unit = "minutes of delay" if isinstance(task, Scenario) else "cost"
    return {
        "schematic": Schematic(picture, LIGHT).with_slider(),
        "time_distance": time_distance(picture, LIGHT),
        "occupation": occupation(picture, LIGHT),
        "delays": results.delays("this plan", by_train(task, plan), rivals, unit, LIGHT),
        "progress": progress_of(task, history),
    }


def by_train(task: _Task, plan: _Answer) -> dict[str, float]:
    """Minutes of delay, or the cost on all levels together."""
    if isinstance(plan, Plan):
        return {train.id: train.delay / 60 for train in plan.trains}
    assert isinstance(task, Problem)
    return {task.name(at): sum(it) for at, it in enumerate(train_costs(task, plan.schedule))}


def progress_of(task: _Task, history: Sequence[Progress]) -> Figure:
    """Shows the first level that is not proved or, if all are, the first that costs anything."""
    levels = list(zip(history[-1].objective, history[-1].bound, strict=True)) if history else []
    costly = next((at for at, (cost, _) in enumerate(levels) if cost), 0)
    level = next((at for at, (cost, bound) in enumerate(levels) if bound < cost), costly)
    if isinstance(task, Problem):
        unit = f"cost on level {level}" if task.levels > 1 else "cost"
        return results.progress(history, level, 1, unit, LIGHT)
    unit = "minutes"
    if task.has_categories:
        category = list(Category)[level]
        unit = f"{category}, {'passenger-' if category.counts_passengers else ''}minutes"
    return results.progress(history, level, 60, unit, LIGHT)
