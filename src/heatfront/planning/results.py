"""What `optimise` and `evaluate` return."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from pydantic import PrivateAttr

from heatfront.engine.choices import Dispatch
from heatfront.errors import InputError
from heatfront.schema import Model

if TYPE_CHECKING:
    import pandas as pd


class Indicators(Model):
    """The figures of a whole plant, or of its heat or its cold alone."""

    lcoe_eur_per_mwh: float
    co2_kg_per_mwh: float
    capex_eur_per_mwh: float
    opex_eur_per_mwh: float
    """O&M, fuel, electricity and the CO2 charge."""
    renewable_share: float
    """Of the primary energy."""
    nonrenewable_primary_factor: float
    investment_eur: float
    supplied_mwh: float
    """The demand less what is unmet: the divisor of every figure per MWh."""
    cost_eur_per_year: float
    co2_t_per_year: float


class PlantResult(Indicators):
    """One plant. Its `sizes` and `dispatch` can be given back to `evaluate`."""

    sizes: dict[str, float]
    dispatch: Dispatch
    solar_share: float
    """Of the heat produced."""
    gas_share: float
    """Of the heat produced."""
    unmet_heat_share: float
    unmet_cold_share: float
    saving_eur_per_year: float
    """Against the baseline, for the same energy supplied. Negative if the plant costs more."""
    co2_saving_t_per_year: float
    weight_range: tuple[float, float] | None
    """The weights of CO2 at which this plant is chosen; null if there are none."""
    heat: Indicators
    cold: Indicators | None
    """Null without cooling."""
    flows: dict[str, float]
    """Yearly energy in MWh: each unit's output, the losses, and each carrier's use."""


_MOST_ENTRIES_PRINTED = 12


class _Entries(int):
    def __repr__(self) -> str:
        return f"<{int(self):,} entries>"


class Result(Model):
    """Shows itself as a table and a chart in a notebook."""

    _request: Any = PrivateAttr(None)

    @property
    def request(self) -> Any:
        """What was asked. A report needs it, and a result that was read back from JSON lacks it."""
        if self._request is None:
            raise InputError(
                "result",
                "it does not know its inputs, so it can give no report. Run the request again.",
            )
        return self._request

    def to_frame(self) -> "pd.DataFrame":
        """The `rows` as a table."""
        import pandas as pd

        return pd.DataFrame(self.rows())

    def rows(self) -> list[dict[str, Any]]:
        """One flat row for each plant, or whatever else the result lists."""
        raise NotImplementedError

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """A whole front would print as hundreds of thousands of characters."""
        for name, value in super().__repr_args__():
            is_long = isinstance(value, list) and len(value) > _MOST_ENTRIES_PRINTED
            yield name, _Entries(len(value)) if is_long else value

    def _repr_html_(self) -> str:
        from heatfront.reports.notebook import as_html

        return as_html(self)


_Result = TypeVar("_Result", bound=Result)


def answering(request: Model, result: _Result) -> _Result:
    """The result, now knowing what was asked."""
    result._request = request
    return result


def request_behind(result: Result) -> Any:
    """None if the result does not know it."""
    return result._request


class _Answer(Result):
    name: str
    """The scenario's."""
    site: str
    country: str
    """Whose default prices apply."""
    heat_demand_mwh: float
    cold_demand_mwh: float
    heat_peak_kw: float
    cold_peak_kw: float
    baseline: PlantResult
    """A gas boiler and a compression chiller, each sized to the peak."""
    warnings: list[str]


class Evaluation(_Answer):
    plants: list[PlantResult]

    def rows(self) -> list[dict[str, Any]]:
        return [_flat(plant) for plant in self.plants]


class Optimisation(_Answer):
    method: Literal["cube", "live"]
    method_note: str
    """Which cube was used, or why the search was live."""
    refined: bool
    """Whether sizes between the grid's steps were searched too."""
    designs_considered: int
    front: list[PlantResult]
    """Every plant that no other beats on both cost and CO2, by rising cost."""
    chosen: int | None
    """The index in `front` that `search.weight` picks; null with no weight."""
    cheapest: int
    knee: int
    """The best compromise: furthest from the line between the cheapest and the cleanest."""
    cleanest: int
    shortlist: list[int]
    """About a dozen plants spread along the front, the named ones among them."""

    def rows(self) -> list[dict[str, Any]]:
        return [_flat(plant) for plant in self.front]


def _flat(plant: PlantResult) -> dict[str, Any]:
    row = plant.model_dump()
    sizes, dispatch, flows = row.pop("sizes"), row.pop("dispatch"), row.pop("flows")
    row["weight_from"], row["weight_to"] = row.pop("weight_range") or (None, None)
    for side in ("heat", "cold"):
        row |= {f"{side}_{name}": value for name, value in (row.pop(side) or {}).items()}
    return {**sizes, **dispatch, **row, **flows}
