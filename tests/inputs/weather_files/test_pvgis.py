import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from heatfront.inputs.place import find_place
from heatfront.inputs.site_keys import Site
from heatfront.inputs.weather_files import pvgis
from tests.inputs.weather_files.writing import AT_ROME, pvgis_6, pvgis_json

YEAR = (200, pvgis_json())
COMMAND = (
    "optimise",
    "--latitude",
    "41.89",
    "--longitude",
    "12.5",
    "--heat",
    "5GWh",
    "--layout",
    "dh",
    "--json",
)


@pytest.fixture
def service(monkeypatch, tmp_path):
    """A stand-in on loopback that gives its `replies` in turn."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            status, body = server.replies.pop(0)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.replies = [], []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("HEATFRONT_PVGIS_URL", f"http://127.0.0.1:{server.server_port}/tmy")
        monkeypatch.setenv("HEATFRONT_HOME", str(tmp_path))
        monkeypatch.setattr(pvgis, "WAITS_SECONDS", (0, 0, 0))
        yield server
        server.shutdown()


def test_coordinates_fetch_a_year_once(cli, service):
    service.replies = [YEAR]
    first, second = cli(*COMMAND).json, cli(*COMMAND).json
    assert service.asked == ["/tmy?lat=41.890&lon=12.500&outputformat=json"]
    assert first == second
    assert (first["method"], first["site"]) == ("live", "41.89° N, 12.5° E")


def test_a_busy_service_is_tried_again(cli, service):
    service.replies = [(429, ""), (500, ""), (529, ""), YEAR]
    assert cli(*COMMAND).status == 0


def test_it_gives_up_after_a_few_tries(cli, service):
    service.replies = [(529, "")] * 9
    run = cli(*COMMAND)
    assert (run.status, len(service.asked), "529" in run.err) == (1, 4, True)


def test_a_refusal_is_passed_on(cli, service):
    service.replies = [(400, '{"message": "Location over the sea.", "status": 400}')]
    run = cli(*COMMAND)
    assert (run.status, "Location over the sea." in run.err) == (2, True)


def test_a_bad_reply_is_not_cached_and_a_damaged_cache_is_fetched_again(cli, service, tmp_path):
    service.replies = [(200, "<html>Log in</html>"), YEAR, YEAR]
    assert [cli(*COMMAND).status for _ in range(2)] == [1, 0]
    (cached,) = (tmp_path / "pvgis").iterdir()
    cached.write_text("{")
    assert (cli(*COMMAND).status, service.replies) == (0, [])


def test_with_no_network_the_nearest_bundled_site_is_named(cli, service):
    service.shutdown()
    service.server_close()
    run = cli(*COMMAND)
    assert run.status == 1
    assert "cannot be reached" in run.err
    assert '"rome" (0 km away)' in run.err


def test_an_address_of_pvgis_6_is_asked_in_its_own_words(service, monkeypatch):
    monkeypatch.setenv("HEATFRONT_PVGIS_URL", f"http://127.0.0.1:{service.server_port}/v6/tmy")
    service.replies = [(200, pvgis_6())]
    place = find_place(Site(**AT_ROME))
    assert service.asked == ["/v6/tmy?latitude=41.890&longitude=12.500"]
    assert (place.weather.no_sun, place.source[:7]) == ("", "PVGIS 6")
