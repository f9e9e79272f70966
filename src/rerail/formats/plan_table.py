"""A plan as tables, for a CSV file or a workbook."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from rerail.railway import Plan


def plan_sheets(plan: Plan) -> dict[str, list[list[Any]]]:
    """A CSV file holds the first."""
    return {"Stops": list(_stops(plan)), "Holds": list(_holds(plan)), "Steps": list(_steps(plan))}


def _time(seconds: int | None) -> timedelta | None:
    return None if seconds is None else timedelta(seconds=seconds)


def _stops(plan: Plan) -> Iterator[list[Any]]:
    yield ["train", "stop", "segment", "platform", "due", "arrival", "departure", "delay_s"]
    for train in plan.trains:
        for call in train.calls:
            times = map(_time, (call.due, call.arrival, call.departure))
            yield [train.id, call.at, call.segment, call.platform, *times, call.delay]


def _holds(plan: Plan) -> Iterator[list[Any]]:
    yield ["train", "at", "from", "until", "for_train", "for_element"]
    for train in plan.trains:
        for hold in train.holds:
            times = _time(hold.start), _time(hold.end)
            yield [train.id, hold.at or "outside", *times, hold.for_train, hold.for_element]


def _steps(plan: Plan) -> Iterator[list[Any]]:
    yield ["train", "route", "element", "start", "end"]
    for train in plan.trains:
        for step in train.steps:
            yield [train.id, step.route, step.element, _time(step.start), _time(step.end)]
