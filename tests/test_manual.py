"""The manual's links lead somewhere, and its commands and Python are the product's own."""

import inspect
import re
import shlex

import pytest
from typer.main import get_command

import heatfront
from heatfront import indicators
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


def public_objects():
    for module in (heatfront, indicators):
        for name in sorted({*module.__all__} - {"__version__"}):
            yield f"{module.__name__}.{name}", getattr(module, name)


def test_the_python_reference_lists_exactly_the_public_names():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"(?m)^::: (\S+)", text)) == sorted(dict(public_objects()))


def test_every_public_name_has_a_docstring_that_gives_its_arguments():
    for name, value in public_objects():
        assert value.__doc__, name
        if not inspect.isclass(value):
            arguments = inspect.signature(value).parameters
            assert re.findall(r"(?m)^ {4}(\w+): ", arguments_of(value)) == list(arguments), name


def arguments_of(function):
    return inspect.getdoc(function).partition("Args:\n")[2].partition("\n\n")[0]


def test_the_citation_and_the_changelog_are_of_this_version():
    citation, changes = (
        (ROOT / name).read_text(encoding="utf-8") for name in ("CITATION.cff", "CHANGELOG.md")
    )
    assert re.findall(r"(?m)^version: (.*)", citation) == [heatfront.__version__]
    assert re.findall(r"(?m)^## (.*)", changes)[0] == heatfront.__version__


def test_the_readme_leads_to_every_page_of_the_manual():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = [f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md")]
    assert [page for page in pages if f"]({page})" not in readme] == []
