"""What is checked before and while a request's body is read: its token, size and pace."""

import asyncio
import hmac
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from heatfront.base.errors import Problem
from heatfront.web.faults import refuse
from heatfront.web.settings import MB, Settings

_HEADERS = {
    # Vega compiles its expressions.
    "Content-Security-Policy": (
        "default-src 'self'; script-src 'self' 'unsafe-eval'; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class _PacedBody:
    """Gives up on a body that stalls or only trickles. Only time spent waiting for it counts."""

    def __init__(self, receive: Receive, settings: Settings) -> None:
        self._receive, self._settings = receive, settings
        self.received, self._waited, self._is_whole = 0, 0.0, False

    async def receive(self) -> Message:
        if self._is_whole:
            # All that can follow is word that the client has gone.
            return await self._receive()
        idle, started = self._settings.idle_seconds, time.monotonic()
        behind = self._waited - self.received / self._settings.least_bytes_per_second
        try:
            async with asyncio.timeout(idle - max(behind, 0)):
                message = await self._receive()
        except TimeoutError:
            raise HTTPException(
                408,
                f"The body stalled after {self.received:,} bytes. Check the connection, and send "
                "it again.",
                {"Connection": "close"},
            ) from None
        self._waited += time.monotonic() - started
        self.received += len(message.get("body", b""))
        self._is_whole = not message.get("more_body", False)
        return message


class Guards:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        path = scope["path"].removeprefix(scope.get("root_path", ""))
        # A multipart body is a little larger than the file in it.
        is_upload = path.rstrip("/") == "/v1/uploads"
        limit = self._settings.upload_bytes if is_upload else self._settings.body_bytes
        most = limit + 10_000 * is_upload
        too_large = f"The body is larger than the limit of {limit / MB:g} MB. Send less."
        declared = headers.get("content-length", "")
        body = _PacedBody(receive, self._settings)

        async def counted() -> Message:
            message = await body.receive()
            if body.received > most:
                raise HTTPException(413, too_large)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        app = self._app
        if path.startswith(("/v1", "/page")) and not self._has_token(headers):
            problem = Problem(
                "", "This server needs its token. Send it as Authorization: Bearer TOKEN."
            )
            app = refuse(401, [problem], {"WWW-Authenticate": "Bearer"})
        elif declared.isdecimal() and (len(declared) > 18 or int(declared) > most):
            app = refuse(413, [Problem("", too_large)])
        await app(scope, counted, with_headers)

    def _has_token(self, headers: Headers) -> bool:
        if self._settings.token is None:
            return True
        scheme, _, given = headers.get("authorization", "").partition(" ")
        matches = hmac.compare_digest(
            given.strip().encode("latin-1"), self._settings.token.encode()
        )
        return matches and scheme.lower() == "bearer"
