"""Opens the database and the port, and runs the service until it is interrupted."""

import errno
import gc
import json
import socket
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import uvicorn

from rerail.api.reading import example, read_posted
from rerail.core import InputError
from rerail.core.errors import located
from rerail.formats.scenario_file import scenario_document
from rerail.live.app import create_app
from rerail.live.clock import Clock, SimulatedClock, WallClock, check_speed
from rerail.live.guard import is_loopback
from rerail.live.horizon import start_of
from rerail.live.service import Service
from rerail.live.simulation import script
from rerail.live.state import Settings
from rerail.live.store import Store
from rerail.railway import Scenario

# A simulated clock starts this long before the first train, and tells of trouble as long before.
_LEAD = 240
_DEMO_SPEED = 5


@dataclass(frozen=True, slots=True)
class Wishes:
    """What the user has said. What is `None` is as the database has it, or else the default."""

    wall_clock: bool = False
    speed: float | None = None
    paused: bool = False
    simulate: bool | None = None
    threshold: int | None = None
    auto_accept: bool | None = None

    def __post_init__(self) -> None:
        if self.speed is not None:
            check_speed(self.speed)


def open_service(
    scenario: Scenario | None, path: Path, settings: Settings, wishes: Wishes
) -> Service:
    """With no scenario it is the database's, or else the example with made-up disruptions."""
    store = Store(path)
    try:
        with located(file=path):
            if store.kept("scenario") is None:
                _found(store, scenario, wishes)
            scenario = _stored_scenario(store, scenario)
            clock = _clock(store, wishes)
        for key in ("threshold", "auto_accept"):
            given = getattr(wishes, key)
            if (value := store.kept(key) if given is None else given) is not None:
                settings = replace(settings, **{key: value})
        simulate = store.kept("simulate") if wishes.simulate is None else wishes.simulate
        events = script(scenario, 0, _LEAD, closure=True) if simulate else ()
        return Service(scenario, store, clock, settings, events)
    except BaseException:
        store.close()
        raise


def listen(host: str, port: int, token: str | None) -> socket.socket:
    if token is not None and not (
        token.isascii() and token.isprintable() and token.strip() == token != ""
    ):
        raise InputError("the token is empty or has odd characters", "Use letters and digits.")
    if token is None and not is_loopback(host):
        cause = f"on {host}, others could reach the service"
        raise InputError(cause, "Give a secret with --token or RERAIL_TOKEN, or leave out --host.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=512)
    except OSError as error:
        is_taken = error.errno == errno.EADDRINUSE
        reason = "the port is in use" if is_taken else error.strerror
        remedy = "Choose another with --port." if is_taken else "Check --host and --port."
        raise InputError(f"cannot listen on {host}, port {port}: {reason}", remedy) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run(
    service: Service, listener: socket.socket, token: str | None, ready: Callable[[], None]
) -> None:
    class Server(uvicorn.Server):
        def handle_exit(self, *_: Any) -> None:
            service.stop()
            self.should_exit = True

    config = uvicorn.Config(
        create_app(service, token),
        log_level="warning",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=3,
    )
    # Requests get their turn promptly, however busy the planner is.
    sys.setswitchinterval(0.0005)
    gc.freeze()
    service.start()
    ready()
    try:
        Server(config).run([listener])
    finally:
        service.close()


def _found(store: Store, scenario: Scenario | None, wishes: Wishes) -> None:
    is_demo = scenario is None
    scenario = scenario or example()
    first = min(map(start_of, scenario.traffic.trains.values()), default=0)
    simulated = {
        "time": max(0, first - _LEAD),
        "speed": _DEMO_SPEED if is_demo else 1,
        "paused": False,
    }
    store.keep(
        {
            "scenario": scenario_document(scenario),
            "clock": {"day": date.today()} if wishes.wall_clock else simulated,
            "simulate": is_demo if wishes.simulate is None else wishes.simulate,
        }
    )


def _stored_scenario(store: Store, given: Scenario | None) -> Scenario:
    stored = read_posted(json.dumps(store.kept("scenario")).encode())
    assert isinstance(stored, Scenario)
    if given is not None and scenario_document(given) != scenario_document(stored):
        remedy = "Name another database, or leave out INPUT to go on with the stored scenario."
        raise InputError("it was begun with another scenario", remedy)
    return stored


def _clock(store: Store, wishes: Wishes) -> Clock:
    kept = store.kept("clock")
    if "day" in kept:
        if wishes.speed is not None or wishes.paused:
            raise InputError("the wall clock cannot be changed", "Leave out --speed and --paused.")
        return WallClock(date.fromisoformat(kept["day"]))
    if wishes.wall_clock:
        raise InputError("it was begun on a simulated clock", "Name another database.")
    reading = max(kept["time"], (store.kept("state") or {}).get("now", 0))
    speed = kept["speed"] if wishes.speed is None else wishes.speed
    return SimulatedClock(reading, speed, wishes.paused or kept["paused"])
