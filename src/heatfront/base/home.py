"""Where heatfront keeps what it builds."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path


def home() -> Path:
    """`HEATFRONT_HOME`, or the user's cache folder. Everything in it can be rebuilt."""
    chosen = os.environ.get("HEATFRONT_HOME")
    return Path(chosen).expanduser() if chosen else user_cache_path("heatfront", appauthor=False)


def default_cube(grid_name: str) -> Path:
    return home() / "cubes" / grid_name


def provide_temporary_folder() -> None:
    """Where the system has none that this account can write to, libraries get one in `home`."""
    try:
        tempfile.gettempdir()
    except FileNotFoundError:
        with suppress(OSError):
            folder = home().absolute() / "tmp"
            folder.mkdir(parents=True, exist_ok=True)
            # Through the environment, so that worker processes find it too.
            os.environ["TMPDIR"] = os.fspath(folder)
