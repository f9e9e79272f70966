"""Runs `rerail solve` as a user would, checks each plan, and keeps the results as it goes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("RERAIL_DATA", ROOT.parent / "shared" / "data"))


@dataclass(frozen=True)
class Case:
    """`inputs` are the arguments of both `solve` and `verify`."""

    name: str
    inputs: Sequence[str]
    referee_arguments: Sequence[str] = ()


@dataclass(frozen=True)
class Run:
    """`progress` has the seconds since the command's start, and the objective by then."""

    key: str
    name: str
    method: str
    limit: float
    seed: int
    status: str
    wall: float
    megabytes: float
    objective: list[int] = field(default_factory=list)
    bound: list[int] = field(default_factory=list)
    progress: list[tuple[float, list[int]]] = field(default_factory=list)

    def time_to(self, objective: Sequence[float]) -> float | None:
        return next(
            (at for at, reached in self.progress if tuple(reached) <= tuple(objective)), None
        )


def add_common_arguments(parser: ArgumentParser, name: str) -> None:
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument(
        "--out",
        type=Path,
        default=ROOT / "benchmarks" / "results" / name,
        help="where results are kept; runs that are there already are not repeated",
    )
    parser.add_argument("--referee", type=Path, help="a second checker, which gets every plan too")


class Runner:
    def __init__(self, arguments: Namespace) -> None:
        self._workers: int = arguments.workers
        self._referee: Path | None = arguments.referee
        self._folder: Path = arguments.out
        self._folder.mkdir(parents=True, exist_ok=True)

    def plan_of(self, key: str) -> Path:
        return self._folder / f"{key}.plan.json"

    def run(self, case: Case, method: str, limit: float, seed: int = 0) -> Run:
        key = f"{case.name}-{method}-{limit:g}s-seed{seed}-workers{self._workers}"
        kept = self._folder / f"{key}.json"
        if not kept.exists():
            run = self._measure(key, case, method, limit, seed)
            print(f"{key}: {run.objective} {run.status}, {run.wall:.2f} s", file=sys.stderr)
            draft = kept.with_suffix(".draft")
            draft.write_text(json.dumps(asdict(run)))
            draft.replace(kept)
        return Run(**json.loads(kept.read_text()))

    def _measure(self, key: str, case: Case, method: str, limit: float, seed: int) -> Run:
        plan = self.plan_of(key)
        options = f"--json --method {method} -t {limit} --seed {seed} --workers {self._workers}"
        command = [sys.executable, "-m", "rerail", "solve", *case.inputs, "-o", str(plan)]
        output, wall, megabytes = timed([*command, *options.split()])
        answer = json.loads(output)
        if "objective" not in answer:
            return Run(key, case.name, method, limit, seed, answer["status"], wall, megabytes)
        self._check(case, plan)
        progress = [(each["elapsed"], each["objective"]) for each in answer["progress"]]
        facts = answer["status"], wall, megabytes, answer["objective"], answer["bound"], progress
        return Run(key, case.name, method, limit, seed, *facts)

    def _check(self, case: Case, plan: Path) -> None:
        checkers = [["-m", "rerail", "verify", *case.inputs]]
        if self._referee and case.referee_arguments:
            checkers.append([str(self._referee), *case.referee_arguments])
        for checker in checkers:
            command = [sys.executable, *checker]
            # The plan goes after the other files, and before any option.
            files = next((at for at, word in enumerate(command) if word[:2] == "--"), len(command))
            command.insert(files, str(plan))
            verdict = subprocess.run(command, capture_output=True, text=True, check=False)
            if verdict.returncode:
                raise SystemExit(f"{plan} was rejected:\n{verdict.stdout}{verdict.stderr}")


def timed(command: Sequence[str]) -> tuple[str, float, float]:
    """A command's output, its seconds of wall time and its peak memory in megabytes."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        begun = time.monotonic()
        with subprocess.Popen(command, stdout=output, stderr=errors) as process:
            usage = os.wait4(process.pid, 0)[2]
        wall = time.monotonic() - begun
        output.seek(0)
        errors.seek(0)
        if not (text := output.read()):
            raise SystemExit(f"{' '.join(command)} failed:\n{errors.read()}")
    return text, wall, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
