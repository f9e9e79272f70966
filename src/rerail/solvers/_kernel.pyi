"""The compiled inner loops. All but the cheapest calls release the GIL.

A model may be shared between threads; a search or a bound belongs to one. Nothing here checks
its arguments. Effort counts elementary steps, which are the same on every machine.
"""

from collections.abc import Sequence

from rerail.core import Problem

class Schedule:
    @property
    def cost(self) -> tuple[int, ...]:
        """One figure for each of the most levels that a problem can have."""

class Model:
    """A valid problem with no closures and no fixed decisions, laid out for searching."""

    def __init__(self, problem: Problem, /) -> None: ...
    @property
    def trains(self) -> int: ...
    @property
    def typical_step(self) -> float:
        """The mean length in seconds of the operations that take time."""
    def schedule(self, events: Sequence[tuple[int, int, int]], /) -> Schedule:
        """From the events of a valid schedule, in which trains may be missing or stop short."""
    def events(self, schedule: Schedule, /) -> list[tuple[int, int, int]]: ...
    def count_events(self, schedule: Schedule, /) -> int: ...
    def count_waits(self, schedule: Schedule, /) -> int: ...
    def dispatch(self, order: Sequence[int], kept: Schedule | None, /) -> Schedule | int:
        """Places each train on its first path, as early as it fits. Or: the train that does not.

        As far as a train runs in `kept`, it goes that way and no sooner.
        """
    def insert_trains(
        self, order: Sequence[int], kept: Schedule | None, noise: float, seed: int, /
    ) -> Schedule | int:
        """Adds the trains that `kept` lacks, by any path. Or: the train that found none."""
    def fuse(self, kept: Schedule, offered: Schedule, /) -> Schedule:
        """The cheapest schedule in which each train runs as in one of the two."""
    def without_needless_detours(self, schedule: Schedule, /) -> Schedule: ...
    def without_needless_waits(self, schedule: Schedule, /) -> Schedule: ...

class _Search:
    def __init__(self, model: Model, start: Schedule, seed: int, /) -> None: ...
    def restart(self, start: Schedule, /) -> None: ...
    def run(self, temperature: float, level: int, effort: int, /) -> None:
        """Anneals at a temperature in seconds of delay. Levels before `level` never get worse."""
    def best(self) -> Schedule | None:
        """The best since the last restart."""
    def best_cost(self) -> tuple[int, ...]: ...

class OrderSearch(_Search):
    """Anneals the order in which trains are placed, and their paths."""

class RepairSearch(_Search):
    """Cuts a few trains out and puts them back."""

    def best(self) -> Schedule: ...

class Prover:
    """Branch and bound for some of the trains alone."""

    def __init__(self, model: Model, /) -> None: ...
    def pose(self, trains: Sequence[int], rival: Schedule | None, /) -> None: ...
    def run(self, effort: int, until_first: bool, /) -> bool:
        """True once the search is complete."""
    def best(self) -> Schedule | None: ...

class GroupBound:
    """A lexicographic bound from groups of trains, each solved as if it were alone."""

    def __init__(self, model: Model, known: Schedule, /) -> None: ...
    def update(self, known: Schedule, /) -> None: ...
    def run(self, effort: int, /) -> Schedule | None:
        """A better schedule, if one turns up."""
    def bound(self) -> tuple[int, ...]: ...

class PriceBound:
    """A Lagrangian bound on one level, from prices for each resource at each time."""

    def __init__(self, model: Model, known: Schedule, level: int, /) -> None: ...
    def run(self, effort: int, /) -> bool:
        """True once more work would gain nothing."""
    def bound(self) -> int: ...
