"""Bodies that stall, trickle or cannot be parsed."""

import asyncio

import httpx
import pytest
from fastapi.testclient import TestClient

from heatfront.web.app import create_app
from heatfront.web.settings import MB, Settings
from tests.cases import ROOT

JSON = {"Content-Type": "application/json"}
FORM = {"Content-Type": "multipart/form-data; boundary=b"}


@pytest.fixture
def talk(tmp_path):
    """Runs a conversation with a server of these settings."""

    def run(conversation, **settings):
        async def talked():
            app = create_app(Settings(uploads=tmp_path / "uploads", **settings))
            transport = httpx.ASGITransport(app)
            async with (
                asyncio.timeout(60),
                httpx.AsyncClient(transport=transport, base_url="http://here") as client,
            ):
                return await conversation(client)

        return asyncio.run(talked())

    return run


async def pausing(first, until, paused=None):
    yield first
    if paused is not None:
        await paused.wait()
    await until.wait()
    yield b"."


async def in_parts(part, count, seconds):
    for _ in range(count):
        await asyncio.sleep(seconds)
        yield part


def test_any_body_that_stalls_times_out(talk):
    routes = [
        ("/v1/uploads", {}),
        ("/v1/uploads", FORM),
        ("/v1/optimise", JSON),
        ("/v1/reports", JSON),
        ("/page/read/optimise", {}),
    ]

    async def stall(client):
        never = asyncio.Event()
        return await asyncio.gather(
            *(client.post(path, content=pausing(b"--b", never), headers=h) for path, h in routes)
        )

    for reply in talk(stall, idle_seconds=0.1):
        assert (reply.status_code, reply.headers["Connection"]) == (408, "close")
        assert "stalled after 3 bytes" in reply.json()["detail"][0]["msg"]


def test_a_trickle_times_out_and_a_slow_steady_body_does_not(talk):
    async def send(client):
        bodies = in_parts(b"1", 1000, 0.05), in_parts(b"1" * 10_000, 20, 0.05)
        return await asyncio.gather(*(client.post("/v1/uploads", content=b) for b in bodies))

    assert [reply.status_code for reply in talk(send, idle_seconds=0.5)] == [408, 200]


def test_stalled_uploads_hold_up_no_other(talk):
    async def send(client):
        go_on, all_paused = asyncio.Event(), asyncio.Barrier(7)
        stalled = [
            asyncio.create_task(
                client.post("/v1/uploads", content=pausing(b"1", go_on, all_paused))
            )
            for _ in range(6)
        ]
        await all_paused.wait()
        other = await client.post("/v1/uploads", files={"file": ("a.csv", b"12\n" * MB)})
        assert not any(task.done() for task in stalled)
        go_on.set()
        return other, *await asyncio.gather(*stalled)

    assert [reply.json()["bytes"] for reply in talk(send)] == [3 * MB, *[2] * 6]


def test_what_is_arriving_is_bounded_and_its_room_is_given_back(talk):
    async def send(client):
        flood = await client.post("/v1/uploads", content=in_parts(b"1" * MB, 3, 0))
        return flood, await client.post("/v1/uploads", content=b"1" * MB)

    assert [reply.status_code for reply in talk(send, stored_bytes=MB)] == [503, 200]


@pytest.fixture(scope="module")
def client():
    return TestClient(create_app(Settings()))


@pytest.mark.parametrize("route", ["/v1/optimise", "/v1/reports"])
@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b'{\n  "name": "a"\n  "heat": {}}', 422, "line 3, column 3: expecting ',' delimiter."),
        ('{"name": "Łódź'.encode(), 422, "line 1, column 10: unterminated string."),
        (b"[]", 422, "must be a JSON object"),
        ('{"name": "Malmö"}'.encode("latin-1"), 400, "not UTF-8 text at byte 15"),
        pytest.param(b"[" * 500_000, 400, "nested too deeply", id="deep"),
    ],
)
def test_a_body_that_cannot_be_parsed_is_told_where(client, route, body, status, words):
    reply = client.post(route, content=body, headers=JSON)
    assert reply.status_code == status
    assert words in reply.json()["detail"][0]["msg"]


def test_the_manual_lists_the_statuses_that_the_server_describes(client):
    lines = (ROOT / "docs" / "serving.md").read_text(encoding="utf-8").splitlines()
    manual = {line[2:5]: line for line in lines if line[:2] == "| " and line[2:5].isdecimal()}
    described = client.app.openapi()["paths"]["/v1/optimise"]["post"]["responses"]
    assert {"200", *manual} == set(described)
    assert [status for status, line in manual.items() if "malformed JSON" in line] == ["422"]
