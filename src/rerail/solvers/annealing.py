"""Improves the best schedule in episodes, each of which heats it up and lets it cool again."""

from random import Random

from rerail.core import Objective
from rerail.solvers import _kernel
from rerail.solvers.budget import Clock
from rerail.solvers.incumbent import Incumbent

# Lengths of episodes, in seconds. They grow: a good plan comes early, and a better one later.
_FIRST_EPISODE = 0.004
_GROWTH = 3.0
# The more often trains wait for one another, the longer an episode is worth making.
_SECONDS_PER_SQUARED_WAIT = 1 / 2000
_LEAST_LONGEST_EPISODE = 0.1
_SPELLS_PER_EPISODE = 100
_LONGEST_SPELL = 0.005

# Temperatures, in typical steps of the problem.
_HOTTEST = 10.0
_LEAST_HOT = 1.0
_COOL = 0.1
_COLD = 0.01
_COLD_SHARE = 0.1

# The order search gets this share of the time if it reaches the best plan, and half as much for
# every `_ORDER_PATIENCE` that it stays above it.
_ORDER_SHARE = 0.8
_LEAST_ORDER_SHARE = 0.01
_ORDER_PATIENCE = 0.05
_POLISH_SHARE = 0.1


class Annealer:
    """One worker's two searches. Each gets time by how well it suits the problem."""

    def __init__(self, model: _kernel.Model, incumbent: Incumbent, clock: Clock, seed: int) -> None:
        self._model = model
        self._incumbent = incumbent
        self._clock = clock
        self._random = Random(seed)
        self._repair = _kernel.RepairSearch(model, incumbent.best, self._random.getrandbits(63))
        self._order = _kernel.OrderSearch(model, incumbent.best, self._random.getrandbits(63))
        self._length = _FIRST_EPISODE
        self._time_on_order = 0.0
        self._order_reached: Objective | None = None

    def run_episode(self) -> None:
        length = self._next_length()
        heat = _LEAST_HOT * (_HOTTEST / _LEAST_HOT) ** self._random.random()
        start = self._incumbent.best
        share = self._order_share()
        if (
            self._time_on_order + length / 2 <= share * (self._clock.now + length)
            or not self._time_on_order
        ):
            self._time_on_order += length
            reached = self._anneal(self._order, start, length * (1 - _POLISH_SHARE), heat)
            self._order_reached = self._order.best_cost()
            start, length, heat = reached, length * _POLISH_SHARE, _COOL
        else:
            self._length *= _GROWTH
        self._incumbent.merge(self._anneal(self._repair, start, length, heat))

    def _next_length(self) -> float:
        waits = self._model.count_waits(self._incumbent.best)
        longest = max(_LEAST_LONGEST_EPISODE, _SECONDS_PER_SQUARED_WAIT * waits**2)
        length = self._length = min(self._length, longest)
        remaining = self._clock.remaining
        # One that could not be followed by a longer one takes all the time that is left.
        return remaining if length + min(length * _GROWTH, longest) > remaining else length

    def _order_share(self) -> float:
        if self._order_reached is None:
            return _ORDER_SHARE
        level = min(self._incumbent.open_level, len(self._incumbent.objective) - 1)
        excess = self._order_reached[level] / max(1, self._incumbent.objective[level]) - 1
        excess = 1e9 if self._order_reached[0] >= 2**62 else max(0.0, excess)
        return max(_LEAST_ORDER_SHARE, _ORDER_SHARE * 0.5 ** (excess / _ORDER_PATIENCE))

    def _anneal(
        self,
        search: _kernel.OrderSearch | _kernel.RepairSearch,
        start: _kernel.Schedule,
        length: float,
        heat: float,
    ) -> _kernel.Schedule:
        """Cools once for each level that might yet be improved, the highest first."""
        objective = self._incumbent.objective
        levels = [at for at in range(self._incumbent.open_level, len(objective)) if objective[at]]
        for level in levels:
            search.restart(start)
            self._cool(search, level, length / len(levels), heat)
            start = search.best() or start
        return start

    def _cool(
        self,
        search: _kernel.OrderSearch | _kernel.RepairSearch,
        level: int,
        length: float,
        heat: float,
    ) -> None:
        clock, incumbent = self._clock, self._incumbent
        begun = clock.now
        spell = min(_LONGEST_SPELL, length / _SPELLS_PER_EPISODE)
        while clock.remaining and (done := (clock.now - begun) / length) < 1:
            temperature = self._model.typical_step * _temperature(heat, done)
            search.run(temperature, level, clock.spend(spell))
            if search.best_cost() < incumbent.best.cost and (best := search.best()):
                incumbent.offer(best)


def _temperature(heat: float, done: float) -> float:
    """Falls by a constant factor down to cool, and at the end quickly to cold."""
    warm = 1 - _COLD_SHARE
    if done < warm:
        return float(heat * (_COOL / heat) ** (done / warm))
    return float(_COOL * (_COLD / _COOL) ** ((done - warm) / _COLD_SHARE))
