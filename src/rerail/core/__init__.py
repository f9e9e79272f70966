"""The dispatching problem in its barest form: trains, operations and resources."""

from rerail.core.errors import InputError, InputWarning, InvalidPlanError, NoPlanError, RerailError
from rerail.core.problem import (
    Closure,
    DelayCost,
    FixedOrder,
    FixedPath,
    FixedTime,
    Link,
    Operation,
    Problem,
    Use,
)
from rerail.core.schedule import Event, Objective, Schedule, objective
from rerail.core.verifier import Violation, violations

__all__ = [
    "Closure",
    "DelayCost",
    "Event",
    "FixedOrder",
    "FixedPath",
    "FixedTime",
    "InputError",
    "InputWarning",
    "InvalidPlanError",
    "Link",
    "NoPlanError",
    "Objective",
    "Operation",
    "Problem",
    "RerailError",
    "Schedule",
    "Use",
    "Violation",
    "objective",
    "violations",
]
