"""Schedule to Plan and back."""

from collections.abc import Sequence
from dataclasses import replace

from rerail.core import Event, InputError, InvalidPlanError, NoPlanError, Schedule, violations
from rerail.core.errors import listed
from rerail.core.ordering import in_order
from rerail.core.result import Solution
from rerail.core.waits import Wait, waits
from rerail.railway.check import check, examine
from rerail.railway.compiler import Compiled
from rerail.railway.plan import Plan, TrainPlan


def to_plan(compiled: Compiled, solution: Solution) -> Plan:
    """The plan is checked once more, in railway terms, so that no fault of the compiler hides."""
    scenario = compiled.scenario
    runs = solution.schedule.runs(len(compiled.journeys))
    findings = examine(
        scenario, train_plans(compiled, runs, waits(compiled.problem, solution.schedule))
    )
    faults = list(findings.faults)
    # A plan that was cut short may pay for breaking a connection that it happens to keep.
    if not solution.bound <= findings.objective <= solution.objective:
        faults.append(f"it costs {findings.objective}, not {solution.objective}")
    if faults:
        raise InvalidPlanError([f"the compiler has a fault: {fault}" for fault in faults])
    plan = findings.as_plan(scenario)
    return replace(plan, bound=solution.bound, by_rule=solution.by_rule, progress=solution.progress)


def train_plans(
    compiled: Compiled, runs: Sequence[Sequence[Event]], held: Sequence[Sequence[Wait]]
) -> list[TrainPlan]:
    def blocker(wait: Wait) -> str | None:
        if wait.blocker is None:
            return None
        return compiled.journeys[wait.blocker].train_of(wait.blocking_operation)

    return [
        plan
        for journey, run, own in zip(compiled.journeys, runs, held, strict=True)
        for plan in journey.plans(run, {it.operation: (blocker(it), it.resource) for it in own})
    ]


def to_schedule(compiled: Compiled, trains: Sequence[TrainPlan]) -> Schedule:
    """Raises an `InvalidPlanError` unless the trains' steps keep every rule."""
    findings = check(compiled.scenario, trains)
    plans = {plan.id: plan for plan in findings.trains}
    runs = []
    for index, journey in enumerate(compiled.journeys):
        if (events := journey.events(plans, findings.broken_connections)) is None:
            cause = (
                f"in the plan to start from, train {compiled.problem.name(index)} makes a detour"
            )
            raise InputError(f"{cause} that the search does not consider", "Name places to pass.")
        runs.append([Event(time, index, operation) for time, operation in events])
    schedule = in_order(compiled.problem, runs)
    if broken := violations(compiled.problem, schedule):
        raise InvalidPlanError([violation.message for violation in broken])
    return schedule


def explained(compiled: Compiled, error: NoPlanError) -> NoPlanError:
    """The same error, with each train under its own name and the ties between them."""
    traffic = compiled.scenario.traffic
    workings = dict(zip(compiled.problem.names, traffic.workings, strict=True))
    names = [train.id for name in error.trains for train in workings[name]]
    ties = [
        str(tie)
        for tie in (transfer.connection for transfer in traffic.transfers)
        if tie.cost is None and tie.arriving in names and tie.departing in names
    ]
    ties += [
        f"the turnaround from {tie.arriving} to {name}"
        for name, tie in traffic.turnarounds.items()
        if name in names
    ]
    message = f"{error}, with {listed(ties)}" if ties and error.proved else str(error)
    return NoPlanError(message, error.proved, names)
