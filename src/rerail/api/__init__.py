"""The public interface, which `import rerail` gives."""

from rerail.api.reading import example, read, read_plan, write
from rerail.api.solving import compare, solve, verify
from rerail.core import (
    Closure,
    DelayCost,
    Event,
    FixedOrder,
    FixedPath,
    FixedTime,
    InputError,
    InputWarning,
    InvalidPlanError,
    Link,
    NoPlanError,
    Operation,
    Problem,
    RerailError,
    Schedule,
    Use,
)
from rerail.core.result import Progress, Solution
from rerail.railway import Category, Layout, Plan, Rules, Scenario, Train

__all__ = [
    "Category",
    "Closure",
    "DelayCost",
    "Event",
    "FixedOrder",
    "FixedPath",
    "FixedTime",
    "InputError",
    "InputWarning",
    "InvalidPlanError",
    "Layout",
    "Link",
    "NoPlanError",
    "Operation",
    "Plan",
    "Problem",
    "Progress",
    "RerailError",
    "Rules",
    "Scenario",
    "Schedule",
    "Solution",
    "Train",
    "Use",
    "compare",
    "example",
    "read",
    "read_plan",
    "solve",
    "verify",
    "write",
]
