"""How good a plan is: against the rules, and against the bound."""

from collections.abc import Mapping, Sequence

from rerail.core.result import Progress
from rerail.plots.style import Figure, Theme, frame, label, text

MOST_TRAINS = 30
_SECONDS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000)
_SYMBOLS = ("diamond-open", "circle-open", "x-thin-open", "square-open")


def delays(
    title: str,
    plan: Mapping[str, float],
    rivals: Mapping[str, Mapping[str, float]],
    unit: str,
    theme: Theme,
) -> Figure:
    """The trains that are latest under any method: a bar for the plan, a mark for each rival."""
    worst = {it: max([plan[it], *(rival.get(it, 0) for rival in rivals.values())]) for it in plan}
    trains = sorted(worst, key=worst.__getitem__, reverse=True)[:MOST_TRAINS]

    def series(name: str, values: Mapping[str, float]) -> dict[str, object]:
        x = [round(values.get(train, 0), 2) for train in trains]
        notes = [
            f"{text(train)}, {name}: {it:,g} {unit}" for train, it in zip(trains, x, strict=True)
        ]
        return {
            "name": name,
            "x": x,
            "y": list(range(len(x))),
            "hovertext": notes,
            "hoverinfo": "text",
        }

    bar = {"type": "bar", "orientation": "h", "width": 0.55, "marker": {"color": theme.trains[0]}}
    data = [series(title, plan) | bar]
    for index, (name, values) in enumerate(rivals.items()):
        marker = {"symbol": _SYMBOLS[index % len(_SYMBOLS)], "size": 9, "line": {"width": 1.5}}
        marker |= {"color": theme.colour(index + 1)}
        data.append(series(name, values) | {"type": "scatter", "mode": "markers", "marker": marker})
    y = {"tickvals": list(range(len(trains))), "ticktext": list(map(label, trains))}
    x = {"title": {"text": unit}, "rangemode": "tozero"}
    height = max(260, 110 + 19 * len(trains))
    return {"data": data, "layout": frame(theme, height, x, y | {"range": [len(trains), -1]})}


def progress(
    history: Sequence[Progress], level: int, scale: int, unit: str, theme: Theme
) -> Figure:
    """One level of the objective, and the bound below it."""
    x = [round(max(point.elapsed, 0.001), 4) for point in history]
    common = {"type": "scatter", "mode": "lines+markers", "x": x}
    data = [
        common
        | {"name": name, "y": [round(figures[level] / scale, 2) for figures in values]}
        | {"line": {"shape": "hv", "color": theme.colour(index), "dash": dash}}
        | {"marker": {"symbol": symbol, "size": 6}}
        for index, (name, values, dash, symbol) in enumerate(
            (
                ("best plan", [point.objective for point in history], "solid", "circle"),
                ("lower bound", [point.bound for point in history], "dash", "triangle-up"),
            )
        )
    ]
    time = {"type": "log", "title": {"text": "seconds of search"}, "tickvals": _SECONDS}
    y = {"title": {"text": unit}, "rangemode": "tozero"}
    return {"data": data, "layout": frame(theme, 320, time, y)}
