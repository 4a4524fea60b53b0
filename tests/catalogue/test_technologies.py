"""A technology is data."""

import ast
import re

from heatfront.catalogue.technologies import carriers, technologies
from tests.cases import ROOT

SOURCE = ROOT / "src" / "heatfront"


def texts_in(path):
    """The strings of its code. Sentences may speak of a tank; names and keys may not."""
    if path.suffix == ".js":
        found = re.findall(r'["`]([^"`\n]*)["`]', path.read_text(encoding="utf-8"))
    else:
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        found = [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    return [text for text in found if " " not in text]


def test_no_code_of_the_optimiser_names_a_technology():
    names = "|".join(name for name in technologies().names if name not in carriers())
    pattern = re.compile(rf"(^|\.)({names})(_kw|_m2|_m3|_mwh)?($|\.)")
    # The storage studies have tanks of their own, which are not the catalogue's.
    paths = [
        p for p in SOURCE.rglob("*") if p.suffix in (".py", ".js") and "studies" not in p.parts
    ]
    assert len(paths) > 200
    assert [(p.name, text) for p in paths for text in texts_in(p) if pattern.search(text)] == []


def test_every_exchange_names_a_carrier_and_values_that_exist():
    for unit in technologies():
        for exchange in unit.exchanges:
            assert exchange.carrier in (*carriers(), "heat")
            assert {exchange.times, exchange.over} <= {None, *unit.defaults}
