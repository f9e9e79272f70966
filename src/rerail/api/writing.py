"""Writes plans, scenarios and problems."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from rerail.core import InputError, Problem
from rerail.core.errors import listed, located
from rerail.core.result import Solution
from rerail.core.validation import validate
from rerail.formats import displib, plan_json, plan_table, problem_file, tables
from rerail.formats.files import FilePath, write_bytes, write_text
from rerail.railway import Plan, Scenario
from rerail.railway.compiler import compile_scenario
from rerail.solvers.lowering import lower

TABLES = (".csv", ".xlsx")


def write(
    path: FilePath,
    content: Plan | Solution | Scenario | Problem,
    *,
    to: Literal["rerail", "displib"] = "rerail",
) -> None:
    """The file is replaced whole or not at all.

    A plan is JSON, or CSV or a workbook if the name ends so. A solution is DISPLIB's JSON.
    A scenario or a problem is YAML, or JSON if the name ends so; or with `to`, a DISPLIB problem.
    """
    suffix = check_suffix(path, type(content))
    with located(file=path):
        if isinstance(content, Plan) and suffix == ".xlsx":
            write_bytes(path, tables.format_workbook(plan_table.plan_sheets(content)))
        elif isinstance(content, Plan) and suffix == ".csv":
            # Without the byte-order mark, Excel takes the file for Windows-1252.
            write_text(path, "\ufeff" + tables.format_csv(plan_table.plan_sheets(content)["Stops"]))
        elif isinstance(content, Plan):
            write_text(path, plan_json.format_plan(content))
        elif isinstance(content, Solution):
            write_text(path, displib.format_solution(content.schedule, content.objective))
        elif to == "displib":
            write_text(path, displib.format_problem(_plain_problem(content)))
        else:
            write_text(path, _own_format(content, as_json=suffix == ".json"))


def check_suffix(path: FilePath, kind: type) -> str:
    suffix = Path(str(path).removesuffix(".gz")).suffix.lower()
    if not issubclass(kind, Plan | Solution | Scenario | Problem):
        raise InputError(f"a {kind.__name__} has no file format", "Give a plan or a scenario.")
    if suffix in TABLES and not issubclass(kind, Plan):
        cause = "only the plan for a timetable can be written as a table"
        raise InputError(cause, "Let the name end in .json.", file=str(path))
    return suffix


def _own_format(task: Scenario | Problem, as_json: bool) -> str:
    from rerail.formats.documents import format_document
    from rerail.formats.scenario_file import scenario_document

    if isinstance(task, Scenario):
        return format_document(scenario_document(task), as_json)
    validate(task)
    return format_document(problem_file.problem_document(task), as_json)


def _plain_problem(task: Scenario | Problem) -> Problem:
    """A closure becomes a train that stands on the track, which says the same."""
    problem = compile_scenario(task).problem if isinstance(task, Scenario) else task
    validate(problem)
    plain = lower(problem).problem
    beyond = {
        "priorities by category": problem.levels > 1,
        "runs in which a train cannot wait": any(it.rigid for run in problem.trains for it in run),
    }
    if isinstance(task, Scenario):
        beyond["connections"] = bool(task.traffic.transfers)
        without_ties = compile_scenario(replace(task, connections=())).problem
        beyond["the entry order (--no-entry-order lifts it)"] = bool(without_ties.links)
    else:
        beyond["links between trains"] = bool(plain.links)
    if lost := [name for name, present in beyond.items() if present]:
        raise InputError(f"DISPLIB would lose {listed(lost)}", "Convert to rerail's own format.")
    return plain
