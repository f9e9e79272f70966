"""Solves a posted scenario in a process of its own, which can be stopped whatever it is given."""

import json
import subprocess
import sys
import warnings
from typing import Any

from rerail.api.reading import read_posted
from rerail.api.solving import solve
from rerail.core import InputError, NoPlanError, Problem
from rerail.formats.displib import format_solution
from rerail.formats.plan_json import plan_fields

MAX_TIME_LIMIT = 30
MAX_TRAINS = 1000
# Seconds to read the input and to check the plan.
_GRACE = 20


def solved_apart(body: bytes, time_limit: float, seed: int) -> tuple[int, Any]:
    """An HTTP status and the answer."""
    command = [sys.executable, "-P", "-m", __name__, str(time_limit), str(seed)]
    try:
        done = subprocess.run(
            command, input=body, stdout=subprocess.PIPE, timeout=time_limit + _GRACE, check=True
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return 422, {"detail": "The scenario is too much for this route. Use 'rerail solve'."}
    status, answer = json.loads(done.stdout)
    return status, answer


def _answer(body: bytes, time_limit: float, seed: int) -> tuple[int, Any]:
    try:
        task = read_posted(body)
        if (
            count := len(task.trains if isinstance(task, Problem) else task.traffic.trains)
        ) > MAX_TRAINS:
            cause = f"it has {count:,} trains, and the limit here is {MAX_TRAINS:,}"
            raise InputError(cause, "Use 'rerail solve'.")
        if isinstance(task, Problem):
            found = solve(task, time_limit=time_limit, workers=1, seed=seed)
            fields = json.loads(format_solution(found.schedule, found.objective))
            return 200, fields | {"status": found.status, "bound": found.bound}
        return 200, plan_fields(solve(task, time_limit=time_limit, workers=1, seed=seed))
    except InputError as error:
        return 422, {"detail": str(error)}
    except NoPlanError as error:
        return 409, {"detail": str(error), "status": "infeasible" if error.proved else "no plan"}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(_answer(sys.stdin.buffer.read(), float(sys.argv[1]), int(sys.argv[2]))))
