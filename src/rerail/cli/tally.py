"""Shows how far a study is, and how long it has to go."""

import sys
import time
from typing import Self

from rerail.railway.clock import format_duration

# A log gets a line this often, in seconds. A terminal has one line that changes.
_LOG_EVERY = 10


class Tally:
    def __init__(self, total: int, missing: int) -> None:
        self._total, self._missing = total, missing
        self._done = self._failed = 0
        self._begun = self._logged = time.monotonic()

    def __enter__(self) -> Self:
        if self._missing < self._total:
            print(f"{self._total - self._missing} scenarios are done already.", file=sys.stderr)
        self._show()
        return self

    def __exit__(self, *_: object) -> None:
        if sys.stderr.isatty():
            print(file=sys.stderr)

    def count(self, has_failed: bool) -> None:
        self._done += 1
        self._failed += has_failed
        is_due = self._done in (1, self._missing) or time.monotonic() - self._logged > _LOG_EVERY
        if is_due or sys.stderr.isatty():
            self._show()

    def _show(self) -> None:
        self._logged, left = time.monotonic(), self._missing - self._done
        line = f"{self._total - left} of {self._total} scenarios"
        line += f", {self._failed} failed" if self._failed else ""
        if self._done and left:
            seconds = round(left * (self._logged - self._begun) / self._done)
            line += (
                f", about {format_duration(seconds if seconds < 120 else seconds // 60 * 60)} left"
            )
        sys.stderr.write(f"\r\x1b[K{line}" if sys.stderr.isatty() else f"{line}\n")
        sys.stderr.flush()
