"""What `solve` and `demo` print about a plan."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rerail.advice.measure import Measure
from rerail.cli.terminal import print_table, say
from rerail.core import Problem
from rerail.core.result import Result, Solution
from rerail.core.schedule import difference, train_costs
from rerail.core.waits import Wait, waits
from rerail.formats.plan_json import plan_fields
from rerail.railway import Hold, Plan, Scenario, TrainPlan
from rerail.railway.clock import format_duration, format_time

_MOST_PROBLEM_ROWS = 20
_ROUTE_WIDTH = 32


def print_summary(task: Scenario | Problem, plan: Plan | Solution) -> None:
    if isinstance(task, Scenario) and isinstance(plan, Plan):
        _print_trains(task, plan)
    elif isinstance(task, Problem) and isinstance(plan, Solution):
        _print_costly_trains(task, plan)
    measure = Measure(task)
    say()
    say(f"{measure.name}: {measure.objective(plan.objective)} ({measure.proof(plan)})")
    if (rule := plan.best_rule) is None:
        say("Every dispatching rule deadlocks.")
        return
    baseline = plan.by_rule[rule]
    say(f"Best rule, {rule.upper()}: {measure.objective(baseline)}")
    say(f"Saving: {measure.saving(plan.objective, baseline)}")


def quality_fields(plan: Result) -> dict[str, Any]:
    return {
        "status": plan.status,
        "objective": plan.objective,
        "bound": plan.bound,
        "gap": plan.gap,
    }


def summary_fields(task: Scenario | Problem, plan: Plan | Solution) -> dict[str, Any]:
    fields = quality_fields(plan) | {"by_rule": plan.by_rule, "best_rule": plan.best_rule}
    if plan.best_rule is not None:
        fields["saving"] = difference(plan.by_rule[plan.best_rule], plan.objective)
    if isinstance(plan, Plan):
        return plan_fields(plan) | fields
    assert isinstance(task, Problem)
    trains = zip(train_costs(task, plan.schedule), waits(task, plan.schedule), strict=True)
    fields["trains"] = [
        {"id": task.name(train), "cost": cost, "waits": list(map(asdict, held))}
        for train, (cost, held) in enumerate(trains)
    ]
    return fields


def _print_trains(scenario: Scenario, plan: Plan) -> None:
    has_stops = any(call.due is not None for train in plan.trains for call in train.calls[1:-1])
    rows = [
        (
            train.id,
            _wrapped(_way(scenario, train)),
            format_time(train.calls[-1].arrival),
            _delay(train.calls[-1].delay),
            *([_delay(train.delay)] if has_stops else []),
            [_hold(hold) for hold in train.holds],
        )
        for train in plan.trains
    ]
    in_all = [">At all stops"] if has_stops else []
    print_table(["Train", "Route", "Arrives", ">Delay", *in_all, "Held"], rows)
    notes = [*_platform_changes(scenario, plan)]
    notes += [f"Broken: {connection}." for connection in plan.broken_connections]
    for line in ["", *notes] if notes else ():
        say(line)


def _delay(seconds: int) -> str:
    return format_duration(seconds) if seconds else "on time"


def _way(scenario: Scenario, train: TrainPlan) -> list[str]:
    """Its routes if they are few, or else the station tracks that it runs over."""
    segments = scenario.layout.segment_named
    tracks = [
        it.element for it in train.steps if it.element in segments and segments[it.element].station
    ]
    if len(train.routes) <= 2 or not tracks:
        return train.routes
    return list(dict.fromkeys([train.steps[0].element, *tracks, train.steps[-1].element]))


def _wrapped(names: list[str]) -> list[str]:
    lines = [names[0]]
    for name in names[1:]:
        if len(lines[-1]) + len(name) < _ROUTE_WIDTH:
            lines[-1] += f", {name}"
        else:
            lines[-1] += ","
            lines.append(name)
    return lines


def _hold(hold: Hold) -> str:
    place = f"at {hold.at}" if hold.at else "outside"
    cause = "" if hold.for_element is None else f", {hold.for_element} closed"
    cause = cause if hold.for_train is None else f" for {hold.for_train}"
    return f"{place} until {format_time(hold.end)}{cause}"


def _platform_changes(scenario: Scenario, plan: Plan) -> Iterator[str]:
    for train in plan.trains:
        for stop, call in zip(scenario.traffic.trains[train.id].stops, train.calls, strict=True):
            if not stop.passes and stop.platform not in (None, call.platform):
                used = f"platform {call.platform}" if call.platform else call.segment
                yield f"Train {train.id} uses {used} at {stop.at}, not platform {stop.platform}."


def _print_costly_trains(problem: Problem, solution: Solution) -> None:
    costs = train_costs(problem, solution.schedule)
    costly = [train for train, cost in enumerate(costs) if any(cost)]
    costly.sort(key=lambda train: costs[train], reverse=True)
    if not costly:
        say(f"None of the {len(costs)} trains is late.")
        return
    held = waits(problem, solution.schedule)
    rows = [
        (
            problem.name(train),
            Measure(problem).objective(costs[train]),
            [*_longest(problem, held[train])],
        )
        for train in costly[:_MOST_PROBLEM_ROWS]
    ]
    print_table(["Train", ">Cost", "Longest hold"], rows)
    if len(costly) > len(rows):
        say(f"and {len(costly) - len(rows)} more that cost less; --json lists them all.")


def _longest(problem: Problem, held: list[Wait]) -> Iterator[str]:
    if wait := max(held, key=lambda wait: wait.until - wait.since, default=None):
        place = wait.resource or f"operation {wait.operation}"
        cause = "" if wait.blocker is None else f" for train {problem.name(wait.blocker)}"
        yield f"{wait.until - wait.since:,} s before {place}, until time {wait.until}{cause}"
