"""Finds some valid schedule quickly, or proves that there is none."""

from collections.abc import Generator, Iterator, Sequence
from random import Random

from rerail.core import NoPlanError, Operation
from rerail.core.errors import listed
from rerail.solvers import _kernel
from rerail.solvers.budget import Clock
from rerail.solvers.lowering import Lowered

# Even with no time at all, these many attempts are made: they nearly always suffice.
_FREE_ATTEMPTS = 30
# Seconds spent on showing that one train has no part in a deadlock.
_TIME_TO_CLEAR_A_TRAIN = 0.05
# About what the kernel needs to insert a train, in seconds for each of its operations.
_TIME_PER_OPERATION = 1e-6

# Each step gives a schedule, or nothing yet.
_Attempts = Iterator[_kernel.Schedule | None]


class FirstPlan:
    """Two ways take turns: one is quick on the usual problem, the other never misses."""

    def __init__(self, lowered: Lowered, model: _kernel.Model, clock: Clock, seed: int) -> None:
        self._lowered = lowered
        self._model = model
        self._clock = clock
        self._random = Random(seed)
        trains = lowered.problem.trains
        self._order = sorted(range(len(trains)), key=lambda train: _urgency(trains[train]))
        self._turn = _TIME_PER_OPERATION * sum(map(len, trains))

    def find(self, *, once: bool = False) -> _kernel.Schedule | None:
        """Nothing if time runs out. Raises a `NoPlanError` if no schedule exists."""
        turns = zip(self._reshuffling(), self._untangling(), strict=True)
        for attempt, found in enumerate(turns):
            if schedule := found[0] or found[1]:
                return schedule
            if once or (attempt >= _FREE_ATTEMPTS and not self._clock.remaining):
                break
        return None

    def _insert(
        self, order: Sequence[int], kept: _kernel.Schedule | None = None, noise: float = 0
    ) -> _kernel.Schedule | int:
        self._clock.spend(self._turn)
        return self._model.insert_trains(order, kept, noise, self._random.getrandbits(63))

    def _reshuffling(self) -> _Attempts:
        """Inserts train after train, and starts again with the one that got stuck further ahead."""
        order = list(self._order)
        noise = 0.0
        while isinstance(result := self._insert(order, noise=noise), int):
            rank = order.index(result)
            order.insert(self._random.randint(0, max(0, rank - 1)), order.pop(rank))
            noise = min(noise + 1, self._model.typical_step)
            yield None
        yield result

    def _untangling(self) -> _Attempts:
        """Solves the trains that get stuck exactly, and inserts the others around them."""
        yield None  # most problems need no second attempt
        prover = _kernel.Prover(self._model)
        knot: list[int] = []
        kept = None
        while isinstance(result := self._insert(self._order, kept), int):
            knot.append(result)
            kept = yield from self._solve_exactly(prover, knot)
        yield result

    def _solve_exactly(
        self, prover: _kernel.Prover, knot: Sequence[int]
    ) -> Generator[None, None, _kernel.Schedule]:
        prover.pose(knot, None)
        while True:
            complete = prover.run(self._clock.spend(self._turn), True)
            if (schedule := prover.best()) is None and complete:
                raise self._deadlock(self._culprits(prover, knot))
            yield None
            if schedule is not None:
                return schedule

    def _culprits(self, prover: _kernel.Prover, knot: Sequence[int]) -> list[int]:
        """Leaves out each train without which the others still have no schedule."""
        culprits = sorted(knot)
        for train in knot:
            others = [other for other in culprits if other != train]
            prover.pose(others, None)
            effort = self._clock.spend(min(_TIME_TO_CLEAR_A_TRAIN, self._clock.remaining))
            if prover.run(effort, True) and prover.best() is None:
                culprits = others
        return culprits

    def _deadlock(self, culprits: Sequence[int]) -> NoPlanError:
        original = self._lowered.original
        trains = len(original.trains)
        names = [original.name(train) for train in culprits if train < trains]
        closed = [self._lowered.closures[t - trains].resource for t in culprits if t >= trains]
        if len(names) > 1:
            cause = f"trains {listed(names)} block one another"
        else:
            cause = f"train {names[0]} cannot run as it is required to"
        if closed:
            cause += f", given the closure of {listed(list(dict.fromkeys(closed)))}"
        return NoPlanError(f"no plan exists: {cause}", proved=True, trains=names)


def _urgency(operations: Sequence[Operation]) -> tuple[bool, int]:
    """Trains that are on the track already come first, then the others as they are expected.

    One that will block track for long comes that much later, when it can see whom it would block.
    """
    standing = bool(operations[0].resources) and operations[0].start_ub is not None
    expected = next((operation.start_lb for operation in operations if operation.start_lb), 0)
    return not standing, expected + max(operation.min_duration for operation in operations)
