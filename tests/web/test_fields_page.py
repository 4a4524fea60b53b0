"""Typing numbers and trends, and reading messages."""

import pytest
from playwright.sync_api import expect

from tests.web.browsing import field, keys_of, step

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


def test_either_decimal_mark_is_read_and_nothing_is_guessed(form):
    step(form, "Prices and limits")
    price = form.get_by_label("Gas price")
    expect(price).not_to_have_value("")
    price.select_text()
    price.press_sequentially("55,5")
    step(form, "Place and demand")
    field(form, "heat.annual_mwh").fill("25,000")
    expect(form.get_by_text("Write 25000 or 25.")).to_be_visible()
    expect(price).to_have_value("55.5")
    assert keys_of(form)["carriers"]["gas"]["price_eur_per_mwh"] == 55.5

    read, written = form.evaluate(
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


@pytest.fixture
def blank(page, server):
    """A document of the server's, from which a module can be imported without starting the page."""
    page.route("**/blank", lambda route: route.fulfill(content_type="text/html", body="<body>"))
    page.goto(f"{server}/blank")
    return page


def test_every_warning_is_shown_however_many_there_are(blank):
    blank.evaluate(
        """async () => {
          const { warnings } = await import("./static/js/summary.js");
          const box = warnings([..."abcde"], { worded: (text) => text });
          document.body.append(Object.assign(box, { id: "many" }));
        }"""
    )
    expect(blank.locator("#many li:visible")).to_have_count(5)


def test_no_message_gives_a_flag_or_a_command(blank):
    messages = {
        "Set year under [site] (for a search, --weather-year).": "Set year under [site].",
        "No cube is given. Add --cube, or cube= in Python.": "No cube is given.",
        "It is unknown. `heatfront locations` lists them; or give a file.": (
            "It is unknown. Or give a file."
        ),
        "On 01-01 (a day); or -5.": "On 01-01 (a day); or -5.",
    }
    shown = blank.evaluate(
        """async (texts) => {
          const { Refused } = await import("./static/js/api.js");
          return texts.map((msg) => new Refused([{ field: "", msg }]).message);
        }""",
        list(messages),
    )
    assert shown == list(messages.values())


def test_a_trend_takes_its_number_s_unit_and_its_fault_is_shown_at_it(form):
    form.expected_refusals.append(422)
    form.route("**/page/plan", lambda _: None)
    step(form, "Plan")
    form.get_by_label("Years in which to build").fill("2030 2040")
    form.get_by_label("A number that changes").select_option("heat.loss_share")
    form.get_by_role("button", name="Add trend").click()
    first, last = (form.get_by_role("textbox", name=year) for year in ("2030", "2040"))
    last.fill("12,5")
    first.fill("")
    assert keys_of(form)["pathway"]["trends"] == {"heat.loss_share": {"2040": 0.125}}
    last.fill("")
    assert keys_of(form)["pathway"] == {"years": [2030, 2040]}
    form.get_by_role("button", name="Remove Heat: network losses").click()
    expect(last).to_have_count(0)

    form.get_by_label("A number that changes").select_option("technologies.gas_boiler.efficiency")
    form.get_by_role("button", name="Add trend").click()
    form.unroute("**/page/plan")
    last.fill("0")
    expect(form.locator(".own .problem:visible")).to_contain_text("In 2040")
