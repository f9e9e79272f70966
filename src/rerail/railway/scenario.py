"""The traffic to be rescheduled."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.core.validation import MAX_TIME
from rerail.railway.layout import Layout

MAX_PASSENGERS = 100_000


class Category(StrEnum):
    """A train's priority, highest first. Each is one level of the objective."""

    SPECIAL = "special"
    CONNECTION = "connection"
    PASSENGER = "passenger"
    FREIGHT = "freight"

    @property
    def counts_passengers(self) -> bool:
        return self in (Category.CONNECTION, Category.PASSENGER)


class Rules(StrEnum):
    """`published` is only for comparing with the paper's results: see docs/railway-model.md."""

    PHYSICAL = "physical"
    PUBLISHED = "published"

    @classmethod
    def named(cls, name: str) -> "Rules":
        if name not in list(cls):
            raise InputError(f"there are no rules {name}", suggestion(str(name), cls))
        return cls(name)


@dataclass(frozen=True, slots=True, kw_only=True)
class Train:
    """Times are seconds after midnight.

    It enters no earlier than `arrival`, passes its signal no earlier than `earliest_start`, and
    is late if it reaches its destination after `due`.
    """

    id: str
    itinerary: str
    speed: float
    arrival: int
    due: int
    earliest_start: int = 0
    category: Category | None = None
    passengers: int = 1

    def __post_init__(self) -> None:
        if type(self.id) is not str:
            raise InputError(f"train {self.id} has an id that is not text", "Put it in quotes.")
        if not 0 < self.speed < 10**9:
            raise InputError(f"train {self.id} has speed {self.speed}", "Give a speed above 0.")
        for name in ("arrival", "due", "earliest_start", "passengers"):
            value = getattr(self, name)
            most = MAX_PASSENGERS if name == "passengers" else MAX_TIME
            if type(value) is not int or not 0 <= value <= most:
                cause = f"train {self.id} has {name} {value!r}"
                raise InputError(cause, f"Give a whole number from 0 to {most:,}.")
        if self.category is not None:
            if self.category not in list(Category):
                cause = f"train {self.id} has the unknown category {self.category}"
                raise InputError(cause, suggestion(str(self.category), Category))
            object.__setattr__(self, "category", Category(self.category))


@dataclass(frozen=True, slots=True, repr=False)
class Scenario:
    """Trains on a layout. With `entry_order`, those that share an entry keep their order there."""

    layout: Layout
    trains: Sequence[Train]
    rules: Rules = Rules.PHYSICAL
    entry_order: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", Rules.named(self.rules))
        object.__setattr__(self, "trains", tuple(self.trains))
        seen = set()
        for train in self.trains:
            self.layout.routes_of(train.itinerary)
            if train.id in seen:
                raise InputError(f"more than one train is called {train.id}", "Rename one of them.")
            seen.add(train.id)

    @property
    def has_categories(self) -> bool:
        """If so, a train without one counts as a passenger train."""
        return any(train.category is not None for train in self.trains)

    def __repr__(self) -> str:
        return f"<Scenario: {len(self.trains)} trains on {self.layout.name!r}, {self.rules} rules>"
