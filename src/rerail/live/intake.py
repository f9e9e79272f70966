"""Refuses events and pins that name what does not exist, before anything is stored."""

from collections.abc import Collection

from rerail.core import InputError
from rerail.core.errors import suggestion
from rerail.live.events import Cancelled, Closed, Delay, Event, Extra, Position, Slowed
from rerail.live.facts import Facts
from rerail.live.state import State
from rerail.live.tracking import sightings
from rerail.railway import Layout, Scenario, SpeedRestriction, Train
from rerail.railway.clock import format_time
from rerail.railway.compiler import Compiled, compile_scenario
from rerail.railway.pins import HoldPin, OrderPin, Pin, RoutePin, trains_of

# The sender's clock may be this many seconds ahead.
_CLOCK_SKEW = 60
MAX_TRAINS_ADDED = 1000
MAX_TRACK_REPORTS = 2000
MAX_PINS = 200


def check_event(base: Scenario, facts: Facts, state: State, now: int, event: Event) -> None:
    layout = base.layout
    if event.time is not None and event.time > now + _CLOCK_SKEW:
        cause = f"its time, {format_time(event.time)}, is in the future: it is {format_time(now)}"
        raise InputError(cause, "Leave the time out, or give a period with 'start'.")
    if isinstance(event, Closed | Slowed):
        _check_room(len(facts.on_track), MAX_TRACK_REPORTS, "closures and speed restrictions")
        layout.segments_at(event.at, getattr(event, "platform", None))
        if isinstance(event, Slowed):
            Scenario(layout, (), disruptions=[SpeedRestriction(event.at, event.speed)])
    elif isinstance(event, Extra):
        _check_room(len(facts.trains) - len(base.trains), MAX_TRAINS_ADDED, "extra trains")
        if event.train.id in facts.trains:
            raise InputError(f"there is a train {event.train.id} already", "Give it another id.")
        _alone(base, event.train)
    else:
        _check_train_event(base, facts, state, now, event)


def check_pin(layout: Layout, facts: Facts, state: State, pin: Pin) -> None:
    _check_room(len(state.pins), MAX_PINS, "pins")
    for train in trains_of(pin):
        _check_running(facts, train)
        if train in state.gone:
            raise InputError(f"train {train} has left the area", "Name one that is still to run.")
    if isinstance(pin, HoldPin):
        layout.waiting_places(pin.at)
    elif isinstance(pin, OrderPin):
        _check_known(pin.at, layout.segment_named, "segment")
    elif isinstance(pin, RoutePin) and pin.avoid is not None:
        _check_known(pin.avoid, layout.segment_named, "segment")
    elif isinstance(pin, RoutePin):
        _check_known(
            pin.via or "", [*layout.segment_named, *layout.route_named], "segment or route"
        )


def _check_train_event(
    base: Scenario, facts: Facts, state: State, now: int, event: Position | Delay | Cancelled
) -> None:
    name, layout = event.train, base.layout
    _check_running(facts, name)
    if isinstance(event, Position):
        _check_known(event.at, [*layout.segment_named, *layout.signal_named], "segment or signal")
        if not sightings(_alone(base, facts.trains[name]), 0, name, event.at):
            cause = f"no way of train {name} leads over {event.at}"
            raise InputError(cause, "Check the train and the place.")
    elif isinstance(event, Cancelled):
        plan = state.plan.trains.get(name)
        if name in state.gone or (plan and plan.calls[0].departure < (state.halted or now)):
            raise InputError(f"train {name} has set off", "Report its delay instead.")


def _alone(base: Scenario, train: Train) -> Compiled:
    return compile_scenario(Scenario(base.layout, [train], rules=base.rules))


def _check_running(facts: Facts, train: str) -> None:
    _check_known(train, facts.trains, "train")
    if train in facts.cancelled:
        raise InputError(f"train {train} is cancelled", "To run it after all, add an extra train.")


def _check_known(name: str, known: Collection[str], kind: str) -> None:
    if name not in known:
        raise InputError(f"there is no {kind} {name[:200]}", suggestion(name, known))


def _check_room(count: int, most: int, what: str) -> None:
    if count >= most:
        raise InputError(f"there are {most:,} {what}, which is the limit", "Start a new database.")
