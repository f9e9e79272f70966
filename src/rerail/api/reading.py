"""Reads scenarios, problems and plans."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from rerail.api import sources
from rerail.api.solving import check_claim, verify
from rerail.api.sources import Kind, Source, Track
from rerail.core import InputError, InvalidPlanError, Problem
from rerail.core.errors import located, suggestion
from rerail.core.result import Solution
from rerail.formats import csplib, displib, ottignies, plan_json, problem_file
from rerail.formats.files import FilePath, parse_json, read_text
from rerail.formats.timetable import Timetable
from rerail.railway import Layout, Plan, Rules, Scenario, Train
from rerail.railway.check import check
from rerail.railway.compiler import route_trains

if TYPE_CHECKING:
    from rerail.formats.scenario_file import ScenarioFile

_MOST_REFERENCES = 5


def read(
    path: FilePath,
    *,
    layout: Layout | FilePath | None = None,
    rules: str | None = None,
    entry_order: bool | None = None,
) -> Scenario | Problem:
    """Reads any input that rerail knows. The other arguments replace what the file says."""
    return _read(sources.open_source(path), layout, rules, entry_order)


def read_layout(path: FilePath) -> Layout:
    """The layout in a file, in a scenario, or in the built-in example of that name."""
    return _track(path, Path()).layout


def read_convertible(
    path: FilePath, layout: FilePath | None, rules: str | None, entry_order: bool | None
) -> Scenario | Problem:
    """As `read`, but a layout in another format than ours is a scenario with no trains."""
    source = sources.open_source(path)
    if layout is None and source.kind in (Kind.CSPLIB_LAYOUT, Kind.RAILJSON_LAYOUT):
        return Scenario(sources.read_foreign_track(source).layout, ())
    return _read(source, layout, rules, entry_order)


def read_posted(data: bytes) -> Scenario | Problem:
    """A scenario or a problem from someone who is not to read this machine's files."""
    source = sources.source_of("the request", data)
    if source.kind is Kind.DISPLIB:
        return sources.read_problem(source)
    if source.kind is not Kind.OURS:
        raise InputError(f"it is {source.kind}", "Post a rerail scenario or a DISPLIB problem.")
    if isinstance(stated := _parse(source), Problem):
        return stated
    named = stated.layout if isinstance(stated.layout, str) else None
    if stated.timetable is not None or named not in (None, *sources.EXAMPLES):
        raise InputError("it names another file", "Make it one file with 'rerail convert'.")
    return _from_file(source, stated, Track(example(named).layout) if named else None, {})


def example(name: str = "courtrai") -> Scenario:
    """A built-in scenario with invented traffic: `courtrai` or `valley`."""
    if name not in sources.EXAMPLES:
        raise InputError(f"there is no example {name}", suggestion(name, sources.EXAMPLES))
    source = sources.open_example(name)
    return _from_file(source, _parse_scenario(source), None, {})


@overload
def read_plan(path: FilePath, task: Scenario) -> Plan: ...
@overload
def read_plan(path: FilePath, task: Problem) -> Solution: ...
def read_plan(path: FilePath, task: Scenario | Problem) -> Plan | Solution:
    """Reads a plan for a task. Raises an `InvalidPlanError` unless it is valid for that task."""
    with located(file=path):
        text = read_text(path)
        document = parse_json(text) if sources.is_json(text) else None
        if isinstance(task, Scenario):
            return _checked_plan(_stored_plan(text, document, task.layout), task)
        if not displib.is_solution(document):
            raise InputError("it is not a DISPLIB solution", "Name one, with its 'events'.")
        schedule, stated = displib.parse_solution(document)
        solution = Solution(objective=stated, bound=(0,) * len(stated), schedule=schedule)
        verify(task, solution)
        return solution


def _read(
    source: Source, layout: Layout | FilePath | None, rules: str | None, entry_order: bool | None
) -> Scenario | Problem:
    path = source.path
    settings: dict[str, Any] = {"rules": rules and Rules.named(rules), "entry_order": entry_order}
    settings = {key: value for key, value in settings.items() if value is not None}
    stated = _parse(source) if source.kind is Kind.OURS else None
    if source.kind is Kind.DISPLIB or isinstance(stated, Problem):
        if layout is not None or rules not in (None, Rules.PHYSICAL) or entry_order is False:
            cause = "it is a bare problem, which has its own track and rules"
            remedy = "Leave out --layout, --rules and --no-entry-order."
            raise InputError(cause, remedy, file=str(path))
        return stated if isinstance(stated, Problem) else sources.read_problem(source)
    track = None if layout is None else _track(layout, Path())
    if stated is not None:
        return _from_file(source, stated, track, settings)
    timetable = sources.read_timetable(source, track, {})
    assert track is not None
    with located(file=path):
        return _assembled(track, timetable, (), settings)


@contextmanager
def _inside(source: Source) -> Iterator[None]:
    """Turns the path of an error into its line in one of our own files."""
    from rerail.formats.documents import place_of

    try:
        yield
    except InputError as error:
        place = "" if error.file or error.place else place_of(source.text, error.path)
        raise error.at(file=str(source.path), place=place) from None


def _parse(source: Source) -> "ScenarioFile | Problem":
    # Imported here, since YAML and pydantic would slow the start of every other run.
    from rerail.formats.documents import parse_document
    from rerail.formats.scenario_file import parse_scenario_file

    with _inside(source):
        document = parse_document(source.text)
        if isinstance(document, dict) and document.get("format") == problem_file.FORMAT:
            return problem_file.parse_problem(document)
        return parse_scenario_file(document)


def _parse_scenario(source: Source) -> "ScenarioFile":
    if isinstance(stated := _parse(source), Problem):
        raise InputError("it is a bare problem", "Name a layout.", file=str(source.path))
    return stated


def _track(layout: Layout | FilePath, folder: Path) -> Track:
    """A scenario will do as a layout, and may itself name another file for it."""
    for _ in range(_MOST_REFERENCES):
        if isinstance(layout, Layout):
            return Track(layout)
        is_example = layout in sources.EXAMPLES and not (folder / layout).is_file()
        source = (
            sources.open_example(str(layout))
            if is_example
            else sources.open_source(folder / layout)
        )
        if source.kind is not Kind.OURS:
            return sources.read_foreign_track(source)
        if (stated := _parse_scenario(source).layout) is None:
            raise InputError("it has no layout", "Name a file that has one.", file=str(source.path))
        layout, folder = stated, Path(source.path).parent
    raise InputError("the files name one another as their layout", "Put the layout in one of them.")


def _from_file(
    source: Source, stated: "ScenarioFile", track: Track | None, settings: dict[str, Any]
) -> Scenario:
    folder = Path(source.path).parent
    with _inside(source):
        if track is None:
            if stated.layout is None:
                raise InputError("it has no layout", "Add one, or give --layout FILE.")
            track = _track(stated.layout, folder)
        timetable = None
        if stated.timetable is not None:
            stock = _rolling_stock([folder / name for name in stated.rolling_stock])
            timetable = sources.read_timetable(
                sources.open_source(folder / stated.timetable), track, stock
            )
        elif not stated.trains and not stated.disruptions:
            raise InputError(
                "it holds no trains", "Add trains or a timetable, or give it as --layout."
            )
        own = "name rules entry_order platform_change_cost turnarounds connections disruptions"
        settings = {key: getattr(stated, key) for key in own.split()} | settings
        return _assembled(track, timetable, stated.trains, settings)


def _rolling_stock(paths: Sequence[Path]) -> dict[str, dict[str, float]]:
    from rerail.formats.railjson.timetable import parse_rolling_stock

    stock: dict[str, dict[str, float]] = {}
    for path in paths:
        with located(file=path):
            stock |= parse_rolling_stock(parse_json(read_text(path)))
    return stock


def _assembled(
    track: Track, timetable: Timetable | None, trains: Sequence[Train], settings: dict[str, Any]
) -> Scenario:
    try:
        scenario = Scenario(
            track.layout, [*(timetable.trains if timetable else ()), *trains], **settings
        )
        route_trains(scenario)  # now, while an error can still name its line
    except InputError as error:
        raise (timetable.locate(error) if timetable else error) from None
    return scenario


def _stored_plan(text: str, document: Any, layout: Layout) -> plan_json.StoredPlan:
    if plan_json.is_plan(document):
        return plan_json.parse_plan(document)
    if csplib.is_result(text):
        return plan_json.StoredPlan(csplib.parse_result(text, layout))
    if ottignies.is_result(text):
        return plan_json.StoredPlan(ottignies.parse_result(text))
    raise InputError("it is not a plan for a timetable", "Name a JSON file that 'solve -o' wrote.")


def _checked_plan(stored: plan_json.StoredPlan, scenario: Scenario) -> Plan:
    rules = stored.rules or scenario.rules
    entry_order = scenario.entry_order if stored.entry_order is None else stored.entry_order
    same_rules = (rules, entry_order) == (scenario.rules, scenario.entry_order)
    try:
        findings = check(scenario, stored.trains)
    except InvalidPlanError as error:
        if not same_rules:
            flags = f"--rules {rules}{'' if entry_order else ' --no-entry-order'}"
            error.add_note(f"The plan was made with {flags}.")
        raise
    cost = findings.objective
    check_claim(stored.objective or cost, cost)
    plan = findings.as_plan(scenario)
    # A bound that was proved under other rules says nothing about these.
    trusted = same_rules and len(stored.bound) == len(cost) and stored.bound <= cost
    return replace(plan, bound=stored.bound) if trusted else plan
