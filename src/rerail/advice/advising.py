"""The advice on a finished plan."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rerail.advice.actions import Action, choices
from rerail.advice.causes import Cause, causes_of_plan, causes_of_schedule
from rerail.advice.savings import priced
from rerail.advice.situation import Situation
from rerail.core import NoPlanError, Objective, Schedule
from rerail.core.result import Solution
from rerail.railway import Plan
from rerail.railway.translation import to_schedule
from rerail.solvers.options import Options

# A shorter search says little, so with many actions only the first ones get a figure.
_LEAST_SECONDS = 0.1


@dataclass(frozen=True, slots=True)
class Advice:
    """`actions` are where the plan differs from first come, first served, which costs `anyway`.

    `causes` has, for each train, where its delay comes from.
    """

    actions: Sequence[Action]
    causes: Mapping[str, Sequence[Cause]]
    anyway: Objective | None


def advice_on(situation: Situation, plan: Plan | Solution, options: Options) -> Advice:
    deadline = time.monotonic() + options.seconds
    schedule = schedule_of(situation, plan)
    if situation.compiled is not None and isinstance(plan, Plan):
        causes = causes_of_plan(situation.compiled.scenario, plan.trains)
    else:
        causes = causes_of_schedule(situation.problem, schedule)
    try:
        anyway = situation.carried_on()
    except NoPlanError:
        return Advice((), causes, None)
    found = choices(situation, schedule, anyway)
    for index, choice in enumerate(found):
        if (left := deadline - time.monotonic()) <= 0:
            break
        share = replace(options, time_limit=max(_LEAST_SECONDS, left / (len(found) - index)))
        found[index] = priced(situation, choice, schedule, anyway, share) or choice
    return Advice([choice.action for choice in found], causes, situation.cost(anyway))


def schedule_of(situation: Situation, plan: Plan | Solution) -> Schedule:
    if isinstance(plan, Solution):
        return plan.schedule
    assert situation.compiled is not None
    return to_schedule(situation.compiled, plan.trains)
