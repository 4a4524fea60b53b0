"""The values that are uncertain, each with its range."""

from collections.abc import Collection
from typing import NamedTuple

from heatfront.appraisal.ledger import value_of
from heatfront.base.errors import InputError, quoted, suggest
from heatfront.base.words import in_words
from heatfront.catalogue.parameters import Parameters
from heatfront.model.exchanges import EXPORT_PRICE
from heatfront.model.uncertainty import Uncertainty

RATE, CO2_PRICE = "economics.discount_rate", "economics.co2_price_eur_per_t"
_POWER, _FEES = (f"carriers.electricity.{name}_eur_per_mwh" for name in ("price", "surcharge"))
_RATE_POINTS = 0.03
_HIGH_CO2_PRICE = 100.0


class Uncertain(NamedTuple):
    key: str
    label: str
    unit: str
    low: float
    base: float
    high: float


def uncertain_values(
    keys: Uncertainty, parameters: Parameters, used: Collection[str]
) -> list[Uncertain]:
    """The prices, costs and rates that bear on plants of these technologies, with their ranges."""
    units = [unit for unit in parameters.technologies if unit.name in used]
    bought = {"electricity", *(e.carrier for unit in units for e in unit.exchanges)} - {"ambient"}
    labels = {
        f"carriers.{name}.price_eur_per_mwh": f"{in_words(name)} price"
        for name in parameters.carriers
        if name in bought
    }
    sells = any(unit.sells_power for unit in units)
    sells_at_market = sells and EXPORT_PRICE.key not in parameters.entries
    if sells and not sells_at_market:
        labels[EXPORT_PRICE.key] = "Power sales price"
    labels |= {CO2_PRICE: "CO2 price", RATE: "Discount rate"}
    labels |= {unit.key("cost_factor"): f"{unit.label} cost" for unit in units}
    possible = [*labels, *(unit.key("cost_factor") for unit in parameters.technologies)]
    possible += [f"carriers.{name}.price_eur_per_mwh" for name in parameters.carriers]
    possible.append(EXPORT_PRICE.key)
    for key in keys.ranges.keys() - possible:
        raise InputError(
            "sensitivity.ranges",
            f"{quoted(key)} is not a key that varies. {suggest(key, dict.fromkeys(possible))}",
        )
    found = []
    for key, label in labels.items():
        base = value_of(key, parameters)
        # A sale earns the price less its fees, so doubling those too would far more than double it.
        fees = value_of(_FEES, parameters) if key == _POWER and sells_at_market else 0.0
        usual = [end + fees for end in _default_range(keys, key, base - fees, parameters)]
        low, high = sorted(keys.ranges.get(key) or usual)
        bounds = parameters.quantity(key).bounds
        if not bounds["ge"] <= low <= base <= high <= bounds.get("le", 1):
            raise InputError(
                f"sensitivity.ranges.{key}",
                f"{low:g} to {high:g} must be possible values, and take in the one in use, "
                f"{base:g}. Change the range.",
            )
        found.append(Uncertain(key, label, parameters.quantity(key).unit, low, base, high))
    return found


def prices_among(values: list[Uncertain]) -> list[Uncertain]:
    return [value for value in values if "price" in value.key.rpartition(".")[2]]


def _default_range(
    keys: Uncertainty, key: str, base: float, parameters: Parameters
) -> tuple[float, float]:
    if key == RATE:
        return max(base - _RATE_POINTS, 0), min(base + _RATE_POINTS, 1)
    factor = keys.cost_factor if key.endswith("cost_factor") else keys.price_factor
    most = parameters.quantity(key).bounds["le"]
    far = max(base * factor, _HIGH_CO2_PRICE) if key == CO2_PRICE else base * factor
    return base / factor, max(min(far, most), -most)
