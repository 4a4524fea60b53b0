"""Typing numbers, and seeing warnings."""

import json
from base64 import urlsafe_b64decode

from playwright.sync_api import expect

from tests.web.browsing import link

TWO_WAYS, NO_NUMBER = "two ways", "not a number"
TYPED = [
    ("55,5", None, 55.5),
    ("55.5", None, 55.5),
    ("55,", None, 55),
    ("−0,125", None, -0.125),
    ("1234,567", None, 1234.567),
    ("1e3", None, 1000),
    ("25 000", None, 25_000),
    ("1.234,5", None, 1234.5),
    ("1,234.5", None, 1234.5),
    ("1.000.000", None, 1e6),
    ("41,893", 90, 41.893),
    ("25,000", None, TWO_WAYS),
    ("25.000", None, TWO_WAYS),
    ("5,5,5", None, NO_NUMBER),
    ("55 5", None, NO_NUMBER),
    ("1.234.5", None, NO_NUMBER),
    ("0x10", None, NO_NUMBER),
    ("1e999", None, NO_NUMBER),
]


def keys_in(address):
    return json.loads(urlsafe_b64decode(address.partition("keys=")[2].split("&")[0] + "=="))


def test_either_decimal_mark_is_read_and_nothing_is_guessed(page, server):
    page.goto(link(server))
    price = page.get_by_label("Gas price")
    expect(price).not_to_have_value("")
    price.select_text()
    price.press_sequentially("55,5")
    page.get_by_label("Heat demand", exact=True).and_(page.locator("input")).fill("25,000")
    expect(page.get_by_text("Write 25000 or 25.")).to_be_visible()
    expect(price).to_have_value("55.5")
    assert keys_in(page.url)["carriers"]["gas"]["price_eur_per_mwh"] == 55.5

    read, written = page.evaluate(
        """async (typed) => {
          const { readNumber, writeNumber } = await import("./static/js/numbers.js");
          const read = typed.map(([text, most]) => readNumber(text, most ?? undefined));
          return [read, [1.125, 0.125, 1125].map((value) => readNumber(writeNumber(value)).value)];
        }""",
        TYPED,
    )
    assert written == [1.125, 0.125, 1125]
    for (text, _, right), found in zip(TYPED, read, strict=True):
        assert right in found["fault"] if isinstance(right, str) else found == {"value": right}, (
            text
        )


def test_every_warning_is_shown_however_many_there_are(page, server):
    page.goto(link(server))
    page.evaluate(
        """async () => {
          const { warnings } = await import("./static/js/summary.js");
          const box = warnings([..."abcde"], { worded: (text) => text });
          document.body.append(Object.assign(box, { id: "many" }));
        }"""
    )
    expect(page.locator("#many li:visible")).to_have_count(5)
