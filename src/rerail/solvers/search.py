"""Runs the kernel's searches and bounds on several threads."""

from concurrent.futures import ThreadPoolExecutor
from random import Random

from rerail.solvers import _kernel
from rerail.solvers.annealing import Annealer
from rerail.solvers.bounds import Bounder
from rerail.solvers.budget import Budget, Clock
from rerail.solvers.incumbent import Incumbent

# Time on bounds after an episode, as a multiple of its length. It grows while no plan is better.
_LEAST_BOUNDING = 0.05
_BOUNDING_WHILE_PRICING = 0.5
_MOST_BOUNDING = 8.0


def improve(
    model: _kernel.Model, incumbent: Incumbent, budget: Budget, workers: int, seed: int
) -> None:
    """Goes on until the budget is spent or the best schedule is proved optimal."""
    random = Random(seed)
    seeds = [random.getrandbits(63) for _ in range(workers)]

    def work(worker: int) -> None:
        clock = Clock(budget)
        if not clock.remaining:
            return
        try:
            annealer = Annealer(model, incumbent, clock, seeds[worker])
            if worker == 0:
                _anneal_and_bound(annealer, Bounder(model, incumbent, clock), incumbent, clock)
            while clock.remaining:
                annealer.run_episode()
        except BaseException:
            budget.cancel()
            raise

    with ThreadPoolExecutor(workers, thread_name_prefix="rerail") as pool:
        list(pool.map(work, range(workers)))


def _anneal_and_bound(
    annealer: Annealer, bounder: Bounder, incumbent: Incumbent, clock: Clock
) -> None:
    fruitless = 0
    while clock.remaining:
        before, begun = incumbent.objective, clock.now
        annealer.run_episode()
        fruitless = fruitless + 1 if incumbent.objective == before else 0
        share = min(_MOST_BOUNDING, fruitless * _closeness(incumbent) ** 4)
        least = _BOUNDING_WHILE_PRICING if bounder.is_pricing else _LEAST_BOUNDING
        bounder.run(max(least, share) * (clock.now - begun))


def _closeness(incumbent: Incumbent) -> float:
    """The bound as a share of the objective, on the open level: how near a proof may be."""
    levels = zip(incumbent.bound, incumbent.objective, strict=True)
    return next((bound / cost for bound, cost in levels if bound < cost), 1.0)
