"""Reads a cell of a table, however a person or a spreadsheet has spelled it."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from rerail.core import InputError
from rerail.railway.clock import parse_duration, parse_time

DAY = 86_400
_SPREADSHEET_EPOCH = dt.datetime(1899, 12, 31)
_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)

# Seconds after midnight, or a moment on a known date.
Moment = int | dt.datetime


def as_moment(cell: Any) -> Moment:
    if isinstance(cell, dt.datetime):
        # A spreadsheet keeps 25:10 as a moment early in 1900.
        cell = cell if cell.year > 1900 else max(cell - _SPREADSHEET_EPOCH, dt.timedelta())
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.datetime | dt.timedelta):
        return cell if isinstance(cell, dt.datetime) else round(cell.total_seconds())
    text = str(cell)
    # A time cell that has lost its format is a fraction of a day.
    if re.fullmatch(r"0[.,][0-9]{3,}|1[.,][0-9]{4,}", text) or (
        type(cell) is float and 0 < cell < 1
    ):
        return round(float(text.replace(",", ".")) * DAY)
    if match := re.fullmatch(r"([0-9]{4})[-/]([0-9]{2})[-/]([0-9]{2})[T ]+(.+)", text):
        with suppress(ValueError):
            return dt.datetime.fromisoformat(text)
        with suppress(ValueError):
            day = dt.datetime(*map(int, match.groups()[:3]))  # type: ignore[arg-type]
            return day + dt.timedelta(seconds=parse_time(match[4]))
    if re.match(r"[0-9]+[-/.][0-9]+[-/.][0-9]+", text):
        cause = f"the date in {text[:40]!r} is ambiguous or incomplete"
        raise InputError(cause, "Write it like 2026-03-01 07:05, or give the time alone.")
    return parse_time(text)


def as_duration(cell: Any) -> int:
    if isinstance(cell, dt.time | dt.timedelta) and isinstance(seconds := as_moment(cell), int):
        return seconds
    return parse_duration(str(cell))


def as_label(cell: Any) -> str:
    """Tools that take a column for numbers write platform 1 as 1.0."""
    return re.sub(r"^([0-9]+)\.0$", r"\1", str(cell))


def as_number(cell: Any) -> float:
    if type(cell) in (int, float):
        return float(cell)
    text = re.sub(r"(?<=[0-9])[ '\u00a0\u202f](?=[0-9]{3}\b)", "", str(cell))
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text):
        raise InputError(f"{text!r} could be thousands or decimals", "Write it without the mark.")
    if not re.fullmatch(r"[-+]?[0-9]{1,9}([.,][0-9]+)?([eE][-+]?[0-9]{1,2})?", text):
        raise InputError(f"{text[:40]!r} is not a number", "Give digits alone, with no unit.")
    return float(text.replace(",", "."))


def as_count(cell: Any) -> int:
    if not (number := as_number(cell)).is_integer():
        raise InputError(f"{number:g} is not a whole number", "Round it.")
    return int(number)


def as_flag(cell: Any) -> bool:
    if (flag := _YES_OR_NO.get(str(cell).lower())) is None:
        raise InputError(
            f"{str(cell)[:40]!r} is neither yes nor no", "Give one, or leave it empty."
        )
    return flag


def on_one_clock(trains: Sequence[Sequence[Moment]]) -> tuple[list[list[int]], int | None]:
    """Each train's times as seconds after the first midnight.

    Without dates a timetable may still run across midnight. The second result is then the time
    of day before which a train is taken to start on the next day.
    """
    dated = [moment for times in trains for moment in times if isinstance(moment, dt.datetime)]
    if dated:
        zone = next((moment.tzinfo for moment in dated if moment.tzinfo), None)

        def local(moment: Any) -> dt.datetime:
            shown: dt.datetime = moment.astimezone(zone) if moment.tzinfo else moment
            return shown.replace(tzinfo=None)

        midnight = dt.datetime.combine(min(map(local, dated)).date(), dt.time())
        return [
            [round((local(at) - midnight).total_seconds()) for at in times] for times in trains
        ], None
    clocks = [[time for time in times if isinstance(time, int)] for times in trains]
    dawn = _start_of_day(sorted({times[0] for times in clocks if times}))
    for times in clocks:
        for index, time in enumerate(times):
            is_next_day = time < times[index - 1] - DAY // 2 if index else time < (dawn or 0)
            times[index] += DAY * is_next_day
    return clocks, dawn


def _start_of_day(starts: Sequence[int]) -> int | None:
    """The day starts after the longest pause, if that is far longer than the one at midnight."""
    if len(starts) < 2 or starts[-1] >= DAY:
        return None
    pause, end = max((later - earlier, later) for earlier, later in pairwise(starts))
    at_midnight = starts[0] + DAY - starts[-1]
    return end if at_midnight < 4 * 3600 and pause > max(3 * 3600, 2 * at_midnight) else None
