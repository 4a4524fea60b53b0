"""The `[sensitivity]` table: which prices and costs are uncertain, and by how much."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, Strict

from heatfront.base.errors import quoted
from heatfront.base.schema import Model, Number, Seed

PLANT_NAMES = ("best", "recommended", "cheapest", "knee", "cleanest", "given")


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
    """The plant of the tornado. `best` is the chosen one. With no weight it is the recommended
    one in `europe-2025` or with a value of CO2, and otherwise the cheapest. With `given`, the
    scenario's own plants are compared instead of the front, and it is the first."""
    price_factor: Annotated[Number, Field(ge=1, le=100)] = 2.0
    """Each price ranges from its value over this to its value times this."""
    cost_factor: Annotated[Number, Field(ge=1, le=100)] = 1.3
    """Likewise each unit's investment."""
    ranges: Annotated[
        dict[str, tuple[Number, Number]], BeforeValidator(_dotted_keys), Field(max_length=100)
    ] = Field(default_factory=dict)
    """Your own [low, high] for any of the keys that vary."""
    samples: Annotated[int, Strict(), Field(ge=10, le=20_000)] = 1000
    """For plants that run optimally it is 100 unless given, and at most 2,000."""
    seed: Seed = 0
