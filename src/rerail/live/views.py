"""What the API answers. Times are seconds after midnight, and objectives have a figure a level."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from rerail.advice.causes import Cause
from rerail.core import Objective
from rerail.railway.pins import Pin


@dataclass(frozen=True, slots=True)
class ClockView:
    time: int
    simulated: bool
    speed: float
    paused: bool


@dataclass(frozen=True, slots=True)
class ActionView:
    """`worth` says `saves` in words. Posting its `pins` makes every later plan keep the action."""

    kind: str
    text: str
    trains: Sequence[str]
    time: int
    saves: Objective | None
    forced: bool
    worth: str
    pins: Sequence[Pin]


@dataclass(frozen=True, slots=True)
class ProposalView:
    """With nothing to propose there is no `id`. It has taken the first `events` into account."""

    id: str | None
    status: Literal["open", "none", "no plan"]
    message: str
    events: int
    objective: Objective | None = None
    saves: Objective | None = None
    saving: str | None = None
    decide_by: int | None = None
    actions: Sequence[ActionView] = ()


@dataclass(frozen=True, slots=True)
class TrainView:
    """`delay` is at its last stop, and `causes` add up to `total_delay`, that at all its stops."""

    id: str
    origin: str
    destination: str
    start: int
    end: int
    delay: int
    total_delay: int
    proposed_delay: int | None
    causes: Sequence[Cause]


@dataclass(frozen=True, slots=True)
class ConflictView:
    """What collides if no train waits, and how the plan in force prevents it."""

    time: int
    kind: str
    trains: Sequence[str]
    places: Sequence[str]
    text: str
    remedy: str


@dataclass(frozen=True, slots=True)
class PinView:
    id: str
    text: str
    pin: Pin


@dataclass(frozen=True, slots=True)
class Entry:
    time: int
    text: str


@dataclass(frozen=True, slots=True)
class StateView:
    """The plan in force at `time`, or the last one if there is `no plan`."""

    name: str
    time: int
    status: Literal["ok", "no plan"]
    objective: Objective | None
    summary: str
    proposal: ProposalView
    trains: Sequence[TrainView]
    conflicts: Sequence[ConflictView]
    pins: Sequence[PinView]
    log: Sequence[Entry]
    threshold: int
    auto_accept: bool
    replans: int


@dataclass(frozen=True, slots=True)
class WhatIfView:
    """The objective of the live plan, of that plan under the assumptions, and of the best one."""

    live: Objective | None
    unchanged: Objective | None
    best: Objective | None
    lines: Sequence[str]
    actions: Sequence[ActionView] = ()
    trains: Sequence[TrainView] = ()


@dataclass(frozen=True, slots=True)
class Receipt:
    """An `outdated` event is stored, but a newer one about the same thing is known."""

    id: str
    number: int
    status: Literal["stored", "repeated", "outdated"]


@dataclass(frozen=True, slots=True)
class LayoutView:
    """The names that events and pins can use."""

    segments: Sequence[str]
    signals: Sequence[str]
    places: Sequence[str]
    routes: Sequence[str]


@dataclass(frozen=True, slots=True)
class Health:
    status: Literal["ok", "stalled"]
    has_plan: bool
    schema_version: int


@dataclass(frozen=True, slots=True)
class Failure:
    detail: str


Fields = dict[str, Any]
