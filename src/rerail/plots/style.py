"""What all figures share: colours, axes, and text that stays text."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from rerail.railway.clock import format_time

Figure = dict[str, Any]
Trace = dict[str, Any]

_MIDNIGHT = datetime(2000, 1, 1)
_LONGEST_LABEL = 32
# Beyond this span a figure opens on its first part, and the rest is reached by dragging.
_WIDEST_VIEW = 9000


@dataclass(frozen=True, slots=True)
class Theme:
    """The colours of trains are those of Okabe and Ito, which the colour-blind can tell apart."""

    paper: str
    ink: str
    faint: str
    grid: str
    warning: str
    trains: tuple[str, ...]

    def colour(self, train: int) -> str:
        return self.trains[train % len(self.trains)]


LIGHT = Theme(
    paper="#ffffff",
    ink="#1f2933",
    faint="#8d98a5",
    grid="#e8ecf0",
    warning="#b42318",
    trains=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b87f00", "#3d9ad1"),
)
DARK = Theme(
    paper="#1a2029",
    ink="#d7dee7",
    faint="#6b7887",
    grid="#27303c",
    warning="#f0857a",
    trains=("#56b4e9", "#e6a23c", "#4cc4a0", "#d98cb8", "#d6cf6a", "#9d9df0"),
)


def text(value: object) -> str:
    """Plotly reads tags and entities in any text, and a notebook reads formulas."""
    return html.escape(str(value), quote=False).replace("$", "&#36;")


def label(value: str) -> str:
    return text(value if len(value) <= _LONGEST_LABEL else value[: _LONGEST_LABEL - 1] + "…")


def frame(theme: Theme, height: int, x: dict[str, Any], y: dict[str, Any], **more: Any) -> Figure:
    axis = {"gridcolor": theme.grid, "zeroline": False, "automargin": True, "linecolor": theme.grid}
    return {
        "height": height,
        "paper_bgcolor": theme.paper,
        "plot_bgcolor": theme.paper,
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": theme.ink},
        "margin": {"l": 10, "r": 16, "t": 34, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hovermode": "closest",
        "xaxis": axis | x,
        "yaxis": axis | y,
        **more,
    }


def lines(name: str, strokes: Iterable[Sequence[tuple[Any, Any, str]]], **line: Any) -> Trace:
    """Many strokes as one trace, which keeps a large figure quick. A point is x, y and a note."""
    points = [point for stroke in strokes for point in (*stroke, (None, None, ""))]
    x, y, notes = map(list, zip(*points, strict=True)) if points else ([], [], [])
    trace = {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": line}
    return trace | (
        {"hovertext": notes, "hoverinfo": "text"} if any(notes) else {"hoverinfo": "skip"}
    )


def labels(points: Sequence[tuple[Any, Any, str]], colour: str | list[str], place: str) -> Trace:
    x, y, names = map(list, zip(*points, strict=True)) if points else ([], [], [])
    look = {"textposition": place, "textfont": {"color": colour, "size": 11}}
    quiet = {"hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "mode": "text", "x": x, "y": y, "text": names} | look | quiet


def key(name: str, **line: Any) -> Trace:
    """An entry in the legend for a kind of line that many traces have."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [None],
        "y": [None],
        "line": line,
    }


@dataclass(frozen=True, slots=True)
class TimeAxis:
    """A scenario has times of day, and a bare problem only seconds."""

    start: int
    end: int
    is_clock: bool
    now: int | None = None

    def at(self, time: int) -> str | int:
        return str(_MIDNIGHT + timedelta(seconds=time)) if self.is_clock else time

    def spelled(self, time: int) -> str:
        return format_time(max(0, time)) if self.is_clock else f"{time:,} s"

    def axis(self, is_crowded: bool) -> dict[str, Any]:
        end = self.start + self._view(is_crowded)
        margin = (end - self.start) // 30 + 1
        view = {"range": [self.at(self.start - margin), self.at(end + margin)]}
        if self.is_clock:
            return view | {"type": "date", "tickformat": "%H:%M", "hoverformat": "%H:%M:%S"}
        return view | {"title": {"text": "seconds"}}

    def thinned(self, spots: Sequence[tuple[int, float]], is_crowded: bool) -> list[int]:
        """Of labels at these times and heights, those that do not cover one another."""
        room, kept = self._view(is_crowded) / 36, []
        last: dict[float, float] = {}
        for index, (time, height) in sorted(enumerate(spots), key=lambda spot: spot[1]):
            if time >= last.get(height, time):
                last[height] = time + room
                kept.append(index)
        return kept

    def _view(self, is_crowded: bool) -> int:
        return min(self.end - self.start, _WIDEST_VIEW) if is_crowded else self.end - self.start

    def shapes(self, theme: Theme) -> list[dict[str, Any]]:
        if self.now is None:
            return []
        ends = {"x0": self.at(self.now), "x1": self.at(self.now), "y0": 0, "y1": 1}
        return [{"type": "line", "yref": "paper", "line": {"color": theme.ink, "width": 1}} | ends]
