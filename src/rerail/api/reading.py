"""Files in and out. A format is recognised by its content."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, overload

from rerail import examples
from rerail.api.solving import check_claim, verify
from rerail.core import InputError, InvalidPlanError, Problem, objective
from rerail.core.errors import located, suggestion
from rerail.core.result import Solution
from rerail.formats import csplib, displib, plan_json
from rerail.formats.files import FilePath, parse_json, read_text, write_text
from rerail.railway import Layout, Plan, Rules, Scenario
from rerail.railway.compiler import compile_scenario
from rerail.railway.translation import to_plan, to_schedule


def read(
    path: FilePath,
    *,
    layout: Layout | FilePath | None = None,
    rules: str | None = None,
    entry_order: bool | None = None,
) -> Scenario | Problem:
    """Reads a DISPLIB problem, or a CSPLib timetable with its layout file."""
    with located(file=path):
        text = read_text(path)
        if _is_json(text):
            problem = displib.parse_flawless_problem(text) or _read_problem(parse_json(text))
            if layout is not None or rules not in (None, Rules.PHYSICAL) or entry_order is False:
                cause = "it is a DISPLIB problem, which has its own track and rules"
                raise InputError(cause, "Leave out --layout, --rules and --no-entry-order.")
            return problem
        if csplib.is_layout(text):
            raise InputError("it is a layout", "Give it as --layout, and name a timetable first.")
        if csplib.is_result(text):
            raise InputError("it is a plan", "Name a timetable first.")
        if layout is None:
            line, _ = next(csplib.train_rows(text, path))
            cause = "the trains name itineraries, but there is no layout to look them up in"
            raise InputError(cause, "Add --layout FILE.", place=f"line {line}")
        track = layout if isinstance(layout, Layout) else _read_layout(layout)
        trains = csplib.parse_trains(text, path, track)
    return Scenario(track, trains, Rules.named(rules or Rules.PHYSICAL), entry_order is not False)


@overload
def read_plan(path: FilePath, task: Scenario) -> Plan: ...
@overload
def read_plan(path: FilePath, task: Problem) -> Solution: ...
def read_plan(path: FilePath, task: Scenario | Problem) -> Plan | Solution:
    """Reads a plan for a task. Raises an `InvalidPlanError` unless it is valid for that task."""
    with located(file=path):
        text = read_text(path)
        if isinstance(task, Scenario):
            return _read_railway_plan(text, task)
        document = parse_json(text) if _is_json(text) else None
        if not displib.is_solution(document):
            raise InputError("it is not a DISPLIB solution", "Name one, with its 'events'.")
        schedule, stated = displib.parse_solution(document)
        solution = Solution(objective=(stated,), bound=(0,), schedule=schedule)
        verify(task, solution)
        return solution


def write(path: FilePath, plan: Plan | Solution) -> None:
    """Writes a plan in rerail's format, or a solution in DISPLIB's. It is whole or not there."""
    if isinstance(plan, Plan):
        write_text(path, plan_json.format_plan(plan))
    elif isinstance(plan, Solution) and len(plan.objective) == 1:
        write_text(path, displib.format_solution(plan.schedule, plan.objective[0]))
    else:
        cause = "only a Plan, or a Solution with one objective level, has a file format"
        raise InputError(cause, "Give one of those.", file=str(path))


def example(name: str = "courtrai") -> Scenario:
    """A built-in scenario."""
    if name not in examples.SCENARIOS:
        raise InputError(f"there is no example {name}", suggestion(name, examples.SCENARIOS))
    return examples.SCENARIOS[name]()


def _is_json(text: str) -> bool:
    """Also if something stands before the brace, so that the error is about that."""
    return text.lstrip().startswith("{") or re.search(r'\{\s*"\w+"\s*:', text[:2000]) is not None


def _read_problem(document: Any) -> Problem:
    if plan_json.is_plan(document) or displib.is_solution(document):
        raise InputError("it is a plan", "Name a problem or a timetable first.")
    return displib.parse_problem(document)


def _read_layout(source: FilePath) -> Layout:
    if source in examples.LAYOUTS and not Path(source).is_file():
        return examples.LAYOUTS[str(source)]()
    with located(file=source):
        text = read_text(source)
        if not csplib.is_layout(text):
            raise InputError("it is not a layout", "Name a file with [TRACKSEGMENT] lines.")
        return csplib.parse_layout(text, source)


def _read_railway_plan(text: str, scenario: Scenario) -> Plan:
    if csplib.is_result(text):
        stored = plan_json.StoredPlan(csplib.parse_result(text, scenario.layout))
    elif _is_json(text) and plan_json.is_plan(document := parse_json(text)):
        stored = plan_json.parse_plan(document)
    else:
        raise InputError("it is not a plan for a timetable", "Name a file that 'solve -o' wrote.")
    made_for = replace(
        scenario,
        rules=stored.rules or scenario.rules,
        entry_order=scenario.entry_order if stored.entry_order is None else stored.entry_order,
    )
    compiled = compile_scenario(scenario)
    try:
        schedule = to_schedule(compiled, stored.trains)
    except InvalidPlanError as error:
        if made_for != scenario:
            flags = f"--rules {made_for.rules}{'' if made_for.entry_order else ' --no-entry-order'}"
            error.add_note(f"The plan was made with {flags}.")
        raise
    cost = objective(compiled.problem, schedule)
    check_claim(stored.objective or cost, cost)
    # A bound that was proved under other rules says nothing about these.
    trusted = made_for == scenario and len(stored.bound) == len(cost) and stored.bound <= cost
    bound = stored.bound if trusted else (0,) * len(cost)
    return to_plan(compiled, Solution(objective=cost, bound=bound, schedule=schedule))
