"""The three dispatching rules: each is an order in which trains are placed."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from rerail.core import NoPlanError, Operation
from rerail.solvers import _kernel
from rerail.solvers.lowering import Lowered
from rerail.solvers.options import RULES, Method


def apply_rules(
    lowered: Lowered, model: _kernel.Model
) -> Iterator[tuple[Method, _kernel.Schedule | NoPlanError]]:
    """Each rule with its schedule, or with the reason why it has none."""
    original = lowered.original
    closures = range(len(original.trains), len(lowered.problem.trains))
    dispatch = cache(model.dispatch)  # two rules often give the same order
    for rule in RULES:
        placed = dispatch((*closures, *rule_order(rule, lowered)), None)
        if isinstance(placed, int):
            stuck = [original.name(placed)] if placed < len(original.trains) else []
            whom = f"train {stuck[0]}" if stuck else "a closure"
            message = f"{rule.upper()} deadlocks: the trains placed first leave no room for {whom}"
            yield rule, NoPlanError(message, trains=stuck)
        else:
            yield rule, placed


def rule_order(rule: Method, lowered: Lowered) -> list[int]:
    """Trains that tie keep the order in which they are listed."""
    trains = range(len(lowered.original.trains))
    if rule is Method.FCFS:
        return sorted(trains, key=lambda train: _arrival(lowered.problem.trains[train]))
    due = [math.inf for _ in trains]
    level = [math.inf for _ in trains]
    for cost in sorted(lowered.problem.costs, key=lambda cost: cost.operation):
        if cost.coeff or cost.threshold:
            due[cost.train] = cost.threshold
        level[cost.train] = min(level[cost.train], cost.level)
    if rule is Method.HDFS:
        return sorted(trains, key=lambda train: due[train])
    return sorted(trains, key=lambda train: (level[train], due[train]))


def _arrival(operations: Sequence[Operation]) -> int:
    """When the train can first need track, on its preferred path."""
    operation = operations[0]
    time = operation.start_lb
    while not operation.resources and operation.successors:
        time += operation.min_duration
        operation = operations[operation.successors[0]]
        time = max(time, operation.start_lb)
    return time
