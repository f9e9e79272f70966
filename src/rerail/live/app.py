"""Puts the API, the console and the guard together, and turns errors into answers."""

import asyncio
import json
from importlib.resources import files
from threading import Lock

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

from rerail.core import InputError, RerailError
from rerail.formats.scenario_file import KINDS
from rerail.formats.schema_errors import by_type, explained, spelled_path
from rerail.live.describing import sentence
from rerail.live.events import Event
from rerail.live.guard import Guard
from rerail.live.routes import router
from rerail.live.service import Service
from rerail.live.store import StorageError
from rerail.live.stream import MAX_LISTENERS
from rerail.plots.pages import PLOTLY_SCRIPT
from rerail.railway.pins import Pin

_KINDS = KINDS | by_type(Event) | by_type(Pin)


def create_app(service: Service, token: str | None = None) -> FastAPI:
    # FastAPI's own documentation pages would load scripts from another host.
    app = FastAPI(
        title="rerail",
        version="1",
        summary="Reschedules railway traffic in real time.",
        description="Times are seconds after midnight; requests may also spell them as `07:05`.",
        openapi_url="/api/v1/openapi.json",
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.state.imagining, app.state.solving = Lock(), Lock()
    app.state.listeners = asyncio.Semaphore(MAX_LISTENERS)
    app.include_router(router)
    console = str(files("rerail.live") / "console")
    for path, file in (("/", f"{console}/index.html"), ("/plotly.js", str(PLOTLY_SCRIPT))):
        app.add_route(path, lambda _, file=file: FileResponse(file), include_in_schema=False)  # type: ignore[misc]
    app.add_route("/openapi.json", lambda _: _answer(200, app.openapi()), include_in_schema=False)
    app.mount("/console", StaticFiles(directory=console))
    app.add_exception_handler(RerailError, _refusal)
    app.add_exception_handler(RequestValidationError, _refusal)
    app.add_middleware(Guard, token=token)
    return app


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        error = _explained(request, error)
    if isinstance(error, InputError):
        is_named = len(error.path) == 1 and str(error.path[0]) in error.cause
        error = error.at(place="" if is_named else spelled_path(error.path))
        return _answer(422, {"detail": str(error) if error.place else sentence(error)})
    return _answer(503 if isinstance(error, StorageError) else 409, {"detail": sentence(error)})


def _explained(request: Request, failure: RequestValidationError) -> InputError:
    first = failure.errors()[0]
    if first["loc"][0] != "body":
        return InputError(
            f"{first['loc'][-1]}: {first['msg']}".lower(), "See /api/v1/openapi.json."
        )
    if not isinstance(failure.body, dict):
        remedy = "Send one, in UTF-8 and with 'Content-Type: application/json'."
        return InputError("the body is not a JSON object", remedy)
    errors = [error | {"loc": error["loc"][1:]} for error in failure.errors()]
    body_type = request.scope["route"].body_field.field_info.annotation
    return explained(errors, failure.body, body_type, _KINDS)


def _answer(status: int, content: object) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")
