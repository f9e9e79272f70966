"""What the compiler makes of one working, whatever the layout's model."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rerail.core import Event, Operation
from rerail.railway.plan import TrainPlan
from rerail.railway.ties import Connection

# For each operation that had to wait: for which train, and for which element.
Causes = Mapping[int, tuple[str | None, str | None]]


class Charge(NamedTuple):
    """Delay if the operation starts after `due`; with no `due`, a penalty if it takes place."""

    train: str
    operation: int
    due: int | None
    penalty: int = 0


class Journey(ABC):
    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.charges: list[Charge] = []
        # The operations by which it runs into the area; none if it starts at rest.
        self.entries: list[int] = []
        # For a train and a stop: each operation that gets there, and how long it takes to.
        self.arrivals: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
        # The operations in which it waits for a connection.
        self.keeping: dict[Connection, list[int]] = defaultdict(list)

    @abstractmethod
    def train_of(self, operation: int) -> str:
        """The train that the stock runs as."""

    @abstractmethod
    def reaches(self, operation: int) -> Sequence[tuple[str, int]]:
        """The segments that the head gets onto, each with the seconds since the start."""

    @abstractmethod
    def waits_at(self, operation: int) -> str | None:
        """The segment or signal at which the train stands if the operation lasts longer."""

    @abstractmethod
    def plans(self, run: Sequence[Event], causes: Causes) -> list[TrainPlan]:
        """The steps and holds of each of its trains. Their calls name only the track."""

    @abstractmethod
    def events(
        self, plans: Mapping[str, TrainPlan], broken: Collection[Connection]
    ) -> list[tuple[int, int]] | None:
        """The times and operations of its trains, up to the first that has no plan.

        Nothing if they go a way that it has not.
        """
