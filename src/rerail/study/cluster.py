"""Runs scenarios on a Dask cluster, which gives those of a lost worker to another."""

import asyncio
import logging
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib.metadata import version
from itertools import islice
from typing import Any

from rerail.core import InputError, RerailError
from rerail.study.design import Trial
from rerail.study.runs import Outcome, described, failure, run_trial

_SECONDS_TO_CONNECT = 10
_MOST_SUBMITTED = 2000


@contextmanager
def connected(address: str, tell: Callable[[str], None]) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        remedy = "In rerail's folder, run: pip install '.[dask]'"
        raise InputError("--scheduler needs Dask, which is not installed", remedy) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        # A client that fails to start is slow to close, and prints a traceback when it does.
        asyncio.run(_knock(address))
        client: Any = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        remedy = "Give the address that 'dask scheduler' prints, such as tcp://127.0.0.1:8786."
        raise InputError(f"no Dask scheduler answers at {address}", remedy) from None
    with client:
        _check_versions(client)
        if not client.nthreads():
            tell(f"the cluster has no workers yet. Start some with: dask worker {address}")
        yield client


def run_on_cluster(client: Any, design: bytes, trials: Sequence[Trial]) -> Generator[Outcome]:
    from distributed import as_completed

    # The result of a task, unlike scattered data, is made again when its worker is lost.
    shared = client.submit(bytes, design)
    waiting, submitted, finishing = iter(trials), {}, as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for trial in islice(waiting, count):
            future = client.submit(run_trial, shared, trial, pure=False)
            submitted[future.key] = trial
            finishing.add(future)

    submit(_MOST_SUBMITTED)
    for future in finishing:
        trial = submitted.pop(future.key)
        try:
            outcome = future.result()
        except CancelledError:
            message = "the scheduler is lost. What is done is kept: run the same command to go on."
            raise RerailError(message) from None
        except Exception as error:
            outcome = failure(trial, described(error))
        yield outcome
        submit(1)


async def _knock(address: str) -> None:
    from distributed.comm.core import connect

    await (await connect(address, timeout=_SECONDS_TO_CONNECT)).close()


def _check_versions(client: Any) -> None:
    ours = version("rerail")
    for worker, theirs in client.run(version, "rerail", on_error="return").items():
        if theirs != ours:
            has = f"rerail {theirs}" if isinstance(theirs, str) else "no rerail"
            raise InputError(f"the worker at {worker} has {has}", f"Install rerail {ours} there.")
