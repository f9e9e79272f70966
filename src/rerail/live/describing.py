"""Turns the state of the railway into what the API answers."""

from collections.abc import Iterator, Sequence

from rerail.advice.causes import causes_of_plan
from rerail.advice.measure import Measure
from rerail.core import Event, InvalidPlanError
from rerail.core.errors import listed
from rerail.live.following import Outlook
from rerail.live.proposing import Proposal
from rerail.live.views import ActionView, ConflictView, ProposalView, TrainView, WhatIfView
from rerail.railway.check import examine
from rerail.railway.check.clashes import Conflict
from rerail.railway.clock import format_time
from rerail.railway.translation import train_plans

_MOST_CONFLICTS = 50


def sentence(text: object) -> str:
    words = str(text)
    return words[:1].upper() + words[1:] + ("" if words.endswith((".", "?", "…")) else ".")


def proposal_view(outlook: Outlook, proposal: Proposal | None) -> ProposalView:
    events, measure = outlook.facts.count, Measure(outlook.compiled.scenario)
    if outlook.in_force is None:
        return ProposalView(None, "no plan", sentence(outlook.failure), events)
    if proposal is None:
        message = "Nothing to change: no plan was found that gains more than the threshold."
        return ProposalView(None, "none", message, events, outlook.in_force.findings.objective)
    saving = measure.gain(proposal.saves)
    actions = [
        ActionView(
            kind=action.kind,
            text=action.text,
            trains=action.trains,
            time=action.time,
            saves=action.saves,
            forced=action.forced,
            worth=measure.worth(action) if index < proposal.priced else "working out the saving",
            pins=choice.pins,
        )
        for index, choice in enumerate(proposal.choices)
        for action in [choice.action]
    ]
    return ProposalView(
        id=proposal.id,
        status="open",
        message=f"Saves {saving} over the plan in force.",
        events=events,
        objective=proposal.plan.findings.objective,
        saves=proposal.saves,
        saving=saving,
        decide_by=proposal.decide_by,
        actions=actions,
    )


def train_views(outlook: Outlook, proposal: Proposal | None) -> list[TrainView]:
    plans = sorted(outlook.state.plan.trains.values(), key=lambda plan: plan.calls[0].departure)
    causes = causes_of_plan(outlook.compiled.scenario, plans)
    proposed = proposal.plan.course.trains if proposal else {}
    return [
        TrainView(
            id=plan.id,
            origin=plan.calls[0].at,
            destination=plan.calls[-1].at,
            start=plan.steps[0].start,
            end=plan.calls[-1].arrival,
            delay=plan.calls[-1].delay,
            total_delay=plan.delay,
            proposed_delay=proposed[plan.id].calls[-1].delay if plan.id in proposed else None,
            causes=causes[plan.id],
        )
        for plan in plans
    ]


def conflict_views(outlook: Outlook) -> list[ConflictView]:
    if outlook.in_force is None:
        return []
    runs = outlook.situation.runs(outlook.in_force.schedule)
    free = [list(_unhindered(outlook, working, run)) for working, run in enumerate(runs)]
    plans = train_plans(outlook.compiled, free, [() for _ in free])
    try:
        conflicts = examine(outlook.compiled.scenario, plans, outlook.settled()).conflicts
    except InvalidPlanError:
        return []  # a report has a train run quicker than the model allows
    coming = [conflict for conflict in conflicts if conflict.end >= outlook.state.now]
    return [
        ConflictView(it.start, it.kind, it.trains, it.places, _text(it), _remedy(outlook, it))
        for it in coming[:_MOST_CONFLICTS]
    ]


def what_if_view(live: Outlook, assumed: Outlook, proposal: Proposal | None) -> WhatIfView:
    measure = Measure(assumed.compiled.scenario)
    before = live.objective
    if assumed.in_force is None:
        return WhatIfView(before, None, None, [sentence(assumed.failure)])
    unchanged = assumed.in_force.findings.objective
    best = proposal.plan.findings.objective if proposal else unchanged
    lines = [f"Now: {Measure(live.compiled.scenario).objective(before)}"] if before else []
    lines += [f"Then, with the same routes and order: {measure.objective(unchanged)}"]
    lines += [f"Then, with the best plan found: {measure.objective(best)}", *assumed.notices]
    actions = proposal_view(assumed, proposal).actions
    return WhatIfView(before, unchanged, best, lines, actions, train_views(assumed, proposal))


def _unhindered(outlook: Outlook, working: int, run: Sequence[Event]) -> Iterator[Event]:
    past, operations = outlook.situation.past, outlook.compiled.problem.trains[working]
    settled = past.runs.get(working, ())
    yield from settled
    time = max(past.frontier, past.resumes.get(working, 0))
    if settled:
        time = max(time, settled[-1].time + operations[settled[-1].operation].min_duration)
    for event in run[len(settled) :]:
        time = max(time, operations[event.operation].start_lb)
        yield event._replace(time=time)
        time += operations[event.operation].min_duration


def _text(conflict: Conflict) -> str:
    trains, place = conflict.trains, conflict.places[0]
    if conflict.kind == "closure":
        return f"{trains[0]} needs {place}, which is closed"
    if conflict.kind == "connection":
        return f"{trains[1]} is due out of {place} before the passengers from {trains[0]} are in"
    return f"{listed(trains)} both need {place}"


def _remedy(outlook: Outlook, conflict: Conflict) -> str:
    plans = outlook.state.plan.trains
    holds = [
        (hold.for_train not in conflict.trains, hold.end, train, hold.at)
        for train in conflict.trains
        for hold in plans[train].holds
        if hold.end >= outlook.state.now and (hold.for_train or hold.for_element)
    ]
    if not holds:
        return "the connection is broken" if conflict.kind == "connection" else ""
    _, end, train, at = min(holds, key=lambda hold: hold[:2])
    return f"{train} waits {f'at {at}' if at else 'outside'} until {format_time(end)}"
