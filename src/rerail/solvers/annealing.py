"""Improves the best schedule in episodes, each of which heats it up and lets it cool again."""

from dataclasses import dataclass
from random import Random

from rerail.core import Objective
from rerail.solvers import _kernel
from rerail.solvers.budget import Clock
from rerail.solvers.incumbent import Incumbent

# Lengths of episodes, in seconds. They grow: a good plan comes early, and a better one later.
_FIRST_EPISODE = 0.004
_GROWTH = 3
_LEAST_LONGEST_EPISODE = 0.1
_SPELLS_PER_EPISODE = 100
_LONGEST_SPELL = 0.005

# The last tenth of an episode goes from cool to a tenth of that.
_COLD_SHARE = 0.1

# The order search gets this share of the time if it reaches the best plan, half as much if it
# stays `_ORDER_PATIENCE` above it, and beyond that quickly less.
_ORDER_SHARE = 0.8
_LEAST_ORDER_SHARE = 0.01
_ORDER_PATIENCE = 0.1
# Of an episode of the order search, this much goes to repairs that no order can express.
_POLISH_SHARE = 0.1


@dataclass(frozen=True, slots=True)
class _Cooling:
    """Temperatures, in typical steps of the problem. The first is drawn from the range `hot`."""

    hot: tuple[float, float]
    cool: float

    def temperature(self, draw: float, done: float) -> float:
        warm = 1 - _COLD_SHARE
        if done < warm:
            return _between(_between(*self.hot, draw), self.cool, done / warm)
        return _between(self.cool, self.cool / 10, (done - warm) / _COLD_SHARE)


_REPAIR = _Cooling(hot=(2, 10), cool=0.1)
# Once episodes have their full length and repeat, some must be hot enough to leave a deep valley.
_REPAIR_AGAIN = _Cooling(hot=(1.5, 50), cool=0.1)
_ORDER = _Cooling(hot=(2.5, 8), cool=1.2)
_POLISH = _Cooling(hot=(0.1, 0.1), cool=0.1)


@dataclass(slots=True)
class _Lane:
    """A search and its episodes. They grow up to `patience` seconds for each unit of tangle."""

    search: _kernel.OrderSearch | _kernel.RepairSearch
    patience: float
    length: float = _FIRST_EPISODE
    spent: float = 0
    is_full_grown: bool = False


class Annealer:
    """One worker's two searches. Each gets time by how well it suits the problem."""

    def __init__(self, model: _kernel.Model, incumbent: Incumbent, clock: Clock, seed: int) -> None:
        self._model = model
        self._incumbent = incumbent
        self._clock = clock
        self._random = random = Random(seed)
        self._repair = _Lane(
            _kernel.RepairSearch(model, incumbent.best, random.getrandbits(63)), 0.02
        )
        self._order = _Lane(
            _kernel.OrderSearch(model, incumbent.best, random.getrandbits(63)), 0.01
        )
        self._order_reached: Objective | None = None

    def run_episode(self) -> None:
        start = self._incumbent.best
        if self._order.spent <= self._order_share() * (self._order.spent + self._repair.spent):
            length = self._next_length(self._order)
            start = self._anneal(self._order, start, length * (1 - _POLISH_SHARE), _ORDER)
            reached = self._order.search.best_cost()
            self._order_reached = min(reached, self._order_reached or reached)
            result = self._anneal(self._repair, start, length * _POLISH_SHARE, _POLISH)
        else:
            cooling = _REPAIR_AGAIN if self._repair.is_full_grown else _REPAIR
            result = self._anneal(self._repair, start, self._next_length(self._repair), cooling)
        self._incumbent.merge(result)

    def _next_length(self, lane: _Lane) -> float:
        # Where trains seldom meet, short episodes improve separate places and are merged. Where
        # each waits many times, only a long one gets anywhere.
        waits = self._model.count_waits(self._incumbent.best)
        tangle = waits * waits / self._model.trains
        longest = max(_LEAST_LONGEST_EPISODE, lane.patience * tangle)
        length = min(lane.length, longest)
        lane.is_full_grown |= length == longest
        lane.length = min(length * _GROWTH, longest)
        # If it leaves no room for the next, the better search takes all the time that is left.
        remaining = max(self._clock.remaining, _FIRST_EPISODE)
        is_better = (lane is self._order) == (self._order_share() > 0.5)
        is_last = is_better and length + lane.length > remaining
        length = remaining if is_last else min(length, remaining)
        lane.spent += length
        return length

    def _order_share(self) -> float:
        if self._order_reached is None:
            return _ORDER_SHARE
        levels = zip(self._order_reached, self._incumbent.objective, strict=False)
        excess = next((mine / max(1, best) - 1 for mine, best in levels if mine != best), 0.0)
        halvings = (max(0.0, excess) / _ORDER_PATIENCE) ** 2
        return max(_LEAST_ORDER_SHARE, _ORDER_SHARE * float(0.5**halvings))

    def _anneal(
        self, lane: _Lane, start: _kernel.Schedule, length: float, cooling: _Cooling
    ) -> _kernel.Schedule:
        """Cools once for each level that might yet be improved, the highest first."""
        objective = self._incumbent.objective
        levels = [at for at in range(self._incumbent.open_level, len(objective)) if objective[at]]
        for level in levels:
            lane.search.restart(start)
            self._cool(lane, level, length / len(levels), cooling)
            start = lane.search.best() or start
        return start

    def _cool(self, lane: _Lane, level: int, length: float, cooling: _Cooling) -> None:
        search, clock = lane.search, self._clock
        begun, draw = clock.now, self._random.random()
        spell = min(_LONGEST_SPELL, length / _SPELLS_PER_EPISODE)
        while clock.remaining and (done := (clock.now - begun) / length) < 1:
            temperature = self._model.typical_step * cooling.temperature(draw, done)
            search.run(temperature, level, clock.spend(spell))
            if search.best_cost() < self._incumbent.best.cost and (best := search.best()):
                self._incumbent.offer(best)


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)
