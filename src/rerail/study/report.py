"""The page about a study."""

from collections.abc import Callable, Sequence
from itertools import groupby

from rerail.plots.pages import page
from rerail.plots.style import LIGHT, Figure, frame
from rerail.study import estimates, tables
from rerail.study.design import Design
from rerail.study.estimates import Estimate
from rerail.study.summary import Results, Summary

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "star")


def report_page(design: Design, results: Results, summaries: Sequence[Summary]) -> str:
    base, options = design.base, design.options
    shown = [tables.improvement_table(summaries), tables.delay_table(summaries)]
    if tables.has_categories(summaries):
        shown.append(tables.category_table(summaries))
    figures = {
        "improvement": _figure(summaries, lambda it: it.improvement, "per cent"),
        "optimal": _figure(
            summaries,
            lambda it: estimates.percentage(it.optimal, it.scenarios),
            "per cent of scenarios",
        ),
    }
    limits = [] if options.time_limit is None else [f"{options.time_limit:g} s"]
    limits += [] if options.iterations is None else [f"{options.iterations:,} iterations"]
    return page(
        "rerail.study",
        "study.html",
        figures,
        title=f"A study of {base.name or base.layout.name or 'a layout'}",
        design=design,
        limit=" or ".join(limits),
        done=len(results),
        improvement=estimates.mean([value for it in summaries for value in it.improvements]),
        improved=sum(it.improved for it in summaries),
        worse=sum(it.worse for it in summaries),
        optimal=sum(it.optimal for it in summaries),
        omissions=tables.omissions(results),
        tables=shown,
    )


def _figure(
    summaries: Sequence[Summary], estimate: Callable[[Summary], Estimate], unit: str
) -> Figure:
    """A line for each value of a cell's first setting, along its second."""
    series, along = summaries[0].cell
    data = []
    for index, (value, group) in enumerate(groupby(summaries, lambda it: it.cell[series])):
        points = [(str(it.cell[along]), estimate(it)) for it in group]
        errors = {
            "array": [0 if it.high is None else it.high - (it.value or 0) for _, it in points],
            "arrayminus": [0 if it.low is None else (it.value or 0) - it.low for _, it in points],
        }
        data.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": f"{tables.HEADINGS[series]}: {value}",
                "offsetgroup": str(index),
                "x": [x for x, _ in points],
                "y": [it.value for _, it in points],
                "error_y": errors | {"symmetric": False, "thickness": 1.5},
                "marker": {
                    "color": LIGHT.colour(index),
                    "symbol": _SYMBOLS[index % len(_SYMBOLS)],
                    "size": 9,
                },
            }
        )
    x = {"title": {"text": tables.HEADINGS[along]}, "type": "category", "showgrid": False}
    y = {"title": {"text": unit}, "rangemode": "tozero", "hoverformat": ".1f"}
    layout = frame(LIGHT, 340, x, y, scattermode="group", scattergap=0.6, showlegend=True)
    return {"data": data, "layout": layout}
