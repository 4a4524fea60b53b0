"""Users' files on the server. A request can name a file only by the id of one of these."""

import os
import re
import shutil
import time
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import TypeVar

from starlette.exceptions import HTTPException

from heatfront.base.errors import InputError, quoted
from heatfront.base.files import write_atomically
from heatfront.base.schema import Model, with_files
from heatfront.web.settings import MB, Settings

_Request = TypeVar("_Request", bound=Model)
_ID = re.compile(r"[0-9a-f]{32}")
# When the store is full, a file that has lain unused for this long makes room for a new one.
_SPARED_SECONDS = 3600


class Upload(Model):
    id: str
    """Give it wherever a request takes a file."""
    name: str
    bytes: int


class Uploads:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._folder, self._lock = settings, settings.uploads, Lock()

    def store(self, name: str, content: bytes) -> Upload:
        """The id follows from the file, so sending it again revives a link that names it."""
        if len(content) > self._settings.upload_bytes:
            limit = self._settings.upload_bytes / MB
            raise HTTPException(
                413, f"The file is larger than the limit of {limit:g} MB. Send less."
            )
        if not content:
            raise InputError("file", "it is empty. Send the file's content.")
        plain = (
            re.sub(r"[^\w.()+ -]", "_", re.split(r"[/\\]", name)[-1])[-60:].strip(". ") or "upload"
        )
        upload = Upload(
            id=sha256(plain.encode() + content).hexdigest()[:32], name=plain, bytes=len(content)
        )
        with self._lock:
            if not self._file(upload.id):
                self._make_room(len(content))
                (self._folder / upload.id).mkdir(mode=0o700, parents=True, exist_ok=True)
                write_atomically(self._folder / upload.id / plain, content)
        return upload

    def check_room(self, size: int) -> None:
        with self._lock:
            self._make_room(size)

    def _make_room(self, size: int) -> None:
        """Drop what has expired, and what must go for a file of this size; or else refuse it."""
        settings, now = self._settings, time.time()
        folders = [path for path in self._folder.glob("*") if _ID.fullmatch(path.name)]
        held = sorted(
            (f.stat().st_mtime, sum(p.stat().st_size for p in f.iterdir()), f) for f in folders
        )
        total, count = size + sum(each[1] for each in held), len(held) + 1
        for used, its_size, folder in held:
            full = total > settings.stored_bytes or count > settings.stored_files
            if now - used < (_SPARED_SECONDS if full else settings.upload_hours * 3600):
                break
            shutil.rmtree(folder, ignore_errors=True)
            total, count = total - its_size, count - 1
        if total > settings.stored_bytes or count > settings.stored_files:
            raise HTTPException(
                503,
                "The server's room for uploads is full. Try again later.",
                {"Retry-After": "600"},
            )

    def _file(self, upload_id: str) -> Path | None:
        if not _ID.fullmatch(upload_id):
            return None
        found = next((self._folder / upload_id).glob("[!.]*"), None)
        if found:
            os.utime(found.parent)
        return found

    def locate(self, request: _Request) -> _Request:
        """The request with each upload's id replaced by its path."""

        def path_of(key: str, upload_id: str) -> str:
            if found := self._file(upload_id):
                return str(found)
            raise InputError(
                key,
                f"{quoted(upload_id)} is not among this server's uploads, or has expired. Upload "
                "the file. A program then names it by the id that comes back.",
            )

        return with_files(request, path_of)
