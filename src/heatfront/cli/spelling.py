"""Text for a console that lacks some of our signs. A minus shown as "?" would hide a loss."""

import codecs
import unicodedata

_HANDLER = "heatfront.spell"
_SPELT = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("\u2018’", "'"),
    **dict.fromkeys("“”„«»", '"'),
    "€": "EUR",
    "£": "GBP",
    "°": "deg",
    "×": "x",
    "·": "*",
    "÷": "/",
    "±": "+/-",
    "≥": ">=",
    "≤": "<=",
    "©": "(c)",
    "Σ": "sum",
    "η": "eta",
    "æ": "ae",
    "ø": "o",
    "Ø": "O",
    "ł": "l",
    "Ł": "L",
    "ß": "ss",
}


def _plain(sign: str) -> str:
    bare = unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return _SPELT.get(sign) or bare or "?"


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _spell)


def spell_out_on(stream: object) -> None:
    """From now on, what the stream's encoding lacks is written in ASCII."""
    if reconfigure := getattr(stream, "reconfigure", None):
        reconfigure(errors=_HANDLER)


def spelt(text: str, encoding: str) -> str:
    """As such a stream would write it, for when its length matters."""
    return text.encode(encoding, _HANDLER).decode(encoding)
