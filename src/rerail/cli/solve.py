"""`rerail solve`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import rerail
from rerail.cli import options as arg
from rerail.cli.terminal import complain, print_json, say
from rerail.core import NoPlanError
from rerail.solvers.options import Method, Options


def solve(
    source: arg.Input,
    layout: arg.LayoutSource = None,
    output: arg.Output = None,
    time_limit: arg.TimeLimit = None,
    method: arg.MethodName = Method.AUTO,
    start: Annotated[
        Path | None,
        Option(
            metavar="PLAN", help="Go on from this plan; the result is never worse.", readable=False
        ),
    ] = None,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
    workers: arg.Workers = None,
    seed: arg.Seed = 0,
    iterations: arg.Iterations = None,
    as_json: arg.AsJson = False,
) -> None:
    """Find a conflict-free plan with the least delay.

    Ctrl-C stops the search and gives the best plan so far.
    """
    options = Options(method, time_limit, iterations, workers, seed)
    arg.check_output(output, source, layout)
    task = arg.read_input(source, layout, rules, no_entry_order)
    solve_and_show(task, options, output, as_json, rerail.read_plan(start, task) if start else None)


def solve_and_show(
    task: "rerail.Scenario | rerail.Problem",
    options: Options,
    output: Path | None,
    as_json: bool,
    start: Any = None,
) -> "rerail.Plan | rerail.Solution":
    from rerail.advice.measure import Measure
    from rerail.api.writing import check_suffix
    from rerail.cli.summary import print_summary, summary_fields
    from rerail.cli.watch import Watch

    if output is not None:
        check_suffix(output, rerail.Plan if isinstance(task, rerail.Scenario) else rerail.Solution)
    watch = Watch(Measure(task))
    with watch.running():
        try:
            plan = rerail.solve(
                task,
                method=options.method,
                time_limit=arg.time_left(options),
                iterations=options.iterations,
                workers=options.workers,
                seed=options.seed,
                start=start,
                on_progress=watch.note,
                stop=watch.stop,
            )
        except NoPlanError as error:
            if as_json:
                print_json(failure_fields(error))
            raise
        if output is not None:
            rerail.write(output, plan)
    if watch.stop.is_set():
        complain("interrupted", "this is the best plan so far")
    if as_json:
        history = [
            {"elapsed": round(elapsed, 4), "objective": best.objective, "bound": best.bound}
            for elapsed, best in watch.history
        ]
        print_json(summary_fields(task, plan) | {"progress": history})
    else:
        print_summary(task, plan)
        if output is not None:
            say(f"Plan written to {output}")
    return plan


def failure_fields(error: NoPlanError) -> dict[str, Any]:
    status = "infeasible" if error.proved else "no plan"
    return {"status": status, "message": str(error), "trains": error.trains}
