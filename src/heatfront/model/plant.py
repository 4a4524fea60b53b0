"""One plant, as a planner gives it and as a result reports it."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model, model_validator

from heatfront.base.schema import AnyCase, Model, Number, Switch
from heatfront.catalogue.technologies import technologies

Size = Annotated[Number, Field(ge=0, le=1e10)]
Strategy = Literal["rules"]


class Dispatch(Model):
    """How a plant is run. By rules with every switch off, it is the plain merit order."""

    strategy: Annotated[Strategy, AnyCase] = "rules"
    """The way of operating."""
    biomass_first: Switch = False
    """The biomass boiler runs before the heat pumps, and not after them."""
    charge_ahead: Switch = False
    """Base units charge the store just in time for a peak, and so do peak units if they must."""
    cycle_biomass: Switch = False
    """Below its minimum load, the biomass boiler runs into the store and pauses, by turns."""
    absorption_on_surplus: Switch = False
    """The absorption chiller runs only on solar heat that would be dumped, and at the cold peak."""

    def columns(self) -> dict[str, float]:
        """For a table of plants, which holds no text so that it can be summed and plotted."""
        return {name: getattr(self, name) for name in SWITCHES}


SWITCHES = tuple(name for name, field in Dispatch.model_fields.items() if field.annotation is bool)


class Indicators(Model):
    """The figures of a whole plant, or of its heat or its cold alone."""

    lcoe_eur_per_mwh: float
    co2_kg_per_mwh: float
    capex_eur_per_mwh: float
    opex_eur_per_mwh: float
    """O&M, fuel, electricity and the CO2 charge."""
    renewable_share: float
    """Renewable primary energy divided by total primary energy."""
    nonrenewable_primary_factor: float
    investment_eur: float
    """What is built new, less any grant."""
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


if TYPE_CHECKING:
    _Sizes = Model
else:
    _Sizes = create_model(
        "Sizes",
        __base__=Model,
        **{
            t.size_key: (Size, Field(0.0, description=f"{t.label} ({t.size_unit})."))
            for t in technologies()
        },
    )


class Plant(_Sizes):
    """A plant to evaluate. A size that is left out is zero."""

    dispatch: Annotated[Dispatch, BeforeValidator(lambda given: given or {})] = Dispatch()

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_result(cls, given: Any) -> Any:
        """A plant of a result can be given back as it is. Only its design counts."""
        keys = dict(given) if isinstance(given, PlantResult) else given
        if isinstance(keys, dict) and isinstance(keys.get("sizes"), dict):
            rest = {k: v for k, v in keys.items() if k not in PlantResult.model_fields}
            return keys["sizes"] | {"dispatch": keys.get("dispatch")} | rest
        return given

    def sizes(self) -> dict[str, float]:
        """By size key."""
        return {key: size for key, size in self if key != "dispatch"}
