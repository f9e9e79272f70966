"""What collides if nobody acts: every train runs its preferred way, as if it were alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rerail.core import Event, Operation, Problem
from rerail.railway.check import Findings, examine
from rerail.railway.check.clashes import Conflict, find_conflicts
from rerail.railway.check.trace import Blocking
from rerail.railway.compiler import compile_scenario
from rerail.railway.scenario import Scenario
from rerail.railway.translation import train_plans


def unhindered(scenario: Scenario) -> Findings:
    compiled = compile_scenario(scenario)
    runs = free_runs(compiled.problem)
    return examine(scenario, train_plans(compiled, runs, [() for _ in runs]))


def conflicts_of_problem(problem: Problem) -> list[Conflict]:
    runs = free_runs(problem)
    closed = defaultdict(list)
    for closure in problem.closures:
        closed[closure.resource].append((closure.start, closure.end))
    ends = (*(run[-1].time for run in runs), *(closure.end for closure in problem.closures))
    for_ever = Event(max(ends, default=0) + 1, 0, 0)
    blockings = (
        Blocking(
            use.resource,
            event.time,
            leaving.time + use.release_time,
            problem.name(train),
            step,
            None if use.release_time else step + 1,
        )
        for train, run in enumerate(runs)
        for step, (event, leaving) in enumerate(pairwise([*run, for_ever]))
        for use in problem.trains[train][event.operation].resources
    )
    stock = {problem.name(train): train for train in range(len(runs))}
    return find_conflicts(blockings, closed, stock)


def free_runs(problem: Problem) -> list[list[Event]]:
    return [list(_free_run(*each)) for each in enumerate(problem.trains)]


def _free_run(train: int, operations: Sequence[Operation]) -> Iterator[Event]:
    time, options = 0, [0]
    while options:
        timely = (at for at in options if (last := operations[at].start_ub) is None or time <= last)
        index = next(timely, options[0])
        time = max(time, operations[index].start_lb)
        yield Event(time, train, index)
        time += operations[index].min_duration
        options = list(operations[index].successors)
