"""Refuses a malformed problem before any solver sees it."""

from collections.abc import Sequence

from rerail.core.errors import InputError, located
from rerail.core.problem import FixedOrder, FixedPath, Operation, Problem

# Within these limits every time and cost in the solvers fits 64 bits.
MAX_TIME = 2**32
MAX_HORIZON = 2**33
MAX_COST = 2**60
MAX_LEVELS = 8
MAX_OPERATIONS = 5_000_000


def validate(problem: Problem) -> None:
    """Raises an `InputError` that names the first fault."""
    if problem._sealed:
        return
    _number(problem.levels, "levels", MAX_LEVELS, least=1)
    if sum(map(len, problem.trains)) > MAX_OPERATIONS:
        raise InputError(
            f"the problem has more than {MAX_OPERATIONS:,} operations",
            "Split it by period or by area.",
        )
    if problem.names and len(problem.names) != len(problem.trains):
        raise InputError("there is not one name for each train", "Name all trains or none.")
    for index, operations in enumerate(problem.trains):
        _check_train(problem.name(index), operations)
    _check_costs(problem)
    _check_links(problem)
    _check_closures(problem)
    _check_fixed(problem)
    _check_size_of_figures(problem)


def seal(problem: Problem) -> Problem:
    """Validates, once and for all, a problem that is made of tuples and so cannot change."""
    validate(problem)
    object.__setattr__(problem, "_sealed", True)
    return problem


def horizon(problem: Problem) -> int:
    """A time that no event passes in a schedule without needless waits."""
    latest = max((closure.end for closure in problem.closures), default=0)
    work = sum(link.lag for link in problem.links)
    for operations in problem.trains:
        for operation in operations:
            if operation.start_lb > latest:
                latest = operation.start_lb
            work += operation.min_duration
            for use in operation.resources:
                work += use.release_time
    return max([latest, *(getattr(fixed, "time", 0) for fixed in problem.fixed)]) + work


def _number(value: object, name: str, most: int = MAX_TIME, least: int = 0) -> None:
    if type(value) is not int or not least <= value <= most:
        huge = type(value) is int and value.bit_length() > 128
        shown = "a huge number" if huge else repr(value)[:40]
        raise InputError(f"{name} is {shown}", f"Give a whole number from {least} to {most:,}.")


def _resource(name: object) -> None:
    if type(name) is not str:
        raise InputError(f"a resource is called {repr(name)[:40]}", "Give its name as text.")


def _check_train(name: str, operations: Sequence[Operation]) -> None:
    if not operations:
        raise InputError("it has no operations", "Give it at least one.", place=f"train {name}")
    last = len(operations) - 1
    reached = {0}
    for index, operation in enumerate(operations):
        try:
            _check_operation(operation, index, last)
            if index not in reached:
                raise InputError(
                    "no operation leads to it",
                    "List it as a successor: only the first operation is an entry.",
                )
        except InputError as error:
            raise error.at(place=f"train {name}, operation {index}") from None
        reached.update(operation.successors)


def _check_operation(operation: Operation, index: int, last: int) -> None:
    _number(operation.min_duration, "min_duration")
    _number(operation.start_lb, "start_lb")
    if operation.start_ub is not None:
        _number(operation.start_ub, "start_ub")
    for use in operation.resources:
        if (
            type(use.resource) is not str
            or use.release_time != 0
            or type(use.release_time) is not int
        ):
            _resource(use.resource)
            _number(use.release_time, "release_time")
    if not operation.successors and index != last:
        raise InputError("it has no successors", "Give it one: only the last operation is an exit.")
    for successor in operation.successors:
        if type(successor) is not int or not index < successor <= last:
            _number(successor, "a successor", last)
            raise InputError(
                f"its successor {successor} does not come after it",
                "List operations in the order in which they can follow, with no cycle.",
            )


def _check_train_index(problem: Problem, train: int) -> None:
    if not problem.trains:
        raise InputError("it names a train, but there are none", "Remove it or add the train.")
    _number(train, "train", len(problem.trains) - 1)


def _check_operation_index(problem: Problem, train: int, operation: int) -> None:
    _check_train_index(problem, train)
    _number(operation, "operation", len(problem.trains[train]) - 1)


def _check_two_trains(problem: Problem, first: int, second: int) -> None:
    _check_train_index(problem, first)
    _check_train_index(problem, second)
    if first == second:
        raise InputError("it ties a train to itself", "Name two different trains.")


def _check_costs(problem: Problem) -> None:
    for index, cost in enumerate(problem.costs):
        with located(place=f"objective term {index}"):
            _check_operation_index(problem, cost.train, cost.operation)
            _number(cost.threshold, "threshold")
            _number(cost.coeff, "coeff", MAX_COST)
            _number(cost.increment, "increment", MAX_COST)
            _number(cost.level, "level", problem.levels - 1)


def _check_links(problem: Problem) -> None:
    for index, link in enumerate(problem.links):
        with located(place=f"link {index}"):
            _check_two_trains(problem, link.first_train, link.second_train)
            _check_operation_index(problem, link.first_train, link.first_operation)
            _check_operation_index(problem, link.second_train, link.second_operation)
            _number(link.lag, "lag")


def _check_closures(problem: Problem) -> None:
    for index, closure in enumerate(problem.closures):
        with located(place=f"closure {index}"):
            _resource(closure.resource)
            _number(closure.start, "start")
            _number(closure.end, "end", least=closure.start + 1)


def _check_fixed(problem: Problem) -> None:
    for index, fixed in enumerate(problem.fixed):
        with located(place=f"fixed decision {index}"):
            if isinstance(fixed, FixedOrder):
                _resource(fixed.resource)
                _check_two_trains(problem, fixed.first_train, fixed.second_train)
            elif isinstance(fixed, FixedPath):
                _check_train_index(problem, fixed.train)
                for operation in fixed.operations:
                    _check_operation_index(problem, fixed.train, operation)
            else:
                _check_operation_index(problem, fixed.train, fixed.operation)
                _number(fixed.time, "time")


def _check_size_of_figures(problem: Problem) -> None:
    end = horizon(problem)
    if end > MAX_HORIZON:
        raise InputError(
            f"the durations add up to more than {MAX_HORIZON:,} seconds",
            "Check that times are in seconds.",
        )
    totals = [0] * problem.levels
    for cost in problem.costs:
        totals[cost.level] += cost.coeff * end + cost.increment
    if max(totals) > MAX_COST:
        raise InputError(
            f"a plan could cost more than {MAX_COST:,}",
            "Use smaller weights, and levels for strict priorities.",
        )
