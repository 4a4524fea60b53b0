"""What the tests of all pages share."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode

from playwright.sync_api import expect

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10_000}, "cold": {"annual_mwh": 1000}}
MARKUP = '=1+1 <img src=x onerror="alert(1)"> #panic("x") *bold*'
# The first exact search of a server compiles its kernel.
SLOW = {"timeout": 240_000}


def link(server, keys=ROME, start="project?step=options&"):
    """The project on these keys. Rome's name no catalogue, so the server's cube has them."""
    return f"{server}/#{start}keys={urlsafe_b64encode(json.dumps(keys).encode()).decode()}"


def keys_of(page):
    """Those that the page's address holds."""
    address = page.evaluate("location.hash")
    return json.loads(urlsafe_b64decode(address.partition("keys=")[2].split("&")[0] + "=="))


def hold_searches(page):
    """Until `release_searches`, the server is asked for no front: half-made inputs need none."""
    page.route("**/page/first-front", lambda _: None)


def release_searches(page):
    page.unroute("**/page/first-front")


def step(page, title):
    steps = page.get_by_role("navigation", name="Steps")
    steps.get_by_role("button", name=title, exact=True).click()


def field(page, key):
    return page.locator(f"[name='{key}']:visible")


def unfold(page, *titles):
    for title in titles:
        page.locator("summary:visible").get_by_text(title, exact=True).click()


def untick(page, *labels):
    for label in labels:
        page.get_by_role("checkbox", name=label, exact=True).uncheck()


def shows(page, plant, role="cheapest"):
    card = page.locator(f"[data-role={role}]")
    expect(card).to_contain_text(f"{plant.lcoe_eur_per_mwh:.1f} €/MWh{plant.co2_kg_per_mwh:.1f} kg")


def check_fits(page):
    """Charts follow a new width a moment later, so this waits."""
    width = page.viewport_size["width"]
    page.wait_for_function(f"() => document.documentElement.scrollWidth <= {width}")


def save(page, button, folder, report=None):
    """With `report`, the button of that card in the project's last step."""
    within = page.get_by_role("group", name=report, exact=True) if report else page
    with page.expect_download(**SLOW) as download:
        within.get_by_role("button", name=button, exact=True).click(**SLOW)
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path
