import json
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

import httpx
import pytest
from fastapi.testclient import TestClient

import heatfront
from heatfront.cli.serving import exposure_warnings
from heatfront.cube import builder
from heatfront.planning import question
from heatfront.search.methods import search
from heatfront.web.app import create_app
from heatfront.web.settings import Settings
from tests.cases import ROOT

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10_000}, "cold": {"annual_mwh": 1000}}
LIVE = ROME | {"search": {"method": "live", "grid": "classic"}}
METER = (ROOT / "examples" / "data" / "meter.csv").read_bytes()
OPENAPI = create_app(Settings()).openapi()
EXAMPLES = [
    pytest.param(path, example["value"], id=f"{path} {name}")
    for path, operations in OPENAPI["paths"].items()
    for media in operations.get("post", {}).get("requestBody", {}).get("content", {}).values()
    for name, example in media.get("examples", {}).items()
]


@pytest.fixture
def api(server):
    with httpx.Client(base_url=server, timeout=120) as client:
        yield client


def app(tmp_path, **settings):
    return TestClient(create_app(Settings(uploads=tmp_path / "uploads", **settings)))


def fields(reply, status=422):
    assert reply.status_code == status, reply.text
    return [fault["field"] for fault in reply.json()["detail"]]


def test_the_committed_description_is_current():
    committed = json.loads((ROOT / "api" / "openapi.json").read_text(encoding="utf-8"))
    assert committed == OPENAPI, "Run `make promises`."


@pytest.mark.parametrize(("path", "body"), EXAMPLES)
def test_every_example_of_the_manual_works(api, path, body):
    assert api.post(path, json=body).status_code == 200


def test_api_and_python_give_the_same_numbers(api):
    keys = ROME | {"plants": [{"gas_boiler_kw": 4500, "compression_chiller_kw": 700}]}
    for route in ("optimise", "evaluate", "sensitivity"):
        expected = getattr(heatfront, route)(heatfront.Scenario(**keys)).model_dump(mode="json")
        assert api.post(f"/v1/{route}", json=keys).json() == expected


def test_the_example_clients_run(server, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout

    assert "knee" in run(
        sys.executable, "api/client.py", server, "examples/data/meter.csv", tmp_path / "r.pdf"
    )
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")
    assert json.loads(run("bash", "api/client.sh", server))["method"] == "cube"


def test_faults_name_their_fields(api):
    wrong = {"site": {"location": "rom"}, "heat": {"annual_mwh": -1}, "serach": {}}
    assert fields(api.post("/v1/optimise", json=wrong)) == [
        "site.location",
        "heat.annual_mwh",
        "serach",
    ]
    assert fields(api.post("/v1/optimise", json=ROME | {"search": {"layout": "dh"}})) == [
        "search.layout"
    ]
    assert fields(api.post("/v1/reports?format=doc", json=ROME)) == ["format"]
    assert fields(api.post("/v1/reports?plant=9999", json=ROME)) == ["plant"]
    json_type = {"Content-Type": "application/json"}
    for text in (b"{", b"[]", b'{"name": "\\ud800", "heat": {"annual_mwh": NaN}}'):
        assert api.post("/v1/optimise", content=text, headers=json_type).status_code == 422


@pytest.mark.parametrize(
    ("key", "section"),
    [
        ("heat.file", lambda path: {"heat": {"file": path}}),
        ("site.weather_file", lambda path: {"site": {"weather_file": path}}),
        ("site.weather_file", lambda path: {"site": {"location": "rome", "weather_file": path}}),
        ("waste_heat.file", lambda path: {"waste_heat": {"file": path}}),
        (
            "carriers.electricity.hourly_co2.file",
            lambda path: {"carriers": {"electricity": {"hourly_co2": {"file": path}}}},
        ),
    ],
)
@pytest.mark.parametrize(
    "route", ["/v1/optimise", "/v1/evaluate", "/v1/sensitivity", "/v1/reports"]
)
def test_a_path_is_never_read(api, route, key, section):
    for path in (str(ROOT / "examples" / "data" / "meter.csv"), "../" + "0" * 29):
        assert fields(api.post(route, json=ROME | section(path))) == [key]


def test_every_file_key_is_one_that_the_server_looks_up():
    for schema in OPENAPI["components"]["schemas"].values():
        for name, facts in schema.get("properties", {}).items():
            if '"maxLength": 4096' in json.dumps(facts):
                assert name == "file" or name.endswith("_file")


def test_an_upload_keeps_a_harmless_name_and_is_used_by_its_id(api, home):
    upload = api.post("/v1/uploads", files={"file": ("../../<b>load.csv", METER)}).json()
    assert upload["name"] == "_b_load.csv"
    reply = api.post("/v1/optimise", json=LIVE | {"heat": {"file": upload["id"]}})
    assert reply.json()["heat_demand_mwh"] == pytest.approx(24_000, rel=0.01)
    assert str(home) not in reply.text


def test_bodies_and_uploads_past_their_limits_are_refused(tmp_path):
    client = app(tmp_path, upload_bytes=1000, stored_bytes=1500)
    assert client.post("/v1/optimise", content=b" " * 1_000_001).status_code == 413
    assert client.post("/v1/optimise", content=iter([b" " * 600_000] * 2)).status_code == 413
    assert client.post("/v1/uploads", content=b"1" * 1001).status_code == 413
    first = client.post("/v1/uploads", content=b"1" * 900).json()["id"]
    full = client.post("/v1/uploads", content=b"2" * 900)
    assert (full.status_code, full.headers["Retry-After"]) == (503, "600")
    os.utime(tmp_path / "uploads" / first, (0, 0))
    second = client.post("/v1/uploads", content=b"2" * 900).json()["id"]
    assert [path.name for path in (tmp_path / "uploads").iterdir()] == [second]


def test_the_token_guards_the_api_but_not_the_page_or_the_health_check(tmp_path):
    client = app(tmp_path, token="secret")
    for header in ({}, {"Authorization": "Bearer secre"}, {"Authorization": "Basic secret"}):
        assert client.get("/v1/locations", headers=header).status_code == 401
        assert client.post("/page/plant", headers=header).status_code == 401
    assert (
        client.get("/v1/locations", headers={"Authorization": "Bearer secret"}).status_code == 200
    )
    assert [client.get(path).status_code for path in ("/", "/healthz")] == [200, 200]


def test_listening_beyond_loopback_without_a_token_warns():
    assert "HEATFRONT_API_TOKEN" in exposure_warnings("0.0.0.0", None)[0]
    assert exposure_warnings("0.0.0.0", "secret") == exposure_warnings("::1", None) == []


def test_live_searches_wait_in_a_bounded_queue_while_queries_are_answered(
    tmp_path, rome_cube, monkeypatch
):
    go_on = threading.Event()

    def held(case, *cube, **options):
        if case.scenario.search.method == "live":
            assert go_on.wait(60)
        return search(case, *cube, **options)

    monkeypatch.setattr(question, "search", held)
    with app(tmp_path, cube=rome_cube, waiting_jobs=1) as client, ThreadPoolExecutor(3) as pool:
        searches = [pool.submit(client.post, "/v1/optimise", json=LIVE) for _ in range(3)]
        refused = next(as_completed(searches)).result()
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "5")
        assert client.post("/v1/optimise", json=ROME).json()["method"] == "cube"
        go_on.set()
        assert sorted(search.result().status_code for search in searches) == [200, 200, 503]


def test_two_first_requests_build_a_site_once_and_the_page_need_not_wait(tmp_path, monkeypatch):
    monkeypatch.setenv("HEATFRONT_HOME", str(tmp_path))
    monkeypatch.setattr("heatfront.web.app._warm_up", lambda: None)
    builds, real = [], builder.build
    monkeypatch.setattr(builder, "build", lambda *a, **k: builds.append(k["only"]) or real(*a, **k))
    body = ROME | {"site": {"location": "stockholm"}, "search": {"grid": "classic"}}
    with app(tmp_path) as client, ThreadPoolExecutor(2) as pool:
        at_once = client.post("/v1/optimise", json=body, headers={"Prefer": "wait=0"})
        assert (at_once.json()["method"], at_once.headers["Preference-Applied"]) == (
            "live",
            "wait=0",
        )
        replies = list(pool.map(lambda _: client.post("/v1/optimise", json=body).json(), range(2)))
    assert [reply["method"] for reply in replies] == ["cube", "cube"]
    assert builds == [["stockholm"]]


def test_a_misspelt_parameter_is_refused(server):
    reply = httpx.get(f"{server}/v1/defaults?locaton=oslo")
    assert (reply.status_code, reply.json()["detail"][0]["field"]) == (422, "locaton")


def test_a_file_opens_in_the_tool_that_it_is_right_for_or_is_faulted_by_the_one_in_use(server):
    text = 'site.location = "rome"\nheat.annual_mwh = 1000\n'
    assert httpx.post(f"{server}/page/read/carnot", content=text).json()["kind"] == "optimise"
    reply = httpx.post(f"{server}/page/read/optimise", content=text + "discount_rate = 0.05")
    assert "It belongs under [economics]" in reply.json()["detail"][0]["msg"]


def test_a_query_resolves_its_scenario_once(tmp_path, rome_cube, monkeypatch):
    monkeypatch.setattr("heatfront.web.app._warm_up", lambda: None)
    calls, real = [], question.resolve
    monkeypatch.setattr(question, "resolve", lambda asked: calls.append(asked) or real(asked))
    with app(tmp_path, cube=rome_cube) as client:
        assert client.post("/v1/optimise", json=ROME).json()["method"] == "cube"
    assert len(calls) == 1


def test_a_preview_lists_the_keys_that_its_messages_offer(server):
    table = "north kW;south kW\n" + "".join(f"{100 + h % 24};{200 + h % 7}\n" for h in range(8760))
    keys = {"file": httpx.post(f"{server}/v1/uploads", content=table).json()["id"]}
    assert httpx.post(f"{server}/page/preview/heat", json=keys).json()["offered"] == ["column"]
    assert (
        httpx.post(f"{server}/page/preview/heat", json=keys | {"column": 1}).json()["offered"] == []
    )
