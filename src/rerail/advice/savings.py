"""What an action is worth: the problem is solved again with the opposite choice."""

from dataclasses import replace

from rerail.advice.actions import Choice
from rerail.advice.pinning import Pinning
from rerail.advice.situation import Situation
from rerail.core import NoPlanError, Schedule
from rerail.core.schedule import difference
from rerail.solvers.options import Options


def priced(
    situation: Situation, choice: Choice, plan: Schedule, anyway: Schedule, options: Options
) -> Choice:
    """An estimate from above, since a longer search might do better with the opposite choice."""
    pinning = Pinning(situation.problem, situation.compiled, situation.past)
    if all(map(pinning.apply, choice.opposite)):
        return replace(choice, action=replace(choice.action, forced=True))
    try:
        rival = situation.pinned(*choice.opposite).improved([plan, anyway], options)
    except NoPlanError as error:
        return replace(choice, action=replace(choice.action, forced=error.proved))
    saves = difference(situation.cost(rival), situation.cost(plan))
    return replace(choice, action=replace(choice.action, saves=max(saves, (0,) * len(saves))))
