"""The progress bar of long jobs."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(title: str, total: int, *, show: bool) -> Iterator[Callable[[float], None]]:
    """Give a function that advances a bar on stderr, or one that does nothing."""
    if not show:
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    # In Jupyter rich would ask for widgets, or take it for a terminal and fill it with frames.
    console = Console(stderr=True, force_jupyter=False, force_terminal=sys.stderr.isatty())
    columns = (*Progress.get_default_columns()[:3], TimeElapsedColumn())
    with Progress(*columns, console=console, redirect_stdout=False) as bar:
        if not console.is_terminal:
            console.print(f"{title} ...", markup=False, highlight=False)
        task = bar.add_task(title, total=total)
        yield lambda steps: bar.advance(task, steps)
