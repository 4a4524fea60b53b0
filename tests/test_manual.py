"""The manual's links lead somewhere, and its commands and Python are the product's own."""

import re
import shlex

import pytest
from typer.main import get_command

from heatfront.cli import app
from tests.cases import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("[!.]*/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
IN_THE_PROJECT = re.compile(r"(?:examples|build_db|db/queries)/[\w/.-]+\.\w+")


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_every_link_and_every_file_named_exists(page):
    text = page.read_text(encoding="utf-8")
    for name, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    assert [name for name in IN_THE_PROJECT.findall(text) if not (ROOT / name).exists()] == []


def test_every_command_shown_has_only_flags_that_exist():
    lines = [
        line for page in PAGES for block in code_blocks(page, "sh") for line in block.splitlines()
    ]
    shown = [words for line in lines if "heatfront" in (words := shlex.split(line, comments=True))]
    assert len(shown) > 20
    for words in shown:
        command, rest = get_command(app), words[words.index("heatfront") + 1 :]
        while hasattr(command, "commands"):
            command = command.commands[rest.pop(0)]
        flags = {flag for parameter in command.params for flag in parameter.opts}
        assert {word for word in rest if word.startswith("--")} <= flags, words


def test_the_python_shown_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = [block for page in PAGES for block in code_blocks(page, "python")]
    assert blocks
    for block in blocks:
        exec(block.replace('"examples/', f'"{ROOT.as_posix()}/examples/'), {})
    assert (tmp_path / "rome.pdf").read_bytes().startswith(b"%PDF")
