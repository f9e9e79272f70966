"""rerail's own file for a bare problem, which can say all that the core can."""

import json
from types import GenericAlias
from typing import Any

import msgspec

from rerail.core import (
    Closure,
    DelayCost,
    FixedOrder,
    FixedPath,
    FixedTime,
    Link,
    Operation,
    Problem,
)
from rerail.core.errors import located
from rerail.core.validation import validate
from rerail.formats.json_shapes import as_list, as_object, as_typed, check_version

FORMAT = "rerail-problem"
VERSION = 1

_FIXED = {"fixed_paths": FixedPath, "fixed_times": FixedTime, "fixed_orders": FixedOrder}
_RECORDS: dict[str, Any] = {"costs": DelayCost, "links": Link, "closures": Closure, **_FIXED}


def parse_problem(document: Any) -> Problem:
    check_version(document, FORMAT, VERSION)
    keys = {"format", "version", "trains", "levels", "names", *_RECORDS}
    fields = as_object(document, "the problem", {"trains"}, keys)
    records = {}
    for key, kind in _RECORDS.items():
        for index, record in enumerate(as_list(fields.get(key, []), f"'{key}'")):
            with located(place=f"{key}[{index}]"):
                as_object(record, "it", set(), set(kind.__dataclass_fields__))
        records[key] = _typed(fields, key, GenericAlias(list, kind), [])
    problem = Problem(
        _typed(fields, "trains", list[tuple[Operation, ...]], []),
        records["costs"],
        records["links"],
        records["closures"],
        [decision for key in _FIXED for decision in records[key]],
        _typed(fields, "levels", int, 1),
        _typed(fields, "names", list[str], []),
    )
    validate(problem)
    return problem


def problem_document(problem: Problem) -> Any:
    fixed = {
        key: [it for it in problem.fixed if isinstance(it, kind)] for key, kind in _FIXED.items()
    }
    keys = "levels", "names", "trains", "costs", "links", "closures"
    parts = {key: getattr(problem, key) for key in keys} | fixed
    document = {key: part for key, part in parts.items() if part or key == "trains"}
    return json.loads(msgspec.json.encode({"format": FORMAT, "version": VERSION} | document))


def _typed(fields: dict[str, Any], key: str, kind: Any, default: Any) -> Any:
    return as_typed(fields.get(key, default), kind, key, "See docs/formats.md.", strict=False)
