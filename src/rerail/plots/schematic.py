"""The track, with the trains on it at one moment, or at any with a slider."""

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate
from statistics import fmean
from typing import Any

from rerail.plots.geometry import Geometry
from rerail.plots.picture import Movement, Picture, Span
from rerail.plots.style import Figure, Theme, Trace, frame, label, labels, lines, text
from rerail.railway.clock import format_duration

# A longer line is folded into bands, one below another.
_COLUMNS_IN_A_BAND = 32
_MOST_FRAMES = 240
_MOST_NAMED_SEGMENTS = 60
_HALF = 0.32
_LATE = 60


class Schematic:
    """The traces of `moment` come last in a figure, so that they can be replaced alone."""

    def __init__(self, picture: Picture, theme: Theme) -> None:
        self._picture = picture
        self._theme = theme
        self._points, self._bands = _folded(picture.geometry)

    def at(self, time: int) -> Figure:
        xs, ys = zip(*self._points.values(), strict=True) if self._points else ((0,), (0,))
        hidden = {"visible": False}
        x = hidden | {"range": [min(xs) - 0.7, max(xs) + 0.7]}
        y = hidden | {"range": [max(ys) + 0.9, min(ys) - 1.3]}
        height = round(min(3000, 130 + (max(ys) - min(ys)) * (40 if max(ys) < 12 else 30)))
        layout = frame(self._theme, max(240, height), x, y)
        return {"data": [*self._track(), *self.moment(time)], "layout": layout}

    def with_slider(self) -> Figure:
        axis = self._picture.time
        span = max(1, axis.end - axis.start)
        step = next((it for it in (10, 30) if span <= it * _MOST_FRAMES), None)
        step = step or 60 * math.ceil(span / 60 / _MOST_FRAMES)
        times = range(axis.start - axis.start % -step, axis.end + step, step)
        busiest = max(range(len(times)), key=lambda at: len(self._present(times[at])))
        figure = self.at(times[busiest])
        moving = list(range(len(self._track()), len(figure["data"])))
        figure["frames"] = [
            {"name": str(time), "data": self.moment(time), "traces": moving} for time in times
        ]
        at_once = {"mode": "immediate", "frame": {"duration": 0}, "transition": {"duration": 0}}
        steps = [
            {"label": axis.spelled(time), "method": "animate", "args": [[str(time)], at_once]}
            for time in times
        ]
        look = {"ticklen": 0, "minorticklen": 0, "currentvalue": {"prefix": "At "}}
        figure["layout"]["sliders"] = [{"active": busiest, "steps": steps} | look]
        figure["layout"]["height"] += 100
        return figure

    def moment(self, time: int) -> list[Trace]:
        theme, present = self._theme, self._present(time)
        blocked = (span for movement in self._picture.movements for span in movement.blocked)
        occupied = (span for movement, _ in present for span in movement.occupied)
        closed = self._picture.closures
        return [
            lines("closed", self._bars(closed, time), color=theme.warning, width=10, dash="2px"),
            lines("reserved", self._bars(blocked, time), color=theme.trains[2], width=4),
            lines("occupied", self._bars(occupied, time), color=theme.trains[0], width=9),
            self._trains([self._marker(movement, place, time) for movement, place in present]),
        ]

    def _present(self, time: int) -> list[tuple[Movement, int]]:
        movements = self._picture.movements
        return [(it, place) for it in movements if (place := it.place_at(time)) is not None]

    def _track(self) -> list[Trace]:
        points, theme, geometry = self._points, self._theme, self._picture.geometry
        joints = [
            sorted((points[one], points[other]))
            for one, other in geometry.joints
            if self._bands[one] == self._bands[other]
        ]
        links = ([(a[0] + _HALF, a[1], ""), (b[0] - _HALF, b[1], "")] for a, b in joints)
        bars = (
            [(x + it, y, text(name)) for it in (-_HALF, 0, _HALF)]
            for name, (x, y) in points.items()
        )
        names = [(x, y + 0.16, label(name)) for name, (x, y) in points.items()]
        stations = []
        for station, tracks in geometry.stations.items():
            own = [points[it] for it in tracks if self._bands[it] == self._bands[tracks[0]]]
            top = min(y for _, y in own) - 0.62
            stations.append((fmean(x for x, _ in own), top, f"<b>{label(station)}</b>"))
        return [
            lines("track", links, color=theme.faint, width=1) | {"showlegend": False},
            lines("free", bars, color=theme.faint, width=2),
            labels(
                names if len(names) <= _MOST_NAMED_SEGMENTS else [], theme.faint, "bottom center"
            ),
            labels(stations, theme.ink, "top center"),
        ]

    def _bars(self, spans: Iterable[Span], time: int) -> list[list[tuple[float, float, str]]]:
        names = {name for name, start, end in spans if start <= time < end}
        points = (self._points[name] for name in sorted(names) if name in self._points)
        # With no point at all, the legend would lose its entry and jump.
        empty: list[Any] = [[]]
        return [[(x - _HALF, y, ""), (x + _HALF, y, "")] for x, y in points] or empty

    def _marker(self, movement: Movement, place: int, time: int) -> tuple[Any, ...]:
        passages, points = movement.passages, self._points
        name, start, arrival, _ = passages[place]
        columns = [
            self._picture.geometry.points[passage.segment][0]
            for passage in passages[max(0, place - 1) : place + 2]
        ]
        heading = 1 if columns[0] <= columns[-1] else -1
        done = min(1, (time - start) / (arrival - start)) if arrival > start else 1
        x, y = points[name]
        delay = movement.delay_at(time)
        late = f" +{delay // 60}" if delay >= _LATE else ""
        note = f"{text(movement.train)} on {text(name)}"
        note += f", {format_duration(delay)} late" if delay else ""
        symbol = "square" if done == 1 else "triangle-right" if heading > 0 else "triangle-left"
        colour = self._theme.trains[1] if late else self._theme.ink
        x = round(x + heading * _HALF * (2 * done - 1), 3)
        return x, y, symbol, colour, label(movement.train) + late, note

    def _trains(self, markers: list[tuple[Any, ...]]) -> Trace:
        columns = map(list, zip(*markers, strict=True)) if markers else ([] for _ in range(6))
        x, y, symbols, colours, names, notes = columns
        outline = {"color": self._theme.paper, "width": 1}
        return {
            "type": "scatter",
            "mode": "markers+text",
            "name": "trains",
            "showlegend": False,
            "x": x,
            "y": y,
            "marker": {"symbol": symbols, "size": 15, "color": colours, "line": outline},
            "text": names,
            "textposition": "top center",
            "textfont": {"color": colours, "size": 12},
            "hovertext": notes,
            "hoverinfo": "text",
        }


def _folded(geometry: Geometry) -> tuple[Mapping[str, tuple[float, float]], Mapping[str, int]]:
    """Positions may be in any unit, so only their order is used where they are far apart."""
    columns, lanes = (_ranked(it[axis] for it in geometry.points.values()) for axis in (0, 1))
    width = max(columns.values(), default=0) + 1
    band_width = math.ceil(width / math.ceil(width / _COLUMNS_IN_A_BAND))
    bands = {name: int(columns[x] // band_width) for name, (x, _) in geometry.points.items()}
    depths = dict.fromkeys(sorted(bands.values()), 0.0)
    for name, (_, y) in geometry.points.items():
        depths[bands[name]] = max(depths[bands[name]], lanes[y] + 2.6)
    tops = dict(zip(depths, accumulate(depths.values(), initial=0.0), strict=False))
    points = {
        name: (columns[x] % band_width, lanes[y] + tops[bands[name]])
        for name, (x, y) in geometry.points.items()
    }
    return points, bands


def _ranked(values: Iterable[float]) -> dict[float, float]:
    distinct = sorted(set(values))
    if distinct and 1 <= distinct[-1] - distinct[0] <= len(distinct):
        return {value: value - distinct[0] for value in distinct}
    return {value: rank for rank, value in enumerate(distinct)}
