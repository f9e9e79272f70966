"""Runs scenarios on this machine, one to a process, so that a crash costs only its own."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from threading import Thread

from rerail.study.design import Trial
from rerail.study.runs import Outcome, described, failure, run_trial


def run_locally(design: bytes, trials: Sequence[Trial], workers: int) -> Generator[Outcome]:
    """A scenario whose process dies gets a second try."""
    waiting, retried = deque(trials), set()
    idle: list[ProcessPoolExecutor] = []
    running: dict[Future[Outcome], tuple[Trial, ProcessPoolExecutor]] = {}
    others = set(multiprocessing.active_children())
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                trial, worker = waiting.popleft(), idle.pop() if idle else _worker()
                try:
                    running[worker.submit(run_trial, design, trial)] = trial, worker
                except BrokenProcessPool:
                    waiting.appendleft(trial)
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                trial, worker = running.pop(future)
                if not isinstance(error := future.exception(), BrokenProcessPool):
                    idle.append(worker)
                    yield failure(trial, described(error)) if error else future.result()
                elif trial.name in retried:
                    yield failure(trial, "its process died twice, perhaps for lack of memory")
                else:
                    retried.add(trial.name)
                    waiting.appendleft(trial)
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        for worker in (*idle, *(worker for _, worker in running.values())):
            worker.shutdown()


def _worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)


def _follow_parent() -> None:
    """Ctrl-C is for the parent to act on, and a worker must not outlive one that is killed."""

    def end_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=end_with_parent, daemon=True).start()
