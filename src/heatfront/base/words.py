"""A key as people read it."""

import re


def in_words(key: str) -> str:
    """`pv_upkeep` is "PV upkeep"."""
    words = re.sub(r"[._]", " ", key)
    words = re.sub(r"\b(lcoe|co2|ghi|dni|npv|pv|orc|irr)\b", lambda found: found[0].upper(), words)
    return words[:1].upper() + words[1:]
