"""The plot of gap against time."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

# One run's gap from each moment on.
_Trace = Sequence[tuple[float, float]]

_EARLIEST = 0.1
_COLUMNS = 3


def plot_gaps(
    curves: Mapping[tuple[str, str], Sequence[_Trace]], limits: Mapping[str, float], path: Path
) -> None:
    """One panel for each family. A curve starts once half of the runs have a plan."""
    families = list(dict.fromkeys(family for family, _ in curves))
    columns = min(_COLUMNS, len(families))
    rows = math.ceil(len(families) / columns)
    figure = Figure(figsize=(3.6 * columns + 0.5, 2.4 * rows + 0.6), layout="constrained")
    for index, family in enumerate(families):
        axes = figure.add_subplot(rows, columns, index + 1, title=family, xscale="log")
        for (method, limit), style in zip(limits.items(), cycle(["-", "--", ":", "-."])):
            times = [_EARLIEST * (limit / _EARLIEST) ** (step / 200) for step in range(201)]
            gaps = [median(_gap_at(run, time) for run in curves[family, method]) for time in times]
            axes.plot(times, [100 * gap for gap in gaps], style, label=method)
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        axes.set(xlim=(_EARLIEST, max(limits.values())), ylim=(-30, 1000))
        axes.axhline(0, color="black", linewidth=0.6)
        axes.grid(alpha=0.25)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}%"))
        if index == 0:
            axes.legend()
    figure.supxlabel("seconds from the command's start")
    figure.supylabel("median gap to the best known value")
    figure.savefig(path, dpi=110)


def _gap_at(trace: _Trace, time: float) -> float:
    return min((gap for at, gap in trace if at <= time), default=math.inf)
