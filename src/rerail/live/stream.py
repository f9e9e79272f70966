"""Server-sent events. Each listener gets the latest state, so a slow one builds up no queue."""

import asyncio
import time
from collections.abc import AsyncIterator

import msgspec
from fastapi.concurrency import run_in_threadpool

from rerail.live.clock import SimulatedClock
from rerail.live.service import Service
from rerail.live.views import ClockView

MAX_LISTENERS = 32
_POLL = 0.025
_BEAT = 0.5


def clock_view(service: Service) -> ClockView:
    clock = service.clock
    return ClockView(clock.now, isinstance(clock, SimulatedClock), clock.speed, clock.paused)


async def messages(
    service: Service, listeners: asyncio.Semaphore, track: bool
) -> AsyncIterator[bytes]:
    async with listeners:
        sent, next_beat = None, 0.0
        while not service.is_closing:
            snapshot = service.snapshot
            if snapshot.view is not sent:
                sent, next_beat = snapshot.view, 0.0
                yield _message("state", sent)
            # The clock falls silent if re-planning has stopped, so that listeners notice.
            if time.monotonic() >= next_beat and not service.is_stalled:
                next_beat = time.monotonic() + _BEAT
                yield _message("clock", clock := clock_view(service))
                if track:
                    yield _message("track", await run_in_threadpool(snapshot.moment, clock.time))
            await asyncio.sleep(_POLL)


def _message(name: str, content: object) -> bytes:
    return b"event: %b\ndata: %b\n\n" % (name.encode(), msgspec.json.encode(content))
