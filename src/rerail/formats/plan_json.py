"""rerail's own plan file. See docs/formats.md."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from rerail.core import Objective
from rerail.core.errors import located
from rerail.formats.json_shapes import (
    as_integer,
    as_list,
    as_name,
    as_object,
    as_typed,
    check_version,
)
from rerail.railway import Call, Hold, Plan, Rules, Step, TrainPlan

FORMAT = "rerail-plan"
VERSION = 1


@dataclass(frozen=True, slots=True)
class StoredPlan:
    """What a file says, which nobody has checked yet. All but the trains may be missing."""

    trains: Sequence[TrainPlan]
    objective: Objective = ()
    bound: Objective = ()
    rules: Rules | None = None
    entry_order: bool | None = None


def is_plan(document: Any) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def parse_plan(document: Any) -> StoredPlan:
    check_version(document, FORMAT, VERSION)
    fields = as_object(document, "the plan", {"trains"})
    trains = []
    for index, train in enumerate(as_list(fields["trains"], "'trains'")):
        with located(place=f"trains[{index}]"):
            trains.append(_train(train, f"trains[{index}]"))
    objective, bound = (
        tuple(as_integer(figure, f"'{key}'") for figure in as_list(fields.get(key, []), f"'{key}'"))
        for key in ("objective", "bound")
    )
    rules = Rules(fields["rules"]) if fields.get("rules") in list(Rules) else None
    entry_order = fields["entry_order"] if type(fields.get("entry_order")) is bool else None
    return StoredPlan(trains, objective, bound, rules, entry_order)


def plan_fields(plan: Plan) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "status": plan.status,
        "objective": list(plan.objective),
        "bound": list(plan.bound),
        "rules": plan.rules,
        "entry_order": plan.entry_order,
        "broken_connections": [asdict(tie) for tie in plan.broken_connections],
        "trains": [train_fields(train) for train in plan.trains],
    }


def format_plan(plan: Plan) -> str:
    """One train on each line, so that two plans can be compared line by line."""
    fields = plan_fields(plan)
    trains = ",\n".join(json.dumps(train) for train in fields.pop("trains"))
    return f'{json.dumps(fields)[:-1]}, "trains": [\n{trains}\n]}}\n'


def train_fields(train: TrainPlan) -> dict[str, Any]:
    return {
        "id": train.id,
        "delay": train.delay,
        "stops": [asdict(call) | {"delay": call.delay} for call in train.calls],
        "holds": [asdict(hold) for hold in train.holds],
        "steps": [
            {"route": step.route, "element": step.element, "start": step.start, "end": step.end}
            for step in train.steps
        ],
    }


def _train(stated: Any, place: str) -> TrainPlan:
    fields = as_object(stated, "the train", {"id", "steps"})
    remedy = "Write the plan again."
    return TrainPlan(
        as_name(fields["id"], "'id'"),
        as_typed(fields["steps"], tuple[Step, ...], f"{place}.steps", remedy),
        as_typed(fields.get("holds", ()), tuple[Hold, ...], f"{place}.holds", remedy),
        as_typed(fields.get("stops", ()), tuple[Call, ...], f"{place}.stops", remedy),
    )
