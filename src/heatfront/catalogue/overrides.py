"""The tables of a scenario or grid file that override defaults, made from the catalogue itself."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, BaseModel, Field

from heatfront.base.schema import Model, Number, Whole, made_model, one_or_list
from heatfront.catalogue.entries import data_file, quantity
from heatfront.catalogue.technologies import Technology, technologies

_RETIRES: Any = (
    Annotated[Whole, Field(ge=1900, le=2300)] | None,
    Field(None, description="In a pathway, the first year in which the existing unit is gone."),
)
_OutdoorC = Annotated[Number, Field(ge=-80, le=65)]


class Overrides(Model):
    """A table whose keys are catalogue keys. One that is left out keeps its default."""


def _rising(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if len({x for x, _ in points}) < len(points):
        raise ValueError("two of its points have the same first number. Remove one.")
    return tuple(sorted(points))


def _points(x: Any, y: Any) -> Any:
    return Annotated[
        tuple[tuple[x, y], ...], Field(min_length=1, max_length=50), AfterValidator(_rising)
    ]


def _list(number: Any, length: int) -> Any:
    return Annotated[tuple[number, ...], Field(min_length=length, max_length=length)]


def _field(key: str) -> Any:
    kind = quantity(key)
    bounds: dict[str, Any] = dict(kind.bounds)
    words: dict[str, Any] = {"title": kind.label, "description": f"{kind.label} ({kind.unit})."}
    if not (kind.length or kind.form):
        # There are hundreds of these, and a plain type takes a fraction of the time to set up.
        return float | None, Field(None, strict=True, **bounds, **words)
    number: Any = Annotated[Number, Field(**bounds)]
    forms: dict[str, Callable[[], Any]] = {
        "by size": lambda: one_or_list(
            number, _points(Annotated[Number, Field(gt=0, le=1e10)], number)
        ),
        "by month": lambda: one_or_list(number, _list(number, 12)),
        "by outdoor temperature": lambda: _points(_OutdoorC, number),
        "one or by outdoor temperature": lambda: one_or_list(number, _points(_OutdoorC, number)),
        "months": lambda: Annotated[
            tuple[Annotated[Whole, Field(**bounds)], ...], Field(max_length=12)
        ],
    }
    value = _list(number, kind.length) if kind.length else forms[str(kind.form)]()
    return value | None, Field(None, **words)


def _table(title: str, prefix: str, names: Iterable[str]) -> type[Overrides]:
    fields = {name: _field(f"{prefix}.{name}") for name in names}
    return made_model(title, Overrides, fields)


def _tables(title: str, tables: dict[str, type[Overrides]]) -> type[Overrides]:
    fields: dict[str, Any] = {name: (table | None, None) for name, table in tables.items()}
    return made_model(title, Overrides, fields)


def _title(name: str) -> str:
    return name.title().replace("_", "")


@cache
def technology_table(technology: Technology) -> type[Overrides]:
    sized = ("fixed_om_eur_per", "existing", "max", "smallest")
    running = ["max_power_kw", "min_fill_hours"] if technology.role == "store" else ["off_months"]
    aid = ["aid_eur_per_mwh", "aid_years"] if technology.makes == "heat" else []
    names = [
        *technology.defaults,
        *technology.optional,
        *("cost_factor", "grant_share", "lifetime_years", "fixed_om_share"),
        "variable_om_eur_per_mwh",
        *(f"{name}_{technology.size}" for name in sized),
        *running,
        *aid,
    ]
    fields = {name: _field(technology.key(name)) for name in names} | {"retires": _RETIRES}
    table = made_model(_title(technology.name), Overrides, fields)
    # Several requests hold it. Once it is built, they do not each work out its schema again.
    table.model_rebuild()
    return table


_CARRIER_KEYS = [*data_file("common")["carriers"]["ambient"], "surcharge_eur_per_mwh"]
_POWER_KEYS = ["export_price_eur_per_mwh", "export_fee_eur_per_mwh", "connection_eur_per_kw"]
_HEAT_KEYS = [
    "supply_curve",
    *data_file("common")["heat"],
    *(k for m in data_file("heat_methods").values() for k in m),
]
_ECONOMICS_KEYS = ["discount_rate", "lifetime_years", "fixed_om_share", "co2_price_eur_per_t"]


def _keys_of(section: str) -> list[str]:
    """Of a table that has both plain defaults and some that follow a building's size."""
    sized = (key for kind in ("money", "others") for key in data_file("network")["buildings"][kind])
    own = (key.removeprefix(f"{section}.") for key in sized if key.startswith(f"{section}."))
    return [*data_file("network")["plain"][section], *own]


if TYPE_CHECKING:

    class NetworkValues(Overrides): ...

    class IndividualHeatingValues(Overrides): ...

    class HeatValues(Overrides): ...

    class ColdValues(Overrides): ...

    class EconomicValues(Overrides): ...

    class CarrierValues(Overrides):
        price_eur_per_mwh: float | None = None
        co2_kg_per_mwh: float | None = None
        surcharge_eur_per_mwh: float | None = None

    class PowerValues(Overrides): ...

    class Technologies(Overrides): ...
else:
    NetworkValues = _table("NetworkValues", "network", ["cost_eur_per_m", *_keys_of("network")])
    IndividualHeatingValues = _table(
        "IndividualHeatingValues", "individual_heating", _keys_of("individual_heating")
    )
    HeatValues = _table("HeatValues", "heat", _HEAT_KEYS)
    ColdValues = _table("ColdValues", "cold", data_file("common")["cold"])
    EconomicValues = _table("EconomicValues", "economics", _ECONOMICS_KEYS)
    CarrierValues = _table("CarrierValues", "carriers.any", _CARRIER_KEYS)
    PowerValues = _table("PowerValues", "carriers.electricity", _POWER_KEYS)
    Technologies = _tables("Technologies", {t.name: technology_table(t) for t in technologies()})


def given_values(model: BaseModel, prefix: str = "") -> dict[str, Any]:
    """The catalogue keys that a scenario or grid sets, dotted, with their values."""
    values: dict[str, Any] = {}
    for name, value in model:
        if isinstance(value, Overrides):
            values |= given_values(value, f"{prefix}{name}.")
        elif prefix and value is not None and name in data_file("quantities") and name != "method":
            values[prefix + name] = value
    return values
