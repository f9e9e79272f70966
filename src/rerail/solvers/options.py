"""What a caller can ask of the solver."""

import os
from dataclasses import dataclass
from enum import StrEnum

from rerail.core import InputError
from rerail.core.errors import suggestion

DEFAULT_TIME_LIMIT = 10.0
MAX_TIME_LIMIT = 7 * 86_400
MAX_WORKERS = 256
# More threads than this gain little, and each has its own copy of the schedule.
_MOST_DEFAULT_WORKERS = 8


class Method(StrEnum):
    AUTO = "auto"
    SEARCH = "search"
    CP = "cp"
    FCFS = "fcfs"
    HDFS = "hdfs"
    HPFS = "hpfs"


RULES = (Method.FCFS, Method.HDFS, Method.HPFS)


@dataclass(frozen=True, slots=True)
class Options:
    """With neither limit, the time limit is 10 s. With no `workers`, there is one for each core."""

    method: str = Method.AUTO
    time_limit: float | None = None
    iterations: int | None = None
    workers: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in list(Method):
            cause = f"there is no method {self.method}"
            raise InputError(cause, suggestion(str(self.method), Method))
        limit = self.time_limit
        if limit is not None and not (
            isinstance(limit, int | float) and 0 <= limit <= MAX_TIME_LIMIT
        ):
            cause = f"the time limit is {limit!r}"
            raise InputError(cause, f"Give seconds, from 0 to {MAX_TIME_LIMIT:,}.")
        _check_count("the number of iterations", self.iterations, 0, 10**9)
        _check_count("the number of workers", self.workers, 1, MAX_WORKERS)
        _check_count("the seed", self.seed, 0, 2**63 - 1)

    @property
    def seconds(self) -> float:
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_TIME_LIMIT if self.iterations is None else MAX_TIME_LIMIT

    @property
    def cores(self) -> int:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return self.workers or (len(usable) if usable else os.cpu_count() or 1)

    @property
    def threads(self) -> int:
        return self.workers or min(self.cores, _MOST_DEFAULT_WORKERS)


def _check_count(what: str, value: object, least: int, most: int) -> None:
    if value is not None and not (type(value) is int and least <= value <= most):
        raise InputError(f"{what} is {value!r}", f"Give a whole number from {least} to {most:,}.")
