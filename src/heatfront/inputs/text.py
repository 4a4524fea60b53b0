"""Opening a user's file and turning its bytes into text, however it was saved."""

import codecs
import re
import stat
from pathlib import Path

from heatfront.base.errors import InputError, nearest, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The file's content. One past the limit is refused unread."""
    place = printable(str(path))
    try:
        facts = path.stat()
        if stat.S_ISDIR(facts.st_mode):
            raise InputError(place, "this is a folder. Name a file in it.")
        if facts.st_size <= limit_mb * 10**6:
            with path.open("rb") as file:
                # A pipe reports no size, so the read is bounded too.
                content = file.read(limit_mb * 10**6 + 1)
            if len(content) <= limit_mb * 10**6:
                return content
    except (FileNotFoundError, NotADirectoryError):
        beside = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
        match = nearest(path.name, beside)
        cure = f"Did you mean {quoted(match)}?" if match else "Check the name and the folder."
        raise InputError(place, f"there is no such file. {cure}") from None
    except OSError as error:
        raise InputError(place, f"cannot be read: {error.strerror}.") from None
    raise InputError(
        place, f"the file is larger than the limit of {limit_mb} MB. Cut it to what is needed."
    )


def file_version(path: Path) -> object:
    """Changes whenever the file does, so it can key a cache of what was read from it."""
    try:
        facts = path.stat()
    except (OSError, ValueError):
        return object()
    return (facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns)


def decode(content: bytes, place: str) -> str:
    """Text with plain newlines, from UTF-8, UTF-16, UTF-32 or a legacy code page."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:200]:
        # UTF-16 with no mark: the zero byte of each Latin letter shows the byte order.
        encoding = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else content.decode(_code_page(content), errors="replace")
    if "\0" in text:
        raise InputError(place, "this is not a text file. Save it as plain text, in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _code_page(content: bytes) -> str:
    """Digits are alike in every code page, so a wrong guess can only misspell a name."""
    letters = b" ".join(re.findall(rb"\S*[\x80-\xff]\S*", content[:20_000]))
    if not re.search(rb"[\x80-\xff]{4}", letters):
        # A few accents are too little to tell the Latin pages apart.
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(letters).best()
    return guess.encoding if guess and not guess.encoding.startswith("utf") else "cp1252"
