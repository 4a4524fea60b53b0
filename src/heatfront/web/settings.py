"""What a server is set up with, and the limits that it keeps."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from heatfront.base.home import home

MB = 10**6


@dataclass(frozen=True)
class Settings:
    cube: Path | None = None
    token: str | None = field(default=None, repr=False)
    uploads: Path = field(default_factory=lambda: home() / "uploads")
    body_bytes: int = 1 * MB
    upload_bytes: int = 50 * MB
    idle_seconds: float = 30
    """How long a body may pause."""
    least_bytes_per_second: float = 1000
    """How slowly a body may arrive on average, once it has had `idle_seconds`."""
    stored_bytes: int = 1000 * MB
    stored_files: int = 1000
    upload_hours: float = 7 * 24
    """How long an upload is kept after it was last used."""
    waiting_queries: int = 256
    waiting_jobs: int = 16
    """For each of the other queues."""
    second_process: bool = False
    """Whether queries that would have to wait may go to a second process."""

    @classmethod
    def from_environment(cls, cube: Path | None = None) -> Self:
        named = os.environ.get("HEATFRONT_CUBE")
        return cls(
            cube or (Path(named) if named else None), os.environ.get("HEATFRONT_API_TOKEN") or None
        )
