"""`serve`."""

import ipaddress
import os
import socket
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from heatfront.base.errors import InputError
from heatfront.cli.flags import text_flag
from heatfront.cli.output import warn


def serve(
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Where to listen.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65_535, metavar="N", help="0 takes a free one.")
    ] = 8000,
    cube: Annotated[
        Path | None, text_flag("--cube", "DIR", "Read this cube, and build nothing.")
    ] = None,
) -> None:
    """Serve the web page and the HTTP API."""
    import uvicorn

    from heatfront.base.threads import thread_count
    from heatfront.web.app import create_app
    from heatfront.web.settings import Settings

    settings = replace(Settings.from_environment(cube), second_process=thread_count() > 1)
    app = create_app(settings)
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=512
        )
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown address"
        raise InputError(
            "--port", f"cannot listen on {host}:{port} ({reason}). Choose another --port or --host."
        ) from None
    address, port = listener.getsockname()[:2]
    warn(exposure_warnings(address, settings.token))
    shown = f"[{address}]" if ":" in address else address
    print(
        f"heatfront is at http://{shown}:{port}/ (the API's manual is at /docs). Ctrl+C stops it.",
        file=sys.stderr,
    )
    config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=5)
    with listener:
        uvicorn.Server(config).run(sockets=[listener])


def exposure_warnings(address: str, token: str | None) -> list[str]:
    if token or ipaddress.ip_address(address).is_loopback:
        return []
    return [
        f"{address} can be reached from other machines, and no token is set, so anyone who reaches "
        "it can use it. Set HEATFRONT_API_TOKEN."
    ]
