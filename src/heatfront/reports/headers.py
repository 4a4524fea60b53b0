"""Column headings, with their units, from result keys."""

from heatfront.base.words import in_words

_UNITS = {
    "eur_per_mwh": "€/MWh",
    "mwh_per_m": "MWh/m",
    "eur_per_year": "€/year",
    "eur_per_t": "€/t",
    "kg_per_mwh": "kg/MWh",
    "kwh_per_m2": "kWh/m²",
    "t_per_year": "t/year",
    "per_year": "a year",
    "eur": "€",
    "mwh": "MWh",
    "kwh": "kWh",
    "mw": "MW",
    "kw": "kW",
    "m2": "m²",
    "m3": "m³",
    "c": "°C",
    "t": "t",
}


def heading(key: str) -> str:
    suffix = next((suffix for suffix in _UNITS if key.endswith(f"_{suffix}")), "")
    unit = _UNITS.get(suffix) or ("share" if key.endswith("_share") else "")
    return in_words(key.removesuffix(f"_{suffix}")) + (f" ({unit})" if unit else "")
