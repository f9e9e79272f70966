"""The problem that every solver works on. Times are whole seconds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec import Struct


# A problem has very many uses and operations. Structs are made ten times faster than dataclasses.
class Use(Struct, frozen=True, gc=False, forbid_unknown_fields=True):
    """A resource that an operation holds while it lasts, and for `release_time` after."""

    resource: str
    release_time: int = 0


class Operation(Struct, frozen=True, gc=False, forbid_unknown_fields=True):
    """One thing a train does. It lasts until the train's next operation starts.

    A `rigid` operation lasts exactly `min_duration`: the train cannot wait in it.
    """

    min_duration: int = 0
    successors: tuple[int, ...] = ()
    resources: tuple[Use, ...] = ()
    start_lb: int = 0
    start_ub: int | None = None
    rigid: bool = False


@dataclass(frozen=True, slots=True)
class DelayCost:
    """Costs `coeff * (t - threshold) + increment` if the operation starts at `t >= threshold`."""

    train: int
    operation: int
    threshold: int = 0
    coeff: int = 0
    increment: int = 0
    level: int = 0


@dataclass(frozen=True, slots=True)
class Link:
    """If both operations take place, the second starts after the first, by at least `lag`."""

    first_train: int
    first_operation: int
    second_train: int
    second_operation: int
    lag: int = 0


@dataclass(frozen=True, slots=True)
class Closure:
    """No train holds the resource between `start` and `end`."""

    resource: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class FixedPath:
    """The train's path includes all of these operations."""

    train: int
    operations: Sequence[int]


@dataclass(frozen=True, slots=True)
class FixedTime:
    """The operation takes place, and starts at this time."""

    train: int
    operation: int
    time: int


@dataclass(frozen=True, slots=True)
class FixedOrder:
    """The first train does not use the resource after the second has."""

    resource: str
    first_train: int
    second_train: int


@dataclass(frozen=True, slots=True, repr=False)
class Problem:
    """Trains that compete for resources.

    A train is a graph of operations in topological order, and takes one path from the first
    (its entry) to the last (its exit). The objective has `levels` figures, compared in order.
    """

    trains: Sequence[Sequence[Operation]]
    costs: Sequence[DelayCost] = ()
    links: Sequence[Link] = ()
    closures: Sequence[Closure] = ()
    fixed: Sequence[FixedPath | FixedTime | FixedOrder] = ()
    levels: int = 1
    names: Sequence[str] = ()
    # Set by `validation.seal`, to save a large problem from being checked twice.
    _sealed: bool = field(default=False, init=False, compare=False)

    def name(self, train: int) -> str:
        """What messages call a train: its name, or else its index."""
        return self.names[train] if self.names else str(train)

    def __repr__(self) -> str:
        return f"<Problem: {len(self.trains)} trains, {sum(map(len, self.trains))} operations>"
