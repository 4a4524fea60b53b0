"""Making a request out of a file and the flags that override it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TypeVar

import typer

from heatfront.base.errors import InputError, Problem, quoted, suggest

if TYPE_CHECKING:
    from heatfront.base.schema import Model

_Request = TypeVar("_Request", bound="Model")


def text_flag(name: str, metavar: str, text: str, *aliases: str) -> Any:
    return typer.Option(name, *aliases, metavar=metavar, help=text, show_default=False)


Latitude = Annotated[
    float | None,
    text_flag("--latitude", "DEGREES", "North. With no weather file, PVGIS is asked.", "--lat"),
]
Longitude = Annotated[float | None, text_flag("--longitude", "DEGREES", "East.", "--lon")]
Sites = Annotated[list[str] | None, text_flag("--site", "NAME", "Only this site; may be repeated.")]
Settings = Annotated[
    list[str] | None,
    text_flag(
        "--set",
        "KEY=VALUE",
        "Any key, as SECTION.KEY=0.05; with no value, it is removed. May be repeated.",
    ),
]

_REMOVED = object()
_WITH_NO_FILE = {
    "site": Problem(
        "--location",
        "missing. Name a site, as in --location rome, or give --weather, or a scenario file.",
    ),
    "heat": Problem("--heat", "missing. Give the yearly heat, as in --heat 10GWh, or --heat-file."),
}


class Flag(NamedTuple):
    name: str
    key: str
    value: Any
    parse: Callable[[str, str], Any] | None = None


def variable_flags(name: str, key: str, texts: list[str] | None) -> list[Flag]:
    """For the weather's `columns` or `units`, as in ghi=Q. A bare value is the temperature's."""
    flags = []
    for text in texts or ():
        named = re.fullmatch(r"\s*([A-Za-z_]+)\s*=\s*(.+)", text)
        variable, value = (named[1].lower(), named[2]) if named else ("temperature", text)
        flags.append(Flag(f"{name} {variable}" if named else name, f"{key}.{variable}", value))
    return flags


def load_request(
    model: type[_Request],
    file: Path | None,
    flags: list[Flag],
    settings: list[str] | None,
    prepare: Callable[[dict[str, Any], set[str]], None] = lambda *_: None,
) -> _Request:
    """Every fault is reported at once, each at the flag or in the file that it came from."""
    from heatfront.base.schema import validate, with_files
    from heatfront.inputs.request_file import beside
    from heatfront.inputs.toml_file import read_toml

    content = read_toml(file) if file else {}
    given = [flag for flag in flags if flag.value is not None]
    given += [_setting(text) for text in settings or ()]
    problems: list[Problem] = []
    put, unreadable = set(), set()
    for flag in given:
        try:
            if flag.value is _REMOVED:
                _remove(content, flag.key, flag.name)
                continue
            _put(content, flag.key, flag.parse(flag.value, flag.name) if flag.parse else flag.value)
            put.add(flag.key)
        except InputError as error:
            problems += error.problems
            unreadable |= {flag.key, flag.key.partition(".")[0]}
    prepare(content, put)
    try:
        request = validate(model, content)
    except InputError as error:
        problems += [_placed(p, file, given) for p in error.problems if p.place not in unreadable]
    if problems:
        raise InputError.of(problems)
    # A flag's path is from where the command runs, and a file's from where that file lies.
    return with_files(
        request, lambda key, name: beside(file, name) if file and key not in put else name
    )


def _setting(text: str) -> Flag:
    from heatfront.inputs.toml_file import parse_toml

    key, equals, value = (part.strip() for part in text.partition("="))
    if not (key and equals):
        raise InputError(
            "--set", f"{quoted(text)} is not KEY=VALUE. Write it like search.weight=0.5."
        )
    if not value:
        return Flag(f"--set {key}", key, _REMOVED)
    try:
        return Flag(f"--set {key}", key, parse_toml(f"value = {value}", "--set")["value"])
    except InputError:
        # The shell has taken the quotes off a word.
        return Flag(f"--set {key}", key, value)


def _put(content: dict[str, Any], key: str, value: Any) -> None:
    *sections, name = key.split(".")
    for section in sections:
        content = content.setdefault(section, {})
        if not isinstance(content, dict):
            raise InputError(key, f"{section} is not a [section] with keys. Change it in the file.")
    content[name] = value


def _remove(table: dict[str, Any], key: str, flag: str) -> None:
    """A table that is left empty goes too: an empty schedule would be a flat one."""
    name, _, rest = key.partition(".")
    if name not in table or (rest and not isinstance(table[name], dict)):
        cure = suggest(name, table) if table and name not in table else "Leave the flag out."
        raise InputError(flag, f"there is no such key to remove. {cure}")
    if rest:
        _remove(table[name], rest, flag)
    if not (rest and table[name]):
        del table[name]


def _placed(problem: Problem, file: Path | None, flags: list[Flag]) -> Problem:
    for flag in reversed(flags):
        if problem.place.partition("[")[0] == flag.key:
            return Problem(flag.name, problem.message)
    if file:
        return Problem(f"{file}, {problem.place}", problem.message)
    if problem.message.startswith("missing") and problem.place in (
        "site",
        "site.location",
        "heat",
        "heat.annual_mwh",
    ):
        return _WITH_NO_FILE[problem.place.partition(".")[0]]
    return problem
