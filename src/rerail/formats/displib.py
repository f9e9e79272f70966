"""Problems and solutions of the DISPLIB benchmark (displib.github.io)."""

import json
from typing import Any

import msgspec

from rerail.core import DelayCost, Event, InputError, Objective, Operation, Problem, Schedule, Use
from rerail.core.validation import seal
from rerail.formats.json_shapes import as_integer, as_list, as_object

_PROBLEM = {"trains", "objective"}
_OPERATION = {"successors", "min_duration", "start_lb", "start_ub", "resources"}
_USE_NEEDS = {"resource"}
_USE = {"resource", "release_time"}
_TERM_NEEDS = {"type", "train", "operation"}
_TERM = {*_TERM_NEEDS, "threshold", "coeff", "increment"}
_SOLUTION = {"objective_value", "events"}
_EVENT = {"time", "train", "operation"}


class _File(msgspec.Struct, forbid_unknown_fields=True):
    trains: tuple[tuple[Operation, ...], ...]
    objective: list[Any]


def is_solution(document: Any) -> bool:
    return isinstance(document, dict) and "events" in document


def parse_flawless_problem(text: str) -> Problem | None:
    """The quick way through a large file. For any other, `parse_problem` says what is wrong."""
    try:
        file = msgspec.json.decode(text, type=_File)
        problem = seal(Problem(file.trains, tuple(map(_cost, file.objective))))
    except (msgspec.DecodeError, RecursionError, InputError):
        return None
    return None if '"rigid"' in text else problem


def parse_problem(document: Any) -> Problem:
    fields = as_object(document, "the problem", _PROBLEM, _PROBLEM)
    trains = []
    for train, stated in enumerate(as_list(fields["trains"], "'trains'")):
        operations: list[Operation] = []
        try:
            for operation in as_list(stated, "the train"):
                operations.append(_operation(operation))  # noqa: PERF401 (the count is the place)
        except InputError as error:
            raise error.at(place=f"train {train}, operation {len(operations)}") from None
        trains.append(tuple(operations))
    costs = []
    for index, term in enumerate(as_list(fields["objective"], "'objective'")):
        try:
            costs.append(_cost(term))
        except InputError as error:
            raise error.at(place=f"objective term {index}") from None
    return seal(Problem(tuple(trains), tuple(costs)))


def parse_solution(document: Any) -> tuple[Schedule, Objective]:
    """The schedule, and the objective that the file claims for it."""
    fields = as_object(document, "the solution", _SOLUTION, _SOLUTION)
    events = []
    for index, stated in enumerate(as_list(fields["events"], "'events'")):
        try:
            event = as_object(stated, "the event", _EVENT, _EVENT)
            events.append(Event(*(as_integer(event[key], key) for key in Event._fields)))
        except InputError as error:
            raise error.at(place=f"event {index}") from None
    stated = fields["objective_value"]
    levels = stated if isinstance(stated, list) and len(stated) > 1 else [stated]
    return Schedule(tuple(events)), tuple(as_integer(it, "objective_value") for it in levels)


def format_solution(schedule: Schedule, objective: Objective) -> str:
    """With several levels, which DISPLIB does not have, the objective value is a list."""
    objective_value = objective[0] if len(objective) == 1 else list(objective)
    events = ",\n".join(
        f'{{"time": {time}, "train": {train}, "operation": {operation}}}'
        for time, train, operation in schedule.events
    )
    return f'{{"objective_value": {objective_value}, "events": [\n{events}\n]}}\n'


def format_problem(problem: Problem) -> str:
    """Only of a problem that has nothing beyond DISPLIB."""
    trains = [[_operation_fields(operation) for operation in train] for train in problem.trains]
    terms = [
        {"type": "op_delay", **{key: getattr(cost, key) for key in sorted(_TERM - {"type"})}}
        for cost in problem.costs
    ]
    return json.dumps({"trains": trains, "objective": terms}) + "\n"


def _operation(stated: Any) -> Operation:
    fields = as_object(stated, "the operation", set(), _OPERATION)
    uses = as_list(fields.get("resources", []), "'resources'")
    return Operation(
        fields.get("min_duration", 0),
        tuple(as_list(fields.get("successors", []), "'successors'")),
        tuple(Use(**as_object(use, "a resource", _USE_NEEDS, _USE)) for use in uses),
        fields.get("start_lb", 0),
        fields.get("start_ub"),
    )


def _cost(stated: Any) -> DelayCost:
    fields = dict(as_object(stated, "the term", _TERM_NEEDS, _TERM))
    if (kind := fields.pop("type")) != "op_delay":
        raise InputError(f"its type is {repr(kind)[:40]}", "The only type is 'op_delay'.")
    return DelayCost(**fields)


def _operation_fields(operation: Operation) -> dict[str, Any]:
    uses = [
        {"resource": use.resource}
        | ({"release_time": use.release_time} if use.release_time else {})
        for use in operation.resources
    ]
    return {
        **({"start_lb": operation.start_lb} if operation.start_lb else {}),
        **({} if operation.start_ub is None else {"start_ub": operation.start_ub}),
        "min_duration": operation.min_duration,
        **({"resources": uses} if uses else {}),
        "successors": list(operation.successors),
    }
