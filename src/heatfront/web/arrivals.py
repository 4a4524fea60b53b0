"""Uploads on their way in. They wait on disk and hold no turn, so a slow one delays no other."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from tempfile import SpooledTemporaryFile
from typing import Any

from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import Message

from heatfront.base.home import provide_temporary_folder
from heatfront.web.faults import RETRY
from heatfront.web.settings import MB, Settings


class Arrivals:
    """Used from the event loop only, so its count needs no lock."""

    def __init__(self, settings: Settings) -> None:
        # The extra is for the form around a file.
        self._room = settings.stored_bytes + MB

    @asynccontextmanager
    async def whole(self, request: Request) -> AsyncIterator[Request]:
        """The same request, once all of its body is here."""
        provide_temporary_folder()
        held = 0
        spool: Any
        with SpooledTemporaryFile(MB) as spool:
            # It reads and writes in a thread, once the file has gone to disk.
            body = UploadFile(spool)

            async def replay() -> Message:
                part = await body.read(MB)
                return {"type": "http.request", "body": part, "more_body": bool(part)}

            try:
                async for part in request.stream():
                    if len(part) > self._room:
                        raise HTTPException(
                            503, "The server has too much arriving. Try again shortly.", RETRY
                        )
                    self._room -= len(part)
                    held += len(part)
                    await body.write(part)
                await body.seek(0)
                yield Request(request.scope, replay)
            finally:
                self._room += held
