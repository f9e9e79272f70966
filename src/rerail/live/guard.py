"""Decides which requests get through: from where, with what token, and how large."""

import hmac
import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY = 256 * 1024
MAX_POSTED_SCENARIO = 4 * 2**20

_SAFETY = {
    "content-security-policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:;"
        " frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-cache",
}


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


class Guard:
    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app = app
        self._token = token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_SAFETY)
            await send(message)

        headers, path = Headers(scope=scope), scope["path"]
        most = MAX_POSTED_SCENARIO if path == "/api/v1/solve" else MAX_BODY
        refusal = self._stranger(headers, path)
        body = None if refusal else await _body(headers, receive, most)
        if body is None:
            too_large = f"The request is larger than {most // 1024:,} kB. Send less at a time."
            status, detail = refusal or (413, too_large)
            asking = {"www-authenticate": "Bearer"} if status == 401 else None
            return await JSONResponse({"detail": detail}, status, asking)(
                scope, receive, send_safely
            )
        pending = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return pending.pop() if pending else await receive()

        return await self._app(scope, replay, send_safely)

    def _stranger(self, headers: Headers, path: str) -> tuple[int, str] | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        is_api = path.startswith("/api/")
        # A site can point its own name at this machine, but it cannot know the token.
        if self._token is None and not is_loopback(_name_of(host)):
            return 403, "The Host header names another machine. Use localhost, or set a token."
        is_foreign = origin is not None and origin.lower().partition("://")[2] != host.lower()
        if is_foreign or (is_api and headers.get("sec-fetch-site") in ("cross-site", "same-site")):
            return 403, "The request comes from another web site. Only the console's own may."
        if self._token is not None and is_api and path != "/api/v1/health":
            scheme, _, given = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer" or not hmac.compare_digest(
                given.encode(), self._token.encode()
            ):
                return 401, "The token is missing or wrong. Send 'Authorization: Bearer TOKEN'."
        return None


def _name_of(host: str) -> str:
    try:
        return "" if "@" in host else urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


async def _body(headers: Headers, receive: Receive, most: int) -> bytes | None:
    """Nothing if it is too large, whatever length it states."""
    stated = headers.get("content-length", "")
    if stated.isdecimal() and int(stated) > most:
        return None
    body = bytearray()
    while len(body) <= most:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body") and len(body) <= most:
            return bytes(body)
    return None
