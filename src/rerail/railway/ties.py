"""Ties between two trains."""

from dataclasses import KW_ONLY, dataclass

from rerail.railway.record import Duration, Record


@dataclass(frozen=True, slots=True)
class Turnaround(Record):
    """The stock of one train stays where it ends, for at least `time`, and leaves as another."""

    arriving: str
    departing: str
    _: KW_ONLY
    time: Duration = 0

    def __post_init__(self) -> None:
        self._check_seconds("time")


@dataclass(frozen=True, slots=True)
class Connection(Record):
    """One train leaves a stop at least `time` after another has arrived there.

    With a `cost` it may be broken, which counts as that much delay of the departing train.
    """

    arriving: str
    departing: str
    _: KW_ONLY
    at: str
    time: Duration = 0
    cost: Duration | None = None

    def __post_init__(self) -> None:
        self._check_seconds("time", "cost")

    def __str__(self) -> str:
        return f"the connection from {self.arriving} to {self.departing} at {self.at}"
