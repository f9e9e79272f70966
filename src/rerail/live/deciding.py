"""What a dispatcher's decisions make of the railway. Any may end in a `RefusalError`."""

from collections.abc import Sequence
from dataclasses import replace

from rerail.advice.pinning import Pinning
from rerail.core import NoPlanError
from rerail.live.events import Event, Report
from rerail.live.following import Follower, Outlook
from rerail.live.intake import check_event, check_pin
from rerail.live.proposing import Proposal, RefusalError, propose, updated, with_savings
from rerail.live.state import Settings
from rerail.railway.pins import Pin


def accepted(outlook: Outlook, proposal: Proposal) -> Outlook:
    if (news := outlook.facts.news) and news.number != proposal.revision:
        raise RefusalError(f"it was made before the report that {news.event}")
    try:
        return outlook.adopting(outlook.verified(updated(outlook, proposal)))
    except NoPlanError as error:
        raise RefusalError(str(error)) from None


def rejected(outlook: Outlook, proposal: Proposal) -> Outlook:
    opposites = (pin for choice in proposal.choices for pin in choice.opposite)
    vetoes = tuple(dict.fromkeys((*outlook.state.vetoes, *opposites)))
    return replace(outlook, state=replace(outlook.state, vetoes=vetoes))


def pinned(follower: Follower, outlook: Outlook, key: str, pin: Pin) -> Outlook:
    check_pin(follower.base.layout, outlook.facts, outlook.state, pin)
    if outlook.in_force is None:
        raise RefusalError(f"nothing can be pinned while {outlook.failure}")
    pinning = Pinning(outlook.compiled.problem, outlook.compiled, outlook.situation.past)
    *_, reason = map(pinning.apply, (*outlook.state.pins.values(), pin))
    if reason:
        raise RefusalError(reason)
    changed = follower.with_pins(outlook, {**outlook.state.pins, key: pin})
    if key not in changed.state.pins or changed.in_force is None:
        raise RefusalError(f"no plan was found in which {pin}")
    return changed


def imagined(
    follower: Follower,
    live: Outlook,
    events: Sequence[Event],
    pins: Sequence[Pin],
    settings: Settings,
) -> tuple[Outlook, Proposal | None]:
    """The plan in force if the events and pins were real, and any better one."""
    facts, now = live.facts, live.state.now
    for event in events:
        check_event(follower.base, facts, live.state, now, event)
        facts = facts.after(Report(facts.count + 1, now, event))
    assumed = follower.follow(live.state, facts, now)
    for number, pin in enumerate(pins):
        assumed = pinned(follower, assumed, f"what-if {number}", pin)
    proposal = propose(assumed, None, replace(settings, threshold=0))
    seconds = 4 * settings.thinking
    return assumed, proposal and with_savings(assumed, proposal, settings, seconds)
