"""Runs `rerail serve` as a user would, for the benchmarks and the tests."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from tempfile import TemporaryFile
from typing import Any, Self, TypeVar

import httpx

_Answer = TypeVar("_Answer")
_RERAIL = sys.executable, "-m", "rerail"


def eventually(ask: Callable[[], _Answer | None], seconds: float = 60) -> _Answer:
    deadline = time.monotonic() + seconds
    while not (answer := ask()):
        if time.monotonic() > deadline:
            raise TimeoutError("it did not come about")
        time.sleep(0.02)
    return answer


class Served:
    def __init__(self, *arguments: object, port: int = 0, program: Sequence[str] = _RERAIL) -> None:
        command = [*program, "serve", f"--port={port}", *map(str, arguments)]
        self._errors = TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=self._errors, text=True
        )
        assert self.process.stdout is not None
        if not (line := self.process.stdout.readline()):
            raise RuntimeError(f"the service did not start: {self.errors}")
        self.url = line.split()[-1]
        self.port = int(self.url.rstrip("/").rpartition(":")[2])
        self.api = self.client()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        try:
            self.process.communicate(timeout=20)
        finally:
            self.kill()
            self.api.close()

    @property
    def errors(self) -> str:
        self._errors.seek(0)
        return self._errors.read()

    def client(self) -> httpx.Client:
        return httpx.Client(base_url=f"{self.url}api/v1/", trust_env=False, timeout=60)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def get(self, path: str) -> Any:
        return self.api.get(path).raise_for_status().json()

    def report(self, **event: object) -> Any:
        """Gives the first proposal that takes the event into account."""
        number = self.api.post("events", json=event).raise_for_status().json()["number"]
        return self.proposal_after(number)

    def proposal_after(self, number: int) -> Any:
        return eventually(lambda: it if (it := self.get("proposal"))["events"] >= number else None)
