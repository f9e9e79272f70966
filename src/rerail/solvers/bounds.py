"""Raises the lower bound, until it meets the best schedule and so proves it optimal."""

from rerail.core import Objective
from rerail.solvers import _kernel
from rerail.solvers.budget import EFFORT_PER_ITERATION, Clock
from rerail.solvers.incumbent import Incumbent

# Prices need a good schedule to aim at, and most small problems are proved by groups before this.
_PRICES_FROM = 0.1
_SPELL = 0.002


class Bounder:
    """Groups of trains prove small and loosely knit problems. Prices bound crowded ones."""

    def __init__(self, model: _kernel.Model, incumbent: Incumbent, clock: Clock) -> None:
        self._model = model
        self._incumbent = incumbent
        self._clock = clock
        self._known = incumbent.best
        self._groups = _kernel.GroupBound(model, self._known)
        self._prices: _kernel.PriceBound | None = None
        # The proved levels above the one that the prices are for.
        self._above: Objective | None = None

    @property
    def is_pricing(self) -> bool:
        return self._prices is not None

    def run(self, seconds: float) -> None:
        end = self._clock.now + seconds
        while self._clock.remaining and self._clock.now < end:
            self._run_groups()
            if self._clock.now >= _PRICES_FROM:
                self._run_prices()

    def _run_groups(self) -> None:
        if (best := self._incumbent.best).cost < self._known.cost:
            self._known = best
            self._groups.update(best)
        if better := self._groups.run(self._clock.spend(_SPELL)):
            self._known = better
            self._incumbent.merge(better)
        self._incumbent.raise_bound(self._groups.bound())

    def _run_prices(self) -> None:
        level = self._incumbent.open_level
        above = self._incumbent.objective[:level]
        if above != self._above and above != self._incumbent.objective:
            self._above = above
            self._prices = _kernel.PriceBound(self._model, self._incumbent.best, level)
        if self._prices is not None:
            finished = self._prices.run(self._clock.spend(2 * _SPELL))
            self._incumbent.raise_bound((*above, self._prices.bound()))
            self._prices = None if finished else self._prices


def quick_bound(model: _kernel.Model, known: _kernel.Schedule) -> Objective:
    """What a few milliseconds can prove, for methods that have no bound of their own."""
    groups = _kernel.GroupBound(model, known)
    groups.run(5 * EFFORT_PER_ITERATION)
    return groups.bound()
