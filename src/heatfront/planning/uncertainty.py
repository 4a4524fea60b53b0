"""The `[sensitivity]` table: which prices and costs are uncertain, and by how much."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field, PlainValidator, Strict

from heatfront.catalogue.entries import carriers, quantity, technologies
from heatfront.catalogue.parameters import Parameters
from heatfront.errors import InputError, quoted, suggest
from heatfront.schema import Model, Number, Seed
from heatfront.words import in_words

PLANT_NAMES = ("best", "cheapest", "knee", "cleanest", "given")
RATE, CO2_PRICE = "economics.discount_rate", "economics.co2_price_eur_per_t"
_RATE_POINTS = 0.03
_HIGH_CO2_PRICE = 100.0


def _plant(value: object) -> str | int:
    if type(value) is int and value >= 1:
        return value
    if isinstance(value, str) and value.strip().lower() in PLANT_NAMES:
        return value.strip().lower()
    raise ValueError(
        f"{quoted(value)} names no plant. Give its number on the front, from 1, or one of: "
        f"{', '.join(PLANT_NAMES)}."
    )


def _dotted_keys(table: Any) -> Any:
    """TOML reads `carriers.gas.price_eur_per_mwh = [...]` as tables within tables."""
    while isinstance(table, dict) and any(isinstance(value, dict) for value in table.values()):
        table = {
            f"{key}.{name}".rstrip("."): inner
            for key, value in table.items()
            for name, inner in (value.items() if isinstance(value, dict) else [("", value)])
        }
    return table


class Uncertainty(Model):
    plant: Annotated[
        Any, PlainValidator(_plant, json_schema_input_type=int | Literal[PLANT_NAMES])
    ] = "best"
    """The plant of the tornado. `best` is the chosen one, or with no weight the cheapest. With
    `given`, the scenario's own plants are compared instead of the front, and it is the first."""
    price_factor: Annotated[Number, Field(ge=1, le=100)] = 2.0
    """Each price ranges from its value over this to its value times this."""
    cost_factor: Annotated[Number, Field(ge=1, le=100)] = 1.3
    """Likewise each unit's investment."""
    ranges: Annotated[
        dict[str, tuple[Number, Number]], BeforeValidator(_dotted_keys), Field(max_length=100)
    ] = Field(default_factory=dict)
    """Your own [low, high] for any of the keys that vary."""
    samples: Annotated[int, Strict(), Field(ge=10, le=20_000)] = 1000
    seed: Seed = 0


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
    units = [technology for name, technology in technologies().items() if name in used]
    bought = {"electricity", *(unit.carrier for unit in units)} - {"ambient"}
    labels = {
        f"carriers.{name}.price_eur_per_mwh": f"{in_words(name)} price"
        for name in carriers()
        if name in bought
    }
    labels |= {CO2_PRICE: "CO2 price", RATE: "Discount rate"}
    labels |= {unit.key("cost_factor"): f"{unit.label} cost" for unit in units}
    possible = [*labels, *(unit.key("cost_factor") for unit in technologies().values())]
    possible += [f"carriers.{name}.price_eur_per_mwh" for name in carriers()]
    for key in keys.ranges.keys() - possible:
        raise InputError(
            "sensitivity.ranges",
            f"{quoted(key)} is not a key that varies. {suggest(key, dict.fromkeys(possible))}",
        )
    found = []
    for key, label in labels.items():
        base = 1.0 if parameters.value(key) is None else parameters[key]
        low, high = sorted(keys.ranges.get(key) or _default_range(keys, key, base))
        bounds = quantity(key).bounds
        if not bounds["ge"] <= low <= base <= high <= bounds.get("le", 1):
            raise InputError(
                f"sensitivity.ranges.{key}",
                f"{low:g} to {high:g} must be possible values, and take in the one in use, "
                f"{base:g}. Change the range.",
            )
        found.append(Uncertain(key, label, quantity(key).unit, low, base, high))
    return found


def _default_range(keys: Uncertainty, key: str, base: float) -> tuple[float, float]:
    if key == RATE:
        return max(base - _RATE_POINTS, 0), min(base + _RATE_POINTS, 1)
    factor = keys.cost_factor if key.endswith("cost_factor") else keys.price_factor
    most = quantity(key).bounds["le"]
    far = max(base * factor, _HIGH_CO2_PRICE) if key == CO2_PRICE else base * factor
    return base / factor, max(min(far, most), -most)
