import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import heatfront
from benchmarks.server import running_server
from tests.cases import scenario
from tests.web.browsing import hold_searches, link

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def rome_cube(home):
    heatfront.optimise(scenario(), progress=False)
    return home / "cubes" / "standard"


@pytest.fixture(scope="session")
def server(rome_cube):
    """The address of a real server. It has Rome's cube, and searches other sites live."""
    with running_server("--cube", str(rome_cube)) as (address, _):
        yield address


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        found = [shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome")]
        paths = [
            path
            for path in (*found, playwright.chromium.executable_path)
            if path and Path(path).exists()
        ]
        if not paths:
            stop = pytest.fail if os.environ.get("HEATFRONT_REQUIRE_BROWSER") else pytest.skip
            stop(
                "No browser for the page's tests. Install chromium, or run `playwright install "
                "chromium`."
            )
        yield playwright.chromium.launch(executable_path=paths[0])


@pytest.fixture
def page(browser):
    """Fails its test on any script error, and on any request to another host."""
    faults = []

    def note(message):
        # The browser itself logs each refusal. A test that expects one says so.
        refused = any(f"status of {status}" in message.text for status in page.expected_refusals)
        if message.type == "error" and not refused:
            faults.append(message.text)

    with browser.new_context(viewport={"width": 1400, "height": 900}) as context:
        page = context.new_page()
        page.expected_refusals = []
        page.on("console", note)
        page.on("pageerror", faults.append)
        page.on("request", lambda r: "://127.0.0.1:" in r.url or faults.append(r.url))
        yield page
    assert faults == []


@pytest.fixture
def form(page, server):
    """Rome's inputs alone, for tests of fields. No search is run and no chart is drawn."""
    hold_searches(page)
    page.goto(link(server, start="project?"))
    expect(page.get_by_label("Discount rate")).to_have_value("7")
    return page
