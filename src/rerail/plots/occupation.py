"""Which train has which segment when."""

from collections.abc import Iterable, Iterator

from rerail.plots.picture import Movement, Picture, Span, busiest
from rerail.plots.style import Figure, Theme, frame, key, label, labels, lines, text

MOST_ROWS = 120
_ROW_HEIGHT = 16


def occupation(picture: Picture, theme: Theme) -> Figure:
    """A thin line is track that is reserved, and a thick one track that is occupied."""
    time = picture.time
    rows = {name: row for row, name in enumerate(busiest(picture, MOST_ROWS))}

    def strokes(spans: Iterable[Span], what: str) -> Iterator[list[tuple[object, int, str]]]:
        for name, start, end in spans:
            if name in rows:
                note = f"{what} {text(name)}<br>{time.spelled(start)} to {time.spelled(end)}"
                yield [(time.at(start), rows[name], note), (time.at(end), rows[name], "")]

    data = [
        key("reserved", color=theme.faint, width=2),
        key("occupied", color=theme.faint, width=9),
        lines(
            "closed", strokes(picture.closures, "Closed:"), color=theme.warning, width=9, dash="2px"
        ),
    ]
    for number, colour in enumerate(theme.trains):
        own = [it for it in picture.movements if picture.number(it) % len(theme.trains) == number]
        blocked = (each for it in own for each in strokes(it.blocked, f"{text(it.train)} blocks"))
        occupied = (each for it in own for each in strokes(it.occupied, f"{text(it.train)} is on"))
        data += [
            lines("reserved", blocked, color=colour, width=2) | {"showlegend": False},
            lines("occupied", occupied, color=colour, width=9) | {"showlegend": False},
        ]
    is_crowded = len(picture.movements) > 60
    named = [(it, first) for it in picture.movements if (first := _first(it, rows))]
    spots = [(span.start, rows[span.segment]) for _, span in named]
    shown = time.thinned(spots, is_crowded)
    points = [(time.at(spots[at][0]), spots[at][1], label(named[at][0].train)) for at in shown]
    colours = [theme.colour(picture.number(named[at][0])) for at in shown]
    data.append(labels(points, colours, "middle left"))
    names = {"tickvals": list(rows.values()), "ticktext": list(map(label, rows))}
    y = names | {"range": [len(rows) - 0.3, -0.7], "tickfont": {"size": 10}}
    x = time.axis(is_crowded)
    height = max(260, 90 + _ROW_HEIGHT * len(rows))
    layout = frame(theme, height, x, y, shapes=time.shapes(theme), dragmode="pan")
    if len(rows) > 40:
        layout["xaxis"]["side"] = "top"
        layout["legend"] |= {"yref": "container", "yanchor": "top"}
    return {"data": data, "layout": layout}


def _first(movement: Movement, rows: dict[str, int]) -> Span | None:
    """Where it starts, it may follow hard on the train whose stock it takes over."""
    origin = movement.passages[0].segment
    shown = (span for span in movement.blocked if span.segment in rows and span.segment != origin)
    return min(shown, key=lambda span: span.start, default=None)
