"""A dispatcher's decisions, which every plan must keep."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from rerail.core import InputError
from rerail.railway.clock import format_time
from rerail.railway.record import Moment, Record


@dataclass(frozen=True, slots=True)
class RoutePin(Record):
    """A train runs `via` a segment or a route or, with `avoid`, keeps off a segment."""

    train: str
    _: KW_ONLY
    via: str | None = None
    avoid: str | None = None
    type: Literal["route"] = field(default="route", repr=False)

    def __post_init__(self) -> None:
        if (self.via is None) == (self.avoid is None):
            raise InputError("the pin does not name one way", "Give either 'via' or 'avoid'.")

    def __str__(self) -> str:
        return (
            f"{self.train} runs via {self.via}" if self.via else f"{self.train} avoids {self.avoid}"
        )


@dataclass(frozen=True, slots=True)
class OrderPin(Record):
    """If both trains use a segment, they do so in this order."""

    first: str
    second: str
    _: KW_ONLY
    at: str
    type: Literal["order"] = field(default="order", repr=False)

    def __str__(self) -> str:
        return f"{self.first} goes before {self.second} over {self.at}"


@dataclass(frozen=True, slots=True)
class HoldPin(Record):
    """A train does not leave a signal, a segment or a station sooner."""

    train: str
    _: KW_ONLY
    at: str
    until: Moment
    type: Literal["hold"] = field(default="hold", repr=False)

    def __str__(self) -> str:
        return f"{self.train} is held at {self.at} until {format_time(self.until)}"


@dataclass(frozen=True, slots=True)
class ConnectionPin(Record):
    """A connection that may be broken at a cost is kept, or is not waited for."""

    arriving: str
    departing: str
    _: KW_ONLY
    keep: bool = True
    type: Literal["connection"] = field(default="connection", repr=False)

    def __str__(self) -> str:
        return f"{self.departing} {'waits' if self.keep else 'does not wait'} for {self.arriving}"


Pin = RoutePin | OrderPin | HoldPin | ConnectionPin


def trains_of(pin: Pin) -> tuple[str, ...]:
    if isinstance(pin, OrderPin):
        return pin.first, pin.second
    return (pin.arriving, pin.departing) if isinstance(pin, ConnectionPin) else (pin.train,)
