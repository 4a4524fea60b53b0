"""Follow the tutorial in a browser, and take its pictures.

Run it from the repository's root. It needs Chromium, and `pdftoppm` from Poppler for the report.
The functions below are the tutorial's steps, so change the two together.
"""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PICTURES = ROOT / "docs" / "pictures"
WIDTH = 1200
PATIENCE_MS = 240_000


def keep(png: bytes, name: str) -> None:
    """With a palette, which makes the file about a third of the size."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    small = picture.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    small.save(PICTURES / f"{name}.png", optimize=True)


def settle(page: Page) -> None:
    """Wait until no request has been under way for a few seconds."""
    quiet = 0
    while quiet < 6:
        page.wait_for_timeout(500)
        quiet = 0 if page.under_way else quiet + 1


def window(page: Page, name: str, height: int) -> None:
    page.set_viewport_size({"width": WIDTH, "height": height})
    page.evaluate("document.activeElement.blur(); window.scrollTo(0, 0)")
    settle(page)
    keep(page.screenshot(), name)


def part(page: Page, element: Locator, name: str, most_height: int = 964) -> None:
    page.set_viewport_size({"width": WIDTH, "height": 1400})
    settle(page)
    element.evaluate("element => element.scrollIntoView({block: 'start'})")
    page.mouse.wheel(0, -150)
    page.wait_for_timeout(500)
    box = element.bounding_box()
    keep(page.screenshot(clip=box | {"height": min(box["height"], most_height)}), name)


def click(page: Page, button: str) -> None:
    page.get_by_role("button", name=button, exact=True).first.click()


def fill(page: Page, label: str, text: str) -> None:
    page.get_by_role("textbox", name=label).first.fill(text)


def fold_warnings(page: Page) -> None:
    settle(page)
    page.locator("details[open] > summary:visible").get_by_text("to know").first.click()


def place_and_demand(page: Page) -> None:
    page.get_by_label("City", exact=True).select_option("vienna")
    click(page, "Metered file")
    page.get_by_label("A heat load file").set_input_files(ROOT / "examples/data/meter.csv")
    fill(page, "Supply temperature", "85")
    fill(page, "Return temperature", "50")
    fill(page, "Cold demand", "")
    window(page, "demand", 1350)


def todays_plant(page: Page) -> None:
    click(page, "Next: Today's plant")
    page.get_by_label("Kind of the unit that stands").select_option("gas_boiler")
    click(page, "Add unit")
    fill(page, "Heat output", "12000")
    fill(page, "Length of the trench", "10000")
    fill(page, "Buildings connected", "500")
    window(page, "today", 668)


def prices_and_limits(page: Page) -> None:
    click(page, "Next: Prices and limits")
    fill(page, "Biomass price", "35")
    fill(page, "Most biomass", "12000")
    fill(page, "Most collector area", "10000")
    fold_warnings(page)
    window(page, "front", 938)


def options(page: Page) -> None:
    click(page, "Next: Options")
    expect(page.get_by_text("These plants are from the exact search")).to_be_visible()
    part(page, page.locator("#plant"), "plant")
    click(page, "Enter a plant")
    plant = "[name='plants.0.{}']"
    page.locator(plant.format("name")).fill("Wood only")
    page.get_by_label("A unit to add to this plant").last.select_option(label="Biomass boiler")
    page.get_by_role("button", name="Add", exact=True).last.click()
    page.locator(plant.format("biomass_boiler_kw")).fill("2000")
    part(page, page.locator("#own"), "compared")


def plan(page: Page) -> None:
    click(page, "Next: Plan")
    fill(page, "Years in which to build", "2027 2030 2035 2040 2045")
    page.get_by_label("Law to keep to").select_option("eed")
    page.get_by_label("A number that changes").select_option(label="CO2 price")
    click(page, "Add trend")
    page.keyboard.type("150")
    window(page, "plan", 940)


def report(page: Page, folder: Path) -> None:
    click(page, "Next: Report")
    fill(page, "Project name", "Tutorial town")
    settle(page)
    with page.expect_download() as download:
        click(page, "PDF report")
    download.value.save_as(folder / "report.pdf")
    first_page = ["pdftoppm", "-png", "-r", "105", "-singlefile", folder / "report.pdf"]
    keep(subprocess.run(first_page, check=True, capture_output=True).stdout, "report")


def opened(browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": WIDTH, "height": 1000})
    page.set_default_timeout(PATIENCE_MS)
    page.under_way = set()
    page.on("request", lambda request: page.under_way.add(request))
    for ending in ("requestfinished", "requestfailed"):
        page.on(ending, lambda request: page.under_way.discard(request))
    page.goto(address)
    return page


def main() -> None:
    sys.path.insert(0, str(ROOT))
    from benchmarks.server import running_server

    PICTURES.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        os.environ.setdefault("HEATFRONT_HOME", folder)
        with running_server() as (address, _):
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = opened(browser, address)
            for step in (place_and_demand, todays_plant, prices_and_limits, options, plan):
                step(page)
            report(page, Path(folder))


if __name__ == "__main__":
    main()
