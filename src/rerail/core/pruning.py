"""Drops the operations that no path uses any more, and numbers the others afresh."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from msgspec import structs

from rerail.core.errors import NoPlanError
from rerail.core.problem import Operation, Problem

# For each train that has lost operations: the new index of each that remains, in order.
Renumbering = Mapping[int, Mapping[int, int]]


def pruned(
    problem: Problem,
    changed: Mapping[int, Sequence[Operation]],
    entries: Mapping[int, int] | None = None,
) -> tuple[Problem, Renumbering]:
    """The problem with the `changed` trains, which start at their `entries`, and nothing fixed."""
    trains = list(problem.trains)
    renumbered = {}
    for train, operations in changed.items():
        remaining = _on_a_path(operations, (entries or {}).get(train, 0))
        if not (new := {old: index for index, old in enumerate(remaining)}):
            name = problem.name(train)
            message = f"no plan exists: no path of train {name} has all that is fixed for it"
            raise NoPlanError(message, proved=True, trains=[name])
        trains[train] = [_renumber(operations[old], new) for old in new]
        renumbered[train] = new

    def index(train: int, operation: int) -> int | None:
        return renumbered[train].get(operation) if train in renumbered else operation

    costs = [
        cost if operation == cost.operation else replace(cost, operation=operation)
        for cost in problem.costs
        if (operation := index(cost.train, cost.operation)) is not None
    ]
    links = [
        replace(link, first_operation=first, second_operation=second)
        for link in problem.links
        if (first := index(link.first_train, link.first_operation)) is not None
        and (second := index(link.second_train, link.second_operation)) is not None
    ]
    return replace(problem, trains=trains, costs=costs, links=links, fixed=()), renumbered


def leading_to(operations: Sequence[Operation], targets: set[int]) -> set[int]:
    """The targets, and each operation from which one can be reached."""
    found = set(targets)
    for index in reversed(range(max(targets, default=0))):
        if not found.isdisjoint(operations[index].successors):
            found.add(index)
    return found


def _on_a_path(operations: Sequence[Operation], entry: int) -> list[int]:
    reached = {entry}
    for index in range(entry, len(operations)):
        if index in reached:
            reached.update(operations[index].successors)
    return sorted(reached & leading_to(operations, {len(operations) - 1}))


def _renumber(operation: Operation, new: Mapping[int, int]) -> Operation:
    successors = tuple(new[old] for old in operation.successors if old in new)
    return structs.replace(operation, successors=successors)
