"""Reading a TOML file that a person wrote."""

import re
import tomllib
from pathlib import Path
from typing import Any

from heatfront.base.errors import InputError, quoted
from heatfront.inputs.text import decode, read_bytes

LIMIT_MB = 1

# The first pattern that fits the faulty line names the cure.
_CURES = (
    (r"[“”„‘’«»]", 'Use straight quotes ("), not typographic ones.'),  # noqa: RUF001
    (r"=\s*-?\d+(,\d+)+\s*(#|$)", "Write numbers with a decimal point and no grouping."),
    (r"=\s*-?\d+([ .'\u00a0\u202f]\d+)+", "Write numbers with a decimal point and no grouping."),
    (r"=\s*[\d.]+\s*%", "Shares are fractions: write 0.07 for 7 %."),
    (r"=\s*[\d.]+\s*[^\d\s#,.]", "Write the number alone: its unit is in the key's name."),
    (r'=\s*"[^"]*\\', "Write a path with / in place of \\, or put it in single quotes."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false in lower case."),
    (r"=\s*[A-Za-z]", 'Put text in quotes, as in location = "rome".'),
)


def read_toml(path: Path) -> dict[str, Any]:
    return load_toml(read_bytes(path, LIMIT_MB), str(path))


def load_toml(content: bytes, place: str) -> dict[str, Any]:
    """A name goes into reports, so beyond Windows-1252 no code page is guessed for it."""
    text = decode(content, place)
    if b"\0" not in content and not _is_utf8(content):
        for number, line in enumerate(content.splitlines(), start=1):
            if re.search(
                rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]", line
            ) and not line.lstrip().startswith(b"#"):
                raise InputError(
                    f"{place}, line {number}",
                    "its encoding is unknown, or mixed. Save the file as UTF-8.",
                )
    return parse_toml(text, place)


def _is_utf8(content: bytes) -> bool:
    return content.decode(errors="ignore").encode() == content


def parse_toml(text: str, place: str) -> dict[str, Any]:
    # Text pasted from a page or a word processor brings spaces that TOML does not know.
    text = re.sub(r"(?m)^[\u00a0 \t]+|[\u00a0 \t]*\u00a0[ \t]*(?==|#|$)|(?<==)\u00a0+", " ", text)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(
            place, "its lists or tables are nested too deeply. Flatten them."
        ) from None
    except ValueError as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error), re.DOTALL)
        lines = text.split("\n")
        cause, number = (found[1], int(found[2])) if found else (str(error), len(lines))
        line = lines[number - 1].strip()[:200]
        if "overwrite" in cause or "twice" in cause:
            cure = "This key or section is given twice; keep one."
        else:
            cures = (cure for pattern, cure in _CURES if re.search(pattern, line))
            cure = next(cures, f"{cause[:200]}. Each line is a [section] or key = value.")
        raise InputError(f"{place}, line {number}", f"{quoted(line)} is not TOML. {cure}") from None
