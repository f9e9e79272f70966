"""Follows a running solver: shows its progress, and lets Ctrl-C end it with the best plan."""

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from threading import Event
from typing import Any

from rerail.advice.measure import Measure
from rerail.cli import STARTED
from rerail.core.result import Progress


class Watch:
    def __init__(self, measure: Measure) -> None:
        self.stop = Event()
        # Each report, with the seconds since the command's start.
        self.history: list[tuple[float, Progress]] = []
        self._measure = measure
        self._solver_started = time.monotonic() - STARTED

    def note(self, progress: Progress) -> None:
        self.history.append((self._solver_started + progress.elapsed, progress))

    @contextmanager
    def running(self) -> Iterator[None]:
        before = signal.signal(signal.SIGINT, lambda *_: self.stop.set())
        try:
            with self._display() if sys.stderr.isatty() else nullcontext():
                self._solver_started = time.monotonic() - STARTED
                yield
        finally:
            signal.signal(signal.SIGINT, before)

    def _display(self) -> Any:
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True, markup=False, highlight=False)
        return Live(console=console, get_renderable=self._line, transient=True)

    def _line(self) -> str:
        state = "looking for a first plan"
        if self.history:
            best = self.history[-1][1]
            state = f"best plan: {self._measure.objective(best.objective)}, gap {best.gap:.1%}"
        return f"{time.monotonic() - STARTED:5.1f} s  {state}  (Ctrl-C takes it)"
