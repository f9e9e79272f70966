"""The graphic timetable: each train's path as planned, and as it now runs."""

from collections.abc import Iterator
from itertools import takewhile
from statistics import fmean
from typing import Any

from rerail.plots.geometry import Geometry
from rerail.plots.picture import Movement, Picture
from rerail.plots.style import Figure, Theme, frame, key, label, labels, lines, text

_TICK_HEIGHT = 16

# Points of time, distance and segment.
_Path = list[tuple[int, float, str]]


def time_distance(picture: Picture, theme: Theme) -> Figure:
    time, is_crowded = picture.time, len(picture.movements) > 60

    def stroke(path: _Path, train: str | None = None) -> list[tuple[Any, float, str]]:
        name = train and text(train)
        return [
            (time.at(at), place, f"{name} at {text(on)}, {time.spelled(at)}" if name else "")
            for at, place, on in path
        ]

    width = 1.3 if is_crowded else 2
    planned = (stroke(list(_path(picture.geometry, it))) for it in picture.planned)
    data = [
        lines("planned", planned, color=theme.faint, width=1, dash="dot"),
        key("new", color=theme.ink, width=width),
    ]
    paths = [
        (theme.colour(picture.number(it)), it.train, list(_path(picture.geometry, it)))
        for it in picture.movements
    ]
    for colour in theme.trains:
        own = (stroke(path, train) for its, train, path in paths if its == colour)
        data.append(lines("new", own, color=colour, width=width) | {"showlegend": False})
    for place, downwards in (("top center", True), ("bottom center", False)):
        named = [it for it in paths if (it[2][0][1] <= it[2][-1][1]) == downwards]
        spots = [_departure(path) for _, _, path in named]
        shown = time.thinned(spots, is_crowded)
        points = [(time.at(spots[at][0]), spots[at][1], label(named[at][1])) for at in shown]
        data.append(labels(points, [named[at][0] for at in shown], place))
    height = min(1000, max(440, 34 * len(picture.geometry.stations)))
    ticks = _ticks(picture.geometry, (height - 120) // _TICK_HEIGHT)
    length = max((end for _, end in picture.geometry.spans.values()), default=1)
    y = {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    y |= {"range": [1.05 * length, -0.05 * length]}
    layout = frame(
        theme, height, time.axis(is_crowded), y, shapes=time.shapes(theme), dragmode="pan"
    )
    return {"data": data, "layout": layout}


def _departure(path: _Path) -> tuple[int, float]:
    return [*takewhile(lambda point: point[1] == path[0][1], path)][-1][:2]


def _path(geometry: Geometry, movement: Movement) -> Iterator[tuple[int, float, str]]:
    """A train is drawn at the middle of a station while it is there, and else at its head."""
    in_station = {name for names in geometry.stations.values() for name in names}
    middles = [fmean(geometry.spans[passage.segment]) for passage in movement.passages]
    last = len(middles) - 1
    for index, (name, start, arrival, end) in enumerate(movement.passages):
        before, after = middles[max(0, index - 1)], middles[min(last, index + 1)]
        near, far = geometry.spans[name][:: 1 if before <= after else -1]
        if name in in_station or not geometry.is_metric:
            near = far = middles[index]
        if not index:
            yield start, near, name
        yield arrival, far, name
        if end > arrival:
            yield end, far, name


def _ticks(geometry: Geometry, most: int) -> dict[float, str]:
    """The stations, or else the segments, that are far enough apart to be read."""
    places = geometry.stations or {name: [name] for name in geometry.in_order}
    marks = sorted((fmean(geometry.spans[on[0]]), name) for name, on in places.items())
    least = (marks[-1][0] - marks[0][0]) / most if marks else 0
    ticks: dict[float, list[str]] = {}
    for place, name in marks:
        last = next(reversed(ticks), None)
        ticks.setdefault(place if last is None or place - last > least else last, []).append(name)
    return {place: label(names[0] + (" …" if names[1:] else "")) for place, names in ticks.items()}
