"""How long a move takes, and how long it blocks each segment.

A route is set `route_setting_time` before the train passes its signal. No operation can hold
track before it starts, so every hold is shifted later by that time, which keeps all gaps the same.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from rerail.core import Use
from rerail.railway.compiler.moves import Move
from rerail.railway.disruptions import SpeedRestriction
from rerail.railway.layout import Layout
from rerail.railway.train import Train, time_at

# How a move ends: the train may run on, it stops, it stops for good, or it runs out of the area.
Ending = Literal["signal", "stop", "terminus", "exit"]


@dataclass(frozen=True, slots=True)
class Timing:
    # When the head gets to the end of each segment, in seconds after the move starts.
    ends: tuple[int, ...]
    # What is taken as the move starts. What it frees on the way has that time as release time.
    reserving: tuple[Use, ...]
    # Where the last segment is taken late: what is held until then.
    approaching: tuple[Use, ...]
    # What is held until the train moves on.
    holding: tuple[Use, ...]

    @property
    def duration(self) -> int:
        return self.ends[-1] if self.ends else 0

    @property
    def to_last_segment(self) -> int:
        return self.ends[-2] if len(self.ends) > 1 else 0


def timings(
    layout: Layout,
    restrictions: Mapping[str, Sequence[SpeedRestriction]],
    train: Train,
    move: Move,
    starts: bool,
    ending: Ending,
) -> Iterator[tuple[Timing, int, int | None]]:
    """Each timing of a move, with the first and the last second at which it can start so.

    A restriction slows a train that, at its usual speed, would be on the segment in the period.
    """
    normal = _timing(layout, train, move, starts, ending, ())
    if not restrictions or restrictions.keys().isdisjoint(move.segments):
        yield normal, 0, None
        return
    periods = [
        (max(0, each.start - leaves + 1), each.end and max(0, each.end - enters), index, each.speed)
        for index, (enters, leaves) in enumerate(pairwise((0, *normal.ends)))
        for each in restrictions.get(move.segments[index], ())
    ]
    changes = sorted({0, *(time for period in periods for time in period[:2] if time is not None)})
    for first, until in pairwise([*changes, None]):
        assert first is not None
        slowed = tuple(
            (index, speed)
            for start, end, index, speed in periods
            if start <= first and (end is None or first < end)
        )
        timing = _timing(layout, train, move, starts, ending, slowed)
        yield timing, first, None if until is None else until - 1


def _timing(
    layout: Layout,
    train: Train,
    move: Move,
    starts: bool,
    ending: Ending,
    slowed: tuple[tuple[int, float], ...],
) -> Timing:
    given = tuple(map(train.running_times.get, move.segments)) if train.running_times else ()
    key = train.speed, train.acceleration, train.braking, given, starts, ending, slowed
    if (timing := move.timings.get(key)) is None:
        steady = list(map(train.running_time, move.segments, move.lengths, move.limits))
        for index, speed in slowed:
            steady[index] = max(steady[index], time_at(speed, move.lengths[index]))
        times = list(steady)
        if starts:
            times[0] += train.starting_loss(move.limits[0])
        if times and ending in ("stop", "terminus"):
            times[-1] += train.braking_loss(move.limits[-1])
        timing = move.timings[key] = _blocking(
            layout, move, ending, steady, tuple(accumulate(times))
        )
    return timing


def _blocking(
    layout: Layout, move: Move, ending: Ending, steady: Sequence[int], ends: tuple[int, ...]
) -> Timing:
    margin = layout.route_setting_time + layout.route_release_time
    is_final = ending in ("terminus", "exit")
    holding = dict.fromkeys(move.target.held, margin if is_final else 0)
    # A train that reverses can have two holds on one segment, and the later end counts.
    for name, distance in move.target.covered if ending == "exit" else ():
        holding[name] = max(holding[name], margin - (-distance * steady[-1] // move.lengths[-1]))
    # What was reserved ahead and is not run over, because the train reverses, is freed at once.
    reserving = dict.fromkeys(move.source.ahead if move.source else (), margin)
    for name, on, left in move.freed:
        # Time that is lost on a segment is taken to be lost before the tail moves.
        cleared = ends[on] - left * steady[on] // move.lengths[on]
        reserving[name] = max(reserving.get(name, 0), cleared + margin)
    approaching: dict[str, int] = {}
    if move.takes_last_late:
        # Holding on to the segment before keeps two trains from exchanging places there.
        before = move.segments[-2]
        approaching = {before: max(0, reserving.get(before, 0) - ends[-2])}
        approaching |= {name: 0 for name, _ in move.target.covered[:-1]}
    reserving |= dict.fromkeys(approaching or holding, 0)
    uses = (tuple(map(Use, each, each.values())) for each in (reserving, approaching, holding))
    return Timing(ends, *uses)
