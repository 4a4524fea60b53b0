"""Numbers with no more digits than the model earns."""

from math import floor, log10

_LARGE = ((1e9, "billion"), (1e6, "million"))


def rounded(value: float, digits: int = 3) -> str:
    """To so many significant digits, with thousands grouped and a true minus sign."""
    if abs(value) < 5e-4:
        return "0"
    places = digits - 1 - floor(log10(abs(value)))
    text = f"{round(value, places):,.{min(max(places, 0), 3)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def fixed(value: float, places: int = 1) -> str:
    return f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")


def percent(share: float, places: int = 0) -> str:
    return f"{fixed(share * 100, places)} %"


def energy(mwh: float, digits: int = 4) -> str:
    return (
        f"{rounded(mwh / 1000, digits)} GWh"
        if abs(round(mwh)) >= 1000
        else f"{rounded(mwh, digits)} MWh"
    )


def power(kw: float) -> str:
    return f"{rounded(kw / 1000)} MW" if abs(kw) >= 10_000 else f"{rounded(kw)} kW"


def money(eur: float) -> str:
    """Shorter than `money_in_words`: "€3.7M"."""
    return money_in_words(eur).replace(" million", "M")


def money_in_words(eur: float) -> str:
    """For a sentence: "€3.7 billion"."""
    size = float(f"{abs(eur):.3g}")
    scale, word = next((each for each in _LARGE if size >= each[0]), (1, ""))
    return "−" * (eur <= -5e-4) + f"€{rounded(size / scale)} {word}".strip()


def share_of_heat(share: float) -> str:
    """Rounded down, so that 99.7 % does not pass for the 100 % that a law asks for."""
    return f"{floor(share * 100 + 1e-7)} %"


def duration(seconds: float) -> str:
    unit, size = ("h", 3600) if seconds >= 7200 else ("min", 60) if seconds >= 120 else ("s", 1)
    return f"{rounded(seconds / size, 2)} {unit}"


def file_size(size_bytes: float) -> str:
    return (
        f"{rounded(size_bytes / 1e9)} GB"
        if size_bytes >= 1e9
        else f"{rounded(size_bytes / 1e6)} MB"
    )
