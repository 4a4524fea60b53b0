"""Bring into the site whatever the manual links to outside `docs/`.

The pages use plain relative links, so that they work in the repository. For the site, each file
that they reach becomes a page: Markdown as it is, a notebook with its outputs, a folder as a list,
and any other file as a listing. The README is the home page.
"""

import json
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
HOME = ROOT / "README.md"
LINK = re.compile(r"(?<=\]\()(?![a-z]+:)[^)#\s]+")

_sources: dict[str, Path] = {}


def address(path: Path) -> str:
    """Where a file of the repository lies in the site."""
    if path == HOME:
        return "index.md"
    if path.is_relative_to(DOCS) and not path.is_relative_to(DOCS / "tools"):
        return path.relative_to(DOCS).as_posix()
    # MkDocs leaves out names that start with a dot.
    name = "/".join(part.lstrip(".") for part in path.relative_to(ROOT).parts)
    return f"repository/{name.removesuffix('.md')}.md"


def target_of(link: str, source: Path) -> Path:
    target = (source.parent / link).resolve()
    if not (target.exists() and target.is_relative_to(ROOT)):
        raise PluginError(f"{source.relative_to(ROOT)} links to {link}, which does not exist.")
    return target


def fenced(text: str, language: str = "text") -> str:
    return f"````{language}\n{text.rstrip()}\n````"


def notebook_blocks(path: Path) -> Iterator[str]:
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        yield fenced(source, "python") if cell["cell_type"] == "code" else source
        for output in cell.get("outputs", ()):
            data = output.get("data", {"text/plain": output.get("text", "")})
            if drawn := data.get("image/svg+xml") or data.get("text/html"):
                yield f'<div class="output">\n{"".join(drawn)}\n</div>'
            else:
                yield fenced("".join(data["text/plain"]))


def markdown_of(path: Path) -> str:
    title = f"# `{path.relative_to(ROOT).as_posix()}`\n\n"
    if path.is_dir():
        files = sorted(file.name for file in path.iterdir() if file.is_file())
        return title + "\n".join(f"- [`{name}`]({path.name}/{name})" for name in files)
    if path.suffix == ".ipynb":
        return "\n\n".join(notebook_blocks(path))
    text = path.read_text(encoding="utf-8")
    return text if path.suffix == ".md" else title + fenced(text, path.suffix[1:] or "text")


def on_files(files, config):
    _sources.clear()
    waiting = [HOME, *DOCS.glob("*.md")]
    while waiting:
        path = waiting.pop()
        page = address(path)
        if page in _sources or not page.endswith(".md"):
            continue
        _sources[page] = path
        text = markdown_of(path)
        if path.parent != DOCS:
            files.append(File.generated(config, page, content=text))
        if has_links(path):
            waiting += [target_of(link, path) for link in LINK.findall(text)]
    return files


def has_links(path: Path) -> bool:
    return path.is_dir() or path.suffix in (".md", ".ipynb")


def on_page_markdown(markdown, page, **_):
    source, folder = _sources[page.file.src_uri], posixpath.dirname(page.file.src_uri) or "."
    if not has_links(source):
        return markdown
    return LINK.sub(
        lambda link: posixpath.relpath(address(target_of(link[0], source)), folder), markdown
    )
