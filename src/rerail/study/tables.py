"""The tables of a study: two for spreadsheets, and some for people."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from rerail.core.errors import listed
from rerail.railway import Category
from rerail.solvers.options import Method
from rerail.study.estimates import Estimate
from rerail.study.runs import METHODS
from rerail.study.summary import Results, Summary

HEADINGS = {
    "horizon_min": "Horizon, min",
    "trains": "Trains",
    "late_percent": "Late trains, %",
    "delay_min": "Mean delay, min",
}


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    note: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


def method_name(method: str) -> str:
    return "rerail" if method == Method.AUTO else method.upper()


def run_records(results: Results, with_seconds: bool) -> Iterator[dict[str, Any]]:
    for trial, runs in results:
        scenario = {
            "scenario": trial.name,
            **trial.cell,
            "repeat": trial.repeat,
            "seed": trial.seed,
        }
        for run in runs:
            yield scenario | {
                "method": run.method,
                "status": run.status,
                "total_delay_s": run.total_delay,
                "objective": " ".join(map(str, run.objective)),
                "bound": " ".join(map(str, run.bound)),
                "seconds": run.seconds if with_seconds else None,
                "plan": run.plan,
                "message": run.message,
            }


def summary_record(summary: Summary) -> dict[str, Any]:
    record: dict[str, Any] = {"scenarios": summary.scenarios, "failed": summary.failed}
    for method in METHODS:
        record[f"{method}_plans"] = summary.planned[method]
        record |= _columns(f"{method}_delay_min", summary.delay[method])
    record["compared"] = len(summary.improvements)
    record |= _columns("improvement_percent", summary.improvement)
    record |= {
        "least_improvement_percent": min(summary.improvements, default=None),
        "greatest_improvement_percent": max(summary.improvements, default=None),
        "improvement_of_means_percent": summary.improvement_of_means,
        "improved": summary.improved,
        "worse": summary.worse,
        "better_than_hpfs": summary.better_than_hpfs,
        "optimal": summary.optimal,
    }
    rounded = {key: round(it, 2) if isinstance(it, float) else it for key, it in record.items()}
    return {**summary.cell} | rounded


def has_categories(summaries: Sequence[Summary]) -> bool:
    return any(len(levels) > 1 for it in summaries for levels in it.levels.values())


def improvement_table(summaries: Sequence[Summary]) -> Table:
    is_mixed = has_categories(summaries)
    note = "In per cent, over the best rule of each scenario"
    note += ", for the highest category that it delays." if is_mixed else "."
    headings = ["Mean", "95% interval", "Least", "Greatest", "Improved"]
    headings += ["Better than HPFS", "Optimal"] if is_mixed else ["Optimal"]
    rows = [
        [
            _figure(it.improvement.value),
            _interval(it.improvement),
            _figure(min(it.improvements, default=None)),
            _figure(max(it.improvements, default=None)),
            *(f"{count}/{it.scenarios}" for count in counts),
        ]
        for it in summaries
        for counts in [[it.improved, *([it.better_than_hpfs] if is_mixed else []), it.optimal]]
    ]
    return _table("Improvement", note, headings, summaries, rows)


def delay_table(summaries: Sequence[Summary]) -> Table:
    note = "Minutes for all trains together: the mean, and half its 95% interval."
    if has_categories(summaries):
        note += " Categories come first, so a better plan can have more delay in all."
    rows = [[_delay(it, method) for method in METHODS] for it in summaries]
    return _table("Total delay", note, list(map(method_name, METHODS)), summaries, rows)


def category_table(summaries: Sequence[Summary]) -> Table:
    note = "The mean under HPFS → rerail, in minutes; times passengers where those count."
    rows = [
        [f"{rule:,.1f} → {ours:,.1f}" for rule, ours in zip(*levels, strict=False)]
        or ["" for _ in Category]
        for it in summaries
        for levels in [(it.levels[Method.HPFS], it.levels[Method.AUTO])]
    ]
    return _table("Delay by category", note, [it.capitalize() for it in Category], summaries, rows)


def omissions(results: Results) -> list[str]:
    """All that is missing from the means, in sentences."""
    lines = []
    for status, what in (
        ("failed", "failed"),
        ("infeasible", "proved that there is no plan"),
        ("no plan", "found no plan"),
    ):
        for method in METHODS:
            hit = [
                (trial.name, run.message)
                for trial, runs in results
                for run in runs
                if (run.method, run.status) == (method, status)
            ]
            if hit:
                names = listed([name for name, _ in hit], 3)
                line = f"{method_name(method)} {what} in {len(hit)} of {len(results)} scenarios"
                reason = f" The first: {hit[0][1]}" if status == "failed" else ""
                lines.append(f"{line}, which its means leave out: {names}.{reason}")
    return lines


def _table(
    title: str,
    note: str,
    headings: Sequence[str],
    summaries: Sequence[Summary],
    rows: Sequence[Sequence[str]],
) -> Table:
    cells = [[*map(str, it.cell.values()), *row] for it, row in zip(summaries, rows, strict=True)]
    return Table(title, note, [*(HEADINGS[key] for key in summaries[0].cell), *headings], cells)


def _columns(name: str, estimate: Estimate) -> dict[str, float | None]:
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}


def _figure(value: float | None) -> str:
    return "none" if value is None else f"{value:,.1f}"


def _interval(estimate: Estimate) -> str:
    return "" if estimate.low is None else f"{_figure(estimate.low)} to {_figure(estimate.high)}"


def _delay(summary: Summary, method: str) -> str:
    delay, count = summary.delay[method], summary.planned[method]
    margin = "" if delay.high is None else f" ± {_figure(delay.high - (delay.value or 0))}"
    return (
        _figure(delay.value) + margin + (f" (of {count})" if 0 < count < summary.scenarios else "")
    )
