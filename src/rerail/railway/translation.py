"""Schedule to Plan and back."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rerail.core import Event, InvalidPlanError, Schedule, violations
from rerail.core.errors import suggestion
from rerail.core.ordering import in_order
from rerail.core.result import Solution
from rerail.core.waits import Wait, waits
from rerail.railway.clock import format_time
from rerail.railway.compiler import Compiled, Journey
from rerail.railway.plan import Hold, Plan, Step, TrainPlan


def to_plan(compiled: Compiled, solution: Solution) -> Plan:
    problem = compiled.problem
    runs = solution.schedule.runs(len(problem.trains))
    train_waits = waits(problem, solution.schedule)
    trains = []
    for index, train in enumerate(compiled.scenario.trains):
        journey = compiled.journeys[index]
        steps = _steps(journey, runs[index])
        holds = tuple(_hold(compiled, journey, runs[index], wait) for wait in train_waits[index])
        trains.append(TrainPlan(train.id, steps, holds, max(0, steps[-1].start - train.due)))
    return Plan(
        objective=solution.objective,
        bound=solution.bound,
        by_rule=solution.by_rule,
        trains=tuple(trains),
        rules=compiled.scenario.rules,
        entry_order=compiled.scenario.entry_order,
    )


def to_schedule(compiled: Compiled, trains: Sequence[TrainPlan]) -> Schedule:
    """Raises an `InvalidPlanError` unless the trains' steps keep every rule."""
    by_id = {train.id: train for train in trains}
    names = compiled.problem.names
    faults = list(_faults_in_names(names, trains))
    for name, journey in zip(names, compiled.journeys, strict=True):
        if name in by_id:
            faults += _faults_in_steps(journey, by_id[name])
    if faults:
        raise InvalidPlanError(faults)
    runs = [
        list(_events(index, journey, by_id[names[index]]))
        for index, journey in enumerate(compiled.journeys)
    ]
    schedule = in_order(compiled.problem, runs)

    def describe(train: int, operation: int) -> str:
        elements = compiled.journeys[train].elements[operation:]
        return next((element for element in elements if element), "to leave")

    broken = violations(compiled.problem, schedule, clock=format_time, describe=describe)
    if broken:
        # One clash shows at every step of a route, and is worth saying once.
        first_of_kind = {(v.rule, v.trains, v.resource or v.message): v for v in reversed(broken)}
        distinct = set(first_of_kind.values())
        raise InvalidPlanError([*dict.fromkeys(v.message for v in broken if v in distinct)])
    return schedule


def _steps(journey: Journey, run: Sequence[Event]) -> tuple[Step, ...]:
    path = tuple(event.operation for event in run)
    route = next(name for name, operations in journey.paths.items() if operations == path)
    return tuple(
        Step(route, element, event.time, later.time)
        for event, later in pairwise(run)
        if (element := journey.elements[event.operation])
    )


def _hold(compiled: Compiled, journey: Journey, run: Sequence[Event], wait: Wait) -> Hold:
    before = [event.operation for event in run if event.operation < wait.operation]
    return Hold(
        signal=journey.elements[before[-1]] if before else None,
        start=wait.since,
        end=wait.until,
        for_train=None if wait.blocker is None else compiled.problem.name(wait.blocker),
        for_element=wait.resource,
    )


def _events(train: int, journey: Journey, plan: TrainPlan) -> Iterator[Event]:
    steps = iter(plan.steps)
    time = plan.steps[0].start
    for operation in journey.paths[plan.route]:
        yield Event(time, train, operation)
        if journey.elements[operation]:
            time = next(steps).end


def _faults_in_names(names: Sequence[str], trains: Sequence[TrainPlan]) -> Iterator[str]:
    counts = Counter(train.id for train in trains)
    for name in names:
        if (count := counts.pop(name, 0)) != 1:
            yield f"train {name} is {f'in the plan {count} times' if count else 'not in the plan'}"
    for name in counts:
        yield f"train {name} is in the plan but not in the timetable"


def _faults_in_steps(journey: Journey, plan: TrainPlan) -> Iterator[str]:
    train = f"train {plan.id}"
    if not plan.steps:
        yield f"{train} has no steps"
        return
    if plan.route not in journey.paths:
        advice = suggestion(plan.route, journey.paths)
        yield f"{train} takes {plan.route}, which is not a route of its itinerary. {advice}"
        return
    elements = [name for index in journey.paths[plan.route] if (name := journey.elements[index])]
    if [(step.route, step.element) for step in plan.steps] != [(plan.route, e) for e in elements]:
        yield f"{train} does not follow {plan.route}, which is {', '.join(elements)}"
    for step, later in pairwise(plan.steps):
        if step.end != later.start:
            yield (
                f"{train} leaves {step.element} at {format_time(step.end)}"
                f" but reaches {later.element} at {format_time(later.start)}"
            )
    for step in plan.steps:
        if not 0 <= step.start <= step.end:
            yield f"{train} is on {step.element} from second {step.start} to second {step.end}"
