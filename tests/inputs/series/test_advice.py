"""Every refusal that offers a key is followed, as a user would, until the file is read."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from pytest import approx  # noqa: PT013

from heatfront import InputError
from heatfront.base.errors import offered_keys
from heatfront.inputs.series import keys as keys_module
from heatfront.inputs.series.keys import SeriesKeys
from tests.inputs.series.made import MW, PRICES, TIMES, lines, switched

TWO_YEARS = pd.date_range("2022", periods=17520, freq="h")
LONG = "Heat delivered to the network of the town, as metered at the plant's fence, line"
# How to take a value for each key out of the message's own words.
FROM_THE_MESSAGE = {
    "column": r'(?:numbers|one of|columns): (?:"[^"]+" \(number (\d+)\)|"([^"]+)")',
    "year": r"(?:years|one of): (\d{4})",
    "unit": r"(?:one of|Use|is not in) ([^ ,]+)",
    "sheet": r'data: "([^"]+)"',
    "decimal": r'Set decimal = "(.)"',
    "negatives": r'negatives = "(\w+)"',
    "jumps": r'jumps = "(\w+)"',
}
PLAIN = {"scale": 0.5, "cumulative": True, "day_first": True, "time_columns": None}


def advised(message, key, given):
    if key in PLAIN:
        return PLAIN[key]
    if key == "where":
        if found := re.search(r'where = \{ "([^"]+)"|under "([^"]+)"', message):
            value = re.search(r'(?:one of|units): "([^"]*)"', message)[1]
            return given.get("where", {}) | {found[1] or found[2]: value}
        return None
    if "cannot be below" in message:
        return "°C"
    found = re.search(FROM_THE_MESSAGE[key], message)
    value = found and next(filter(None, found.groups()))
    return int(value) if key == "year" else value


def long_format():
    parts = enumerate(product(("north", "south"), ("heat", "cold")), start=1)
    rows = (row for n, names in parts for row in lines("", TIMES, *names, (MW * n).round(2)))
    return ["time;area;what;MW", *rows]


def two_units():
    return ["time;heat;unit", *lines("", TIMES, MW, "MW"), *lines("", TIMES, MW * 1000, "kW")]


def plain(header="time;MW", values=MW):
    return lambda: lines(header, TIMES, values)


CASES = {
    "several columns": (lambda: lines("time;a MW;b MW", TIMES, MW, PRICES), {}, "column"),
    "twin columns": (lambda: lines("time;MW;MW", TIMES, MW, PRICES), {}, "column"),
    "twin by name": (lambda: lines("time;MW;MW", TIMES, MW, PRICES), {"column": "MW"}, "column"),
    "long names": (lambda: lines(f"t;{LONG} 1 MW;{LONG} 2 MW", TIMES, MW, PRICES), {}, "column"),
    "no such column": (plain(), {"column": "steam"}, "column"),
    "several years": (lambda: lines("time;MW", TWO_YEARS, np.tile(MW, 2)), {}, "year"),
    "no such year": (plain(), {"year": 2001}, "year"),
    "no unit": (plain("time;heat"), {}, "unit"),
    "wrong unit": (plain(), {"unit": "horses"}, "unit"),
    "another measure": (plain("time;m3"), {}, "unit"),
    "multiplier": (plain("time;1000 kWh"), {}, "scale"),
    "other money": (plain("time;DKK/MWh", PRICES), {"kind": "price"}, "scale"),
    "money alone": (plain("time;DKK", (PRICES / 100).round(4)), {"kind": "price"}, "scale"),
    "no temperature": (plain("time;kW"), {"kind": "temperature"}, "unit"),
    "no scale": (plain("time;°C"), {"kind": "temperature", "unit": "R"}, "unit"),
    "not kelvin": (plain("time;T [K]"), {"kind": "temperature"}, "unit"),
    "running total": (plain("time;MWh", MW.cumsum().round(2)), {}, "cumulative"),
    "negative": (plain(values=switched(MW, -1, 5, 6)), {}, "negatives"),
    "jump": (plain(values=switched(MW, 1000, 5000)), {}, "jumps"),
    "either mark": (plain(values=[f"{v:.3f}" for v in MW]), {}, "decimal"),
    "no times, either mark": (
        lambda: lines("MW;°C", [f"{v:.3f}" for v in MW], np.arange(8760) % 17),
        {},
        "decimal",
    ),
    "other mark": (plain(), {"decimal": ","}, "decimal"),
    "several series": (long_format, {}, "where"),
    "no such rows": (long_format, {"where": {"area": "east"}}, "where"),
    "no such heading": (plain(), {"where": {"area": "east"}}, "where"),
    "several units": (two_units, {}, "where"),
    "no date": (plain(), {"time_columns": {"date": "day"}}, "time_columns"),
    "no month": (plain(), {"time_columns": {"month": "time"}}, "time_columns"),
    "no times": (plain(), {"time_columns": {"hour": "MW"}}, "time_columns"),
    "other order": (
        lambda: lines("time;MW", TIMES.strftime("%d/%m/%Y %H:%M"), MW),
        {"day_first": False},
        "day_first",
    ),
}


def follow(read, content, keys):
    """The keys that were offered on the way, and the series or the refusal at its end."""
    seen, offered = set(), []
    for _ in range(6):
        try:
            return offered, read(content, **keys)
        except InputError as error:
            message = error.problems[0].message
            assert message not in seen, "The advice leads in a circle."
            seen.add(message)
            if not offered_keys([message]):
                return offered, error
            key = offered_keys([message])[-1 if "multiplier" not in message else 0]
            offered.append(key)
            keys = keys | {key: advised(message, key, keys)}
    return pytest.fail("The advice does not end.")


@pytest.mark.parametrize("name", CASES)
def test_advice_leads_to_a_year(read, name):
    make, keys, first = CASES[name]
    offered, found = follow(read, make(), keys)
    assert offered[0] == first
    assert not isinstance(found, InputError)
    assert np.isfinite(found.values).sum() == 8760


def test_dates_that_read_both_ways_lead_to_the_true_cause(read):
    rows = lines("time;MW", TIMES[:200].strftime("%d/%m/%Y %H:%M"), MW[:200])
    offered, found = follow(read, rows, {})
    assert (offered, "of the year is missing" in str(found)) == (["day_first"], True)


def test_several_sheets_lead_to_one(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "two.xlsx") as book:
        for name in ("north", "south"):
            book.add_worksheet(name).write_column(0, 0, ["MW", *MW])
    offered, found = follow(read, (tmp_path / "two.xlsx").read_bytes(), {})
    assert (offered, found.values) == (["sheet"], approx(MW * 1000))


def test_the_page_knows_every_key_and_each_that_refuses_is_followed_here():
    page = Path(keys_module.__file__).parents[2] / "web" / "static" / "js" / "file-field.js"
    listed = " ".join(re.findall(r"const (?:TABLE|SERIES)_KEYS = .*", page.read_text("utf-8")))
    assert set(re.findall(r'"(\w+)"', listed)) == set(SeriesKeys.model_fields)
    followed = {first for _, _, first in CASES.values()} | {"sheet"}
    assert set(SeriesKeys.model_fields) - followed == {"file", "timezone", "stamps", "spikes"}
