"""The traffic to be rescheduled."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cached_property

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.railway.disruptions import Disruption
from rerail.railway.layout import Layout
from rerail.railway.record import Duration, Record, check_count
from rerail.railway.ties import Connection, Turnaround
from rerail.railway.traffic import Traffic, resolve
from rerail.railway.train import Train

MAX_ENTRIES = 50_000


class Rules(StrEnum):
    """`published` is only for comparing with published results: see docs/published-models.md."""

    PHYSICAL = "physical"
    PUBLISHED = "published"

    @classmethod
    def named(cls, name: str) -> "Rules":
        if name not in list(cls):
            raise InputError(f"there are no rules {name}", suggestion(str(name), cls))
        return cls(name)


@dataclass(frozen=True, repr=False)
class Scenario(Record):
    """A timetable on a layout, and what has gone wrong.

    With `entry_order`, trains that enter on one segment do so in order of arrival. A stop at
    another platform than the published one counts as `platform_change_cost` of delay.
    """

    layout: Layout
    trains: Sequence[Train]
    _: KW_ONLY
    name: str = ""
    rules: Rules = Rules.PHYSICAL
    entry_order: bool = True
    platform_change_cost: Duration = 0
    turnarounds: Sequence[Turnaround] = ()
    connections: Sequence[Connection] = ()
    disruptions: Sequence[Disruption] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", Rules.named(self.rules))
        for key in ("trains", "turnarounds", "connections", "disruptions"):
            self._freeze(key)
            check_count(len(getattr(self, key)), key, MAX_ENTRIES)
        self._check_seconds("platform_change_cost")
        if self.rules is Rules.PUBLISHED and self.layout.model == "metric":
            cause = "the published rules are for the Courtrai and Ottignies-Wavre layout files"
            raise InputError(cause, "Use the physical rules on this layout.", path=("rules",))
        _ = self.traffic

    @cached_property
    def traffic(self) -> Traffic:
        """What is to run, once the disruptions are applied."""
        parts = self.trains, self.turnarounds, self.connections, self.disruptions
        return resolve(self.layout, *parts)

    @property
    def has_categories(self) -> bool:
        """If so, a train without one counts as a passenger train."""
        return self.traffic.has_categories

    def __repr__(self) -> str:
        return f"<Scenario: {len(self.trains)} trains on {self.layout.name!r}, {self.rules} rules>"
