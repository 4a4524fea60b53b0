"""What the package says of the libraries and the data that it rests on."""

import re
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.cases import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
ALLOWED = {each.name: each.specifier for each in map(Requirement, PROJECT["dependencies"])}


@pytest.mark.parametrize(
    ("name", "last_flawed"),
    [
        # Forms that exhaust the server: CVE-2026-42561, and CVE-2026-53537 to 53540.
        ("python-multipart", "0.0.30"),
        # Limits on forms are ignored: CVE-2026-54283.
        ("starlette", "1.3.0"),
        # A lock file follows a link: CVE-2025-68146 and CVE-2026-22701.
        ("filelock", "3.20.2"),
        # Text such as "<r>Heat & power</r>" is written as markup, which breaks the workbook.
        ("xlsxwriter", "3.3.4"),
    ],
)
def test_a_release_with_a_known_flaw_cannot_be_installed(name, last_flawed):
    assert last_flawed not in ALLOWED[name]


def test_the_pinned_versions_meet_the_floors():
    lines = (ROOT / "requirements-dev.txt").read_text(encoding="utf-8").split()
    pinned = dict(line.lower().replace("_", "-").split("==") for line in lines)
    assert [name for name, allowed in ALLOWED.items() if pinned[name] not in allowed] == []


@pytest.mark.parametrize("source", ["Eurostat", "Ember", "BDEW"])
def test_the_notice_gives_a_source_s_licence_or_calls_it_unconfirmed(source):
    passages = re.split(r"\n[\n|]", (ROOT / "NOTICE.md").read_text(encoding="utf-8"))
    first = next(passage for passage in passages if f"**{source}**" in passage)
    assert re.search("CC BY|2011/833/EU|unconfirmed", first)
