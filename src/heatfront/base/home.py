"""Where heatfront keeps what it builds."""

import os
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

from heatfront.base.errors import ServiceError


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
        folder = home().absolute() / "tmp"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            raise ServiceError(
                "There is no folder for temporary files. Set HEATFRONT_HOME or TMPDIR to one that "
                "this account can write to."
            ) from None
        # Through the environment, so that worker processes find it too.
        os.environ["TMPDIR"] = os.fspath(folder)
