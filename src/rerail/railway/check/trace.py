"""What one train's steps amount to."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rerail.railway.plan import Call


class Blocking(NamedTuple):
    """No other train may have the element from `start` to `end`.

    It is taken as step `taken_with` starts. If it is freed by nothing but the start of another
    step, that is `freed_with`: such hand-overs must not go round in a ring.
    """

    element: str
    start: int
    end: int
    train: str
    taken_with: int = 0
    freed_with: int | None = None
    # It is taken already, so that no plan can change it.
    settled: bool = False


@dataclass(slots=True)
class Trace:
    calls: list[Call] = field(default_factory=list)
    blockings: list[Blocking] = field(default_factory=list)
    # Each with the time at which it comes about.
    faults: list[tuple[int, str]] = field(default_factory=list)


class OffTrackError(Exception):
    """The steps are no way over the layout, so nothing more can be said of them."""
