"""What an action is worth: the problem is solved again with the opposite choice."""

from dataclasses import replace
from threading import Event

from rerail.advice.actions import Choice
from rerail.advice.pinning import Pinning
from rerail.advice.situation import Situation
from rerail.core import NoPlanError, Schedule
from rerail.core.schedule import difference
from rerail.solvers.options import Options


def priced(
    situation: Situation,
    choice: Choice,
    plan: Schedule,
    anyway: Schedule,
    options: Options,
    stop: Event | None = None,
) -> Choice | None:
    """An estimate from above, since a longer search might do better with the opposite choice.

    Nothing if it is stopped.
    """
    pinning = Pinning(situation.problem, situation.compiled, situation.past)
    if all(map(pinning.apply, choice.opposite)):
        return replace(choice, action=replace(choice.action, forced=True))
    try:
        rival = situation.pinned(*choice.opposite).improved([plan, anyway], options, stop=stop)
    except NoPlanError as error:
        rival, is_forced = None, error.proved
    if stop is not None and stop.is_set():
        return None
    if rival is None:
        return replace(choice, action=replace(choice.action, forced=is_forced))
    saves = difference(situation.cost(rival), situation.cost(plan))
    return replace(choice, action=replace(choice.action, saves=max(saves, (0,) * len(saves))))
