"""How long a solver may go on."""

import math
import time
from threading import Event

# An iteration is a fixed amount of the kernel's work: about a millisecond on a current core.
EFFORT_PER_ITERATION = 20_000
SECONDS_PER_ITERATION = 0.001


class Budget:
    """What the workers of one run share: a deadline, an iteration limit and a stop signal."""

    def __init__(self, seconds: float, iterations: int | None, stop: Event | None = None) -> None:
        self.iterations = iterations
        self._started = time.monotonic()
        self._seconds = seconds
        self._stop = stop or Event()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return 0 if self._stop.is_set() else max(0, self._seconds - self.elapsed)

    def cancel(self) -> None:
        self._seconds = 0

    def set_aside(self, seconds: float) -> None:
        self._seconds -= seconds


class Clock:
    """One worker's view of a budget.

    With an iteration limit it reads the work done and not the time, so that a run repeats exactly.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._iterations = 0

    @property
    def now(self) -> float:
        if self._budget.iterations is None:
            return self._budget.elapsed
        return self._iterations * SECONDS_PER_ITERATION

    @property
    def remaining(self) -> float:
        seconds = self._budget.remaining
        if self._budget.iterations is None or not seconds:
            return seconds
        return max(0, self._budget.iterations - self._iterations) * SECONDS_PER_ITERATION

    def spend(self, seconds: float = SECONDS_PER_ITERATION) -> int:
        """The effort that takes about this long, which is counted as done."""
        iterations = max(1, math.floor(seconds / SECONDS_PER_ITERATION))
        self._iterations += iterations
        return iterations * EFFORT_PER_ITERATION
