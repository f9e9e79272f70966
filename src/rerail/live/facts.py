"""What the events so far amount to. It depends on their times, not on the order they came in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from rerail.live.events import Cancelled, Closed, Delay, Extra, Position, Report, Slowed
from rerail.railway import (
    Cancellation,
    ExtraTrain,
    Scenario,
    SpeedRestriction,
    TrackClosure,
    Train,
)
from rerail.railway.record import MAX_SECONDS

_Work = TrackClosure | SpeedRestriction


@dataclass(frozen=True, slots=True)
class Facts:
    """`trains` are all that there are, and `works` the closures and restrictions to begin with."""

    trains: Mapping[str, Train]
    cancelled: frozenset[str]
    works: Sequence[_Work]
    delays: Mapping[str, Report] = field(default_factory=dict)
    positions: Mapping[str, Report] = field(default_factory=dict)
    on_track: Sequence[Report] = ()
    count: int = 0
    # The last event that changed anything, other than a position.
    news: Report | None = None

    @classmethod
    def of(cls, scenario: Scenario) -> "Facts":
        given = scenario.disruptions
        trains = [*scenario.trains, *(it.train for it in given if isinstance(it, ExtraTrain))]
        return cls(
            {train.id: train for train in trains},
            frozenset(it.train for it in given if isinstance(it, Cancellation)),
            [it for it in given if isinstance(it, _Work)],
        )

    @property
    def revision(self) -> int:
        return self.news.number if self.news else 0

    def is_outdated(self, report: Report) -> bool:
        event = report.event
        if not isinstance(event, Delay | Position):
            return False
        known = (self.delays if isinstance(event, Delay) else self.positions).get(event.train)
        return known is not None and known.age > report.age

    def after(self, report: Report) -> "Facts":
        event, facts = report.event, replace(self, count=report.number)
        if self.is_outdated(report):
            return facts
        if isinstance(event, Position):
            return replace(facts, positions={**self.positions, event.train: report})
        facts = replace(facts, news=report)
        if isinstance(event, Delay):
            return replace(facts, delays={**self.delays, event.train: report})
        if isinstance(event, Cancelled):
            return replace(facts, cancelled=self.cancelled | {event.train})
        if isinstance(event, Extra):
            return replace(facts, trains={**self.trains, event.train.id: event.train})
        return replace(facts, on_track=(*self.on_track, report))

    def works_after(self, time: int) -> list[_Work]:
        """A report ends each earlier one about its place whose period it meets."""
        works = list(self.works)
        for report in sorted(self.on_track, key=lambda report: report.age):
            works = list(_amended(works, report))
        return [work for work in works if work.end is None or work.end > time]


def _amended(works: Sequence[_Work], report: Report) -> Iterator[_Work]:
    event = report.event
    assert isinstance(event, Closed | Slowed)
    claimed = report.time if event.start is None else event.start
    end = MAX_SECONDS if event.end is None else event.end
    kind = TrackClosure if isinstance(event, Closed) else SpeedRestriction
    place = kind, event.at, getattr(event, "platform", None)
    for work in works:
        meets = work.start <= end and min(claimed, end) < (work.end or MAX_SECONDS)
        if (type(work), work.at, getattr(work, "platform", None)) != place or not meets:
            yield work
        elif work.start < report.received:
            yield replace(work, end=min(work.end or MAX_SECONDS, report.received))
    # What has run already was not hindered by it.
    if (start := max(claimed, report.received)) < end:
        if isinstance(event, Closed):
            yield TrackClosure(event.at, start, end, platform=event.platform)
        else:
            yield SpeedRestriction(event.at, event.speed, start=start, end=event.end)
