"""Where heatfront keeps what it builds."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def home() -> Path:
    """`HEATFRONT_HOME`, or the user's cache folder. Everything in it can be rebuilt."""
    chosen = os.environ.get("HEATFRONT_HOME")
    return Path(chosen).expanduser() if chosen else user_cache_path("heatfront", appauthor=False)


def default_cube(grid_name: str) -> Path:
    return home() / "cubes" / grid_name
