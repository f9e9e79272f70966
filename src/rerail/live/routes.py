"""The HTTP API, version 1. See docs/live-service.md."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Lock
from typing import Annotated, Any, Literal

import msgspec
from fastapi import APIRouter, Body, Depends, HTTPException, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, StreamingResponse

from rerail.core.errors import suggestion
from rerail.formats.plan_json import plan_fields, train_fields
from rerail.live import solve_once, store, views
from rerail.live.events import TaggedEvent, TaggedPin
from rerail.live.service import Service
from rerail.live.snapshot import FIGURES
from rerail.live.stream import clock_view, messages
from rerail.live.views import Fields
from rerail.railway.record import Moment, Record, Seconds, check_count

MAX_ASSUMPTIONS = 20
MAX_PAGE = 10_000

router = APIRouter(prefix="/api/v1", responses={"4XX": {"model": views.Failure}})


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Live = Annotated[Service, Depends(_service)]
After = Annotated[int, Query(ge=0, le=2**62, description="Only those with a higher number.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE)]


@dataclass(frozen=True, kw_only=True)
class WhatIf(Record):
    events: Sequence[TaggedEvent] = ()
    pins: Sequence[TaggedPin] = ()


@dataclass(frozen=True, kw_only=True)
class ClockChange(Record):
    time: Moment | None = None
    speed: float | None = None
    paused: bool | None = None


@dataclass(frozen=True, kw_only=True)
class SettingsChange(Record):
    threshold: Seconds | None = None
    auto_accept: bool | None = None


def _json(content: object, status: int = 200) -> Response:
    """The views need no second validation, and a large one would hold up other requests."""
    return Response(msgspec.json.encode(content), status, media_type="application/json")


@contextmanager
def _one_at_a_time(lock: Lock, what: str) -> Iterator[None]:
    if not lock.acquire(blocking=False):
        detail = f"Another {what} is being worked out. Try again in a moment."
        raise HTTPException(429, detail, {"retry-after": "1"})
    try:
        yield
    finally:
        lock.release()


@router.get("/health", response_model=views.Health)
async def health(live: Live) -> Response:
    """503 if re-planning has stopped. Having no plan is the railway's trouble, and gives 200."""
    has_plan, is_stalled = live.snapshot.view.status == "ok", live.is_stalled
    view = views.Health("stalled" if is_stalled else "ok", has_plan, store.VERSION)
    return _json(view, 503 if is_stalled else 200)


@router.post("/events", response_model=views.Receipt, status_code=201)
def report_event(event: Annotated[TaggedEvent, Body()], live: Live) -> Response:
    """Answers once the event is on disk. One that is repeated gives 200, and counts once."""
    receipt = live.report(event)
    return _json(receipt, 200 if receipt.status == "repeated" else 201)


@router.get("/events", response_model=list[Fields])
def list_events(live: Live, after: After = 0, limit: Limit = MAX_PAGE) -> Response:
    """The stored events, in the order in which they came, each with its `number`."""
    return _json(live.store.events(after, limit))


@router.get("/state", response_model=views.StateView)
async def get_state(live: Live) -> Response:
    """All that the console shows."""
    return _json(live.snapshot.view)


@router.get("/plan", response_model=Fields)
def get_plan(live: Live, which: Literal["in_force", "proposed"] = "in_force") -> Response:
    """The trains in the horizon, in the format of a plan file."""
    snapshot = live.snapshot
    outlook, proposal = snapshot.outlook, snapshot.proposal
    plan = outlook.in_force if which == "in_force" else proposal.plan if proposal else None
    if plan is None:
        raise HTTPException(404, snapshot.view.proposal.message)
    return _json(plan_fields(plan.findings.as_plan(outlook.compiled.scenario)))


@router.get("/trains/{train:path}", response_model=Fields)
def get_train(train: str, live: Live) -> Response:
    """What one train is to do or, once it has left the horizon, what it did."""
    plans = live.snapshot.outlook.state.plan.trains
    if (plan := plans.get(train) or live.store.run(train)) is None:
        raise HTTPException(
            404, f"No such train has a plan yet. {suggestion(train, plans)}".strip()
        )
    return _json(train_fields(plan))


@router.get("/proposal", response_model=views.ProposalView)
async def get_proposal(live: Live) -> Response:
    """The current proposal."""
    return _json(live.snapshot.view.proposal)


@router.post("/proposal/{proposal}/accept", response_model=views.StateView)
def accept_proposal(proposal: str, live: Live) -> Response:
    """Makes it the plan in force. 409 with the reason if it has been overtaken."""
    live.decide(proposal, accept=True)
    return _json(live.snapshot.view)


@router.post("/proposal/{proposal}/reject", response_model=views.StateView)
def reject_proposal(proposal: str, live: Live) -> Response:
    """Its actions are not proposed again until the next disruption or pin."""
    live.decide(proposal, accept=False)
    return _json(live.snapshot.view)


@router.get("/pins", response_model=list[views.PinView])
async def list_pins(live: Live) -> Response:
    return _json(live.snapshot.view.pins)


@router.post("/pins", response_model=views.PinView, status_code=201)
def add_pin(pin: Annotated[TaggedPin, Body()], live: Live) -> Response:
    """The plan in force and every proposal keep it from now on. 409 if none can."""
    return _json(live.pin(pin), 201)


@router.delete("/pins/{pin}", status_code=204)
def undo_pin(pin: str, live: Live) -> None:
    if not live.unpin(pin):
        raise HTTPException(404, "There is no such pin. Its train may have left.")


@router.get("/decisions", response_model=list[store.Decision])
def list_decisions(live: Live, after: After = 0, limit: Limit = MAX_PAGE) -> Response:
    return _json(live.store.decisions(after, limit))


@router.post("/what-if", response_model=views.WhatIfView)
def what_if(assumed: WhatIf, live: Live, request: Request) -> Response:
    """Plans as if these events and pins were real. Nothing is stored or changed."""
    check_count(len(assumed.events) + len(assumed.pins), "events and pins", MAX_ASSUMPTIONS)
    with _one_at_a_time(request.app.state.imagining, "what-if"):
        return _json(live.what_if(assumed.events, assumed.pins))


@router.get("/clock", response_model=views.ClockView)
async def get_clock(live: Live) -> Response:
    return _json(clock_view(live))


@router.patch("/clock", response_model=views.ClockView)
def set_clock(change: ClockChange, live: Live) -> Response:
    """Pauses a simulated clock, changes its speed, or moves it forward."""
    live.set_clock(change.time, change.speed, change.paused)
    return _json(clock_view(live))


@router.patch("/settings", response_model=SettingsChange)
def change_settings(change: SettingsChange, live: Live) -> Response:
    live.configure(change.threshold, change.auto_accept)
    return _json({"threshold": live.settings.threshold, "auto_accept": live.settings.auto_accept})


@router.get("/layout", response_model=views.LayoutView)
def get_layout(live: Live) -> Response:
    layout = live.scenario.layout
    places = [name for name in layout.places if name not in layout.segment_named]
    names = layout.segment_named, layout.signal_named, places, layout.route_named
    return _json(views.LayoutView(*map(list, names)))


@router.get("/figures/{name}", response_model=Fields)
def get_figure(
    name: str, live: Live, which: Literal["in_force", "proposed"] = "in_force"
) -> Response:
    """`schematic`, `time_distance`, `occupation` or `delays`, as Plotly draws it."""
    if name not in FIGURES:
        raise HTTPException(404, f"There is no such figure. {suggestion(name, FIGURES)}")
    return _json(live.snapshot.figure(name, which == "proposed"))


@router.get("/stream", response_class=StreamingResponse)
async def stream(live: Live, request: Request, track: bool = False) -> Response:
    """Server-sent events: `state` at each change and `clock` twice a second.

    With `track`, each `clock` is followed by the moving traces of the schematic.
    """
    listeners = request.app.state.listeners
    if listeners.locked():
        raise HTTPException(429, "Too many streams are open. Close one.", {"retry-after": "5"})
    return StreamingResponse(messages(live, listeners, track), media_type="text/event-stream")


_POSTED: dict[str, Any] = {
    "required": True,
    "content": {"application/json": {}, "application/yaml": {}},
}


@router.post("/solve", response_model=Fields, openapi_extra={"requestBody": _POSTED})
async def solve(
    request: Request,
    time_limit: Annotated[float, Query(ge=0, le=solve_once.MAX_TIME_LIMIT)] = 2,
    seed: Annotated[int, Query(ge=0, le=2**62)] = 0,
) -> Response:
    """Solves a scenario or a DISPLIB problem, apart from the live state. 409 if it has no plan."""
    body = await request.body()
    with _one_at_a_time(request.app.state.solving, "scenario"):
        status, answer = await run_in_threadpool(solve_once.solved_apart, body, time_limit, seed)
    return JSONResponse(answer, status)
