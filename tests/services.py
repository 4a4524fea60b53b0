"""A stand-in for Energy-Charts on loopback, and replies for it to give."""

import json
import threading
from contextlib import contextmanager, suppress
from datetime import datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np

from heatfront.inputs import fetching

OPEN_LICENCE = "CC BY 4.0 (creativecommons.org/licenses/by/4.0) from Bundesnetzagentur | SMARD.de"
DROP = (None, "")
"""Closes the connection without a word."""


@contextmanager
def stand_in(monkeypatch, home):
    """Gives its `replies` in turn: status, body and perhaps headers. Waits are only noted."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            status, body, *headers = server.replies.pop(0)
            if status is None:
                return
            self.send_response(status)
            for name, value in dict(*headers).items():
                self.send_header(name, value)
            self.end_headers()
            with suppress(ConnectionError):
                self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.replies, server.waits = [], [], []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("HEATFRONT_ENERGY_CHARTS_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("HEATFRONT_HOME", str(home))
        clock = SimpleNamespace(sleep=server.waits.append, time=lambda: 0.0)
        monkeypatch.setattr(fetching, "time", clock)
        yield server
        server.shutdown()


def unix(moment):
    """Of a time in Central European standard time."""
    return int(datetime.fromisoformat(f"{moment}+01:00").timestamp())


def steps(year, minutes=60):
    """The year and a day at each end, as the client asks for them."""
    return np.arange(unix(f"{year - 1}-12-31T00:00"), unix(f"{year + 1}-01-02T00:00"), minutes * 60)


def hour_of_year(seconds, year):
    return (seconds - unix(f"{year}-01-01T00:00")) // 3600


def _listed(seconds, values):
    return [None if np.isnan(v) else v for v in np.resize(values, len(seconds)).tolist()]


def price_reply(seconds, prices, **changes):
    """The prices repeat as far as they must, and NaN is null."""
    content = {
        "license_info": OPEN_LICENCE,
        "unix_seconds": seconds.tolist(),
        "price": _listed(seconds, prices),
        "unit": "EUR / MWh",
        "deprecated": False,
    }
    return 200, json.dumps(content | changes)


def power_reply(seconds, series):
    types = [{"name": name, "data": _listed(seconds, mw)} for name, mw in series.items()]
    return 200, json.dumps(
        {"unix_seconds": seconds.tolist(), "production_types": types, "deprecated": False}
    )
