"""Looks for a better plan than the one in force, and does not change its mind for little."""

import secrets
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import fmean
from threading import Event

from rerail.advice.actions import Choice, choices
from rerail.advice.pinning import Pinning
from rerail.advice.savings import priced
from rerail.core import NoPlanError, Objective, RerailError, Schedule
from rerail.core.schedule import difference
from rerail.live.following import Outlook, Verified
from rerail.live.state import Settings
from rerail.live.tracking import runs_of
from rerail.solvers.options import Method, Options

# Seconds of delay that a change of route must save to be worth the dispatcher's attention.
_INERTIA = 5
# The search with the opposite of an action gets this share of the time for a proposal.
_SHARE_FOR_A_SAVING = 0.12


class RefusalError(RerailError):
    """A decision does not fit the state of the railway."""


@dataclass(frozen=True, slots=True)
class Proposal:
    """A better plan. The first `priced` of its `choices` have been tried the other way."""

    id: str
    plan: Verified
    choices: Sequence[Choice]
    saves: Objective
    revision: int
    priced: int = 0

    @property
    def decide_by(self) -> int | None:
        return min((choice.action.time for choice in self.choices), default=None)


def propose(
    outlook: Outlook, standing: Proposal | None, settings: Settings, stop: Event | None = None
) -> Proposal | None:
    """The standing proposal is kept while it gains anything, unless another gains clearly more."""
    if outlook.in_force is None or not outlook.situation.problem.trains:
        return None
    situation, in_force = outlook.situation, outlook.in_force.schedule
    kept = None
    with suppress(NoPlanError, RefusalError):
        kept = updated(outlook, standing) if standing else None
    best = rival = kept or in_force
    with suppress(NoPlanError):
        vetoed = situation.pinned(*outlook.state.vetoes) if outlook.state.vetoes else situation
        best = vetoed.improved([rival], _options(outlook, settings, 1), _INERTIA, stop)
    if not _is_worth(outlook, difference(situation.cost(rival), situation.cost(best)), settings):
        if kept is None:
            return None
        best = kept
    plan, found = outlook.verified(best), choices(situation, best, in_force)
    saves = difference(outlook.in_force.findings.objective, plan.findings.objective)
    proposal = Proposal(f"p{secrets.token_hex(4)}", plan, found, saves, outlook.facts.revision)
    is_same = standing and [it.pins for it in standing.choices] == [it.pins for it in found]
    if not standing or not is_same or best is not kept or standing.revision != proposal.revision:
        return proposal
    found = [
        replace(new, action=replace(new.action, saves=old.action.saves, forced=old.action.forced))
        for new, old in zip(found, standing.choices, strict=True)
    ]
    return replace(proposal, id=standing.id, choices=found, priced=standing.priced)


def with_savings(
    outlook: Outlook,
    proposal: Proposal,
    settings: Settings,
    seconds: float,
    stop: Event | None = None,
) -> Proposal:
    """Works out what the next actions save: at least one, and more while there is time.

    A saving whose search is stopped is left for later.
    """
    assert outlook.in_force is not None
    deadline = time.monotonic() + seconds
    found, count = list(proposal.choices), proposal.priced
    options = _options(outlook, settings, _SHARE_FOR_A_SAVING)
    plans = proposal.plan.schedule, outlook.in_force.schedule
    while count < len(found) and (count == proposal.priced or time.monotonic() < deadline):
        if (choice := priced(outlook.situation, found[count], *plans, options, stop)) is None:
            break
        found[count] = choice
        count += 1
    return replace(proposal, choices=found, priced=count)


def updated(outlook: Outlook, proposal: Proposal) -> Schedule:
    """The proposal at its present times. Raises a `RefusalError` if it is too late for it."""
    if outlook.in_force is None:
        raise RefusalError(str(outlook.failure))
    situation = outlook.situation
    pinning = Pinning(situation.problem, situation.compiled, situation.past)
    for pin in (pin for choice in proposal.choices for pin in choice.pins):
        if reason := pinning.apply(pin):
            raise RefusalError(reason)
    schedule = situation.carried_on(runs_of(outlook.compiled, proposal.plan.course))
    if situation.cost(schedule) >= situation.cost(outlook.in_force.schedule):
        raise RefusalError("the trains have moved on, and it no longer saves anything")
    return schedule


def _options(outlook: Outlook, settings: Settings, share: float) -> Options:
    """One thread, so that the service has a core left to answer with."""
    if settings.iterations is not None:
        return Options(
            Method.SEARCH, None, round(share * settings.iterations), 1, outlook.state.now
        )
    return Options(Method.SEARCH, share * settings.thinking, None, 1, outlook.state.now)


def _is_worth(outlook: Outlook, gain: Objective, settings: Settings) -> bool:
    """On a level that counts passengers, the threshold is that for a train of average load."""
    traffic = outlook.compiled.scenario.traffic
    ranks = [traffic.level_and_weight(train) for train in traffic.trains.values()]
    for level, saved in enumerate(gain):
        weight = fmean([weight for at, weight in ranks if at == level] or [1])
        if saved < 0 or saved > settings.threshold * weight:
            return saved > 0
    return False
