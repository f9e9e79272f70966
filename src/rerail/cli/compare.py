"""`rerail compare`."""

from typer import Exit

import rerail
from rerail.cli import options as arg
from rerail.cli.solve import failure_fields
from rerail.cli.terminal import print_json, print_table
from rerail.core import NoPlanError
from rerail.solvers.options import RULES, Method, Options


def compare(
    source: arg.Input,
    layout: arg.LayoutSource = None,
    time_limit: arg.TimeLimit = None,
    method: arg.MethodName = Method.AUTO,
    rules: arg.RulesName = None,
    no_entry_order: arg.NoEntryOrder = False,
    workers: arg.Workers = None,
    seed: arg.Seed = 0,
    iterations: arg.Iterations = None,
    as_json: arg.AsJson = False,
) -> None:
    """Set the three dispatching rules and the optimiser side by side."""
    from rerail.advice.measure import Measure
    from rerail.cli.summary import quality_fields
    from rerail.cli.watch import Watch

    options = Options(method, time_limit, iterations, workers, seed)
    task = arg.read_input(source, layout, rules, no_entry_order)
    results = rerail.compare(task, RULES)
    measure = Measure(task)
    watch = Watch(measure)
    with watch.running():
        results |= rerail.compare(
            task,
            [method],
            time_limit=arg.time_left(options),
            iterations=iterations,
            workers=workers,
            seed=seed,
            on_progress=watch.note,
            stop=watch.stop,
        )
    plans = {name: plan for name, plan in results.items() if not isinstance(plan, NoPlanError)}
    failures = {name: error for name, error in results.items() if isinstance(error, NoPlanError)}
    if as_json:
        fields = {name: quality_fields(plan) for name, plan in plans.items()}
        print_json(fields | {name: failure_fields(error) for name, error in failures.items()})
    else:
        baseline = min((plans[rule].objective for rule in RULES if rule in plans), default=None)
        rows = [
            (
                name,
                measure.objective(plan.objective),
                "" if name in RULES or not baseline else measure.saving(plan.objective, baseline),
                "" if name in RULES else measure.proof(plan),
            )
            for name, plan in plans.items()
        ]
        rows[:0] = [(name, "no plan", "", str(error)) for name, error in failures.items()]
        print_table(["Method", f">{measure.name}", ">Saving over the best rule", "Status"], rows)
    if not plans:
        raise Exit(1)
