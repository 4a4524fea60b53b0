"""One plant, as a planner gives it and as a result reports it."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from heatfront.base.errors import InputError, Problem, suggest
from heatfront.base.schema import AnyCase, Model, Number, ProjectName, Share, Switch, made_model
from heatfront.catalogue.technologies import technologies
from heatfront.model.heat_prices import HeatPrice

Size = Annotated[Number, Field(ge=0, le=1e10)]
Strategy = Literal["rules", "optimal"]


class Dispatch(Model):
    """How a plant is run. By rules with every switch off, it is the plain merit order."""

    strategy: Annotated[Strategy, AnyCase] = "rules"
    """`optimal` follows prices. Left out, it is `rules`, unless those cannot run the plant."""
    biomass_first: Switch = False
    """The biomass boiler runs before the heat pumps, and not after them."""
    charge_ahead: Switch = False
    """Base units charge the store just in time for a peak, and so do peak units if they must."""
    cycle_biomass: Switch = False
    """Below its minimum load, the biomass boiler runs into the store and pauses, by turns."""
    absorption_on_surplus: Switch = False
    """The absorption chiller runs only on solar heat that would be dumped, and at the cold peak."""
    co2_value_eur_per_t: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    """Optimal operation takes a tonne of CO2 to cost this much more than is paid for it."""
    max_co2_kg_per_mwh: Number | None = None
    """Optimal operation keeps to this over the year, and likewise to the next three."""
    max_biomass_mwh: Annotated[Number, Field(ge=0)] | None = None
    min_renewable_share: Share | None = None
    min_renewable_heat_share: Share | None = None
    reserve_kw: Annotated[dict[str, Size], Field(max_length=60)] | None = None
    """For a technology's name, the part of its size that only stands by, and is not run."""

    def model_post_init(self, _: Any, /) -> None:
        """Unlike a validator, this is not run again for every result that holds the dispatch."""
        if self.strategy == "optimal":
            for name in (name for name in SWITCHES if getattr(self, name)):
                raise InputError(
                    name, 'it is a switch of the rules. Remove it, or set strategy = "rules".'
                )
        else:
            for name in _OPTIMAL_KEYS:
                if getattr(self, name) is not None:
                    raise InputError(name, 'the rules cannot keep to it. Set strategy = "optimal".')

    @model_serializer(mode="wrap")
    def _without_empty_keys(self, dump: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        """TOML has no null, and a result's dispatch must fit into a scenario file as it is."""
        return {name: value for name, value in dump(self).items() if value is not None}

    def columns(self) -> dict[str, float]:
        """For a table of plants, which holds no text so that it can be summed and plotted."""
        return {
            **{name: getattr(self, name) for name in SWITCHES},
            "runs_optimally": self.strategy == "optimal",
            "co2_value_eur_per_t": self.co2_value_eur_per_t or 0.0,
            "reserve_kw": sum((self.reserve_kw or {}).values(), 0.0),
        }


SWITCHES = tuple(name for name, field in Dispatch.model_fields.items() if field.annotation is bool)
YEARLY_LIMITS = (
    "max_co2_kg_per_mwh",
    "max_biomass_mwh",
    "min_renewable_share",
    "min_renewable_heat_share",
)
"""The limits of a search that bear on how a plant is run."""
_OPTIMAL_KEYS = ("co2_value_eur_per_t", *YEARLY_LIMITS)


class Indicators(Model):
    """The figures of a whole plant, or of its heat or its cold alone."""

    lcoe_eur_per_mwh: float
    co2_kg_per_mwh: float
    capex_eur_per_mwh: float
    opex_eur_per_mwh: float
    """O&M, fuel, electricity and the CO2 charge, less the power sold and any aid."""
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
    renewable_heat_share: float = 0.0
    """The share that the law counts: renewable and waste heat, of the heat produced."""
    compliant_until: dict[str, int | None] = Field(default_factory=dict)
    """For each rule set, the last year that it passes: 9999 for all, and null for none. It is an
    indication, and no legal opinion."""
    heat_price_eur_per_mwh: float | None = None
    """What each MWh sold must fetch to pay for plant, pipes and connections. It needs `network`."""
    heat_price: HeatPrice | None = None
    """Its parts, a connection's yearly bill, and the density at which the network breaks even."""
    power_sold_mwh: float = 0.0
    land_m2: float = 0.0
    """What its solar field and its pit need."""
    marginal_co2_eur_per_t: float | None = None
    """The cost of the last tonne that it avoids, along the front's hull. It is zero for the
    cheapest plant, and null for one that is not on a front."""
    optimality_gap_eur_per_mwh: float | None = None
    """No plant at least as clean is cheaper by more than this. Null unless that is proven."""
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
    _Sizes = made_model(
        "Sizes",
        Model,
        {
            t.size_key: (Size, Field(0.0, description=f"{t.label} ({t.size_unit})."))
            for t in technologies()
        },
    )


_NO_SIZES = ("name", "dispatch")
_SIZE_KEY = re.compile(r"\w+_(kw|m2|m3)")


def unknown_size(key: str, known: Iterable[str]) -> Problem:
    return Problem(key[:60], f"unknown key. {suggest(key, known)}")


class Plant(_Sizes):
    """A plant to evaluate. A size that is left out is zero."""

    # The size keys of the planner's own units. The scenario checks that it has those units.
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Size]

    name: Annotated[ProjectName, Field(description="What tables and reports call it.")] = ""
    dispatch: Annotated[Dispatch, BeforeValidator(lambda given: given or {})] = Dispatch()

    @model_validator(mode="before")
    @classmethod
    def _may_be_a_result(cls, given: Any) -> Any:
        """A plant of a result can be given back as it is. Only its design counts."""
        keys = dict(given) if isinstance(given, PlantResult) else given
        if isinstance(keys, dict) and isinstance(keys.get("sizes"), dict):
            rest = {k: v for k, v in keys.items() if k not in PlantResult.model_fields}
            keys = keys["sizes"] | {"dispatch": keys.get("dispatch")} | rest
        names = keys if isinstance(keys, dict) else ()
        if unknown := [n for n in names if n not in _NO_SIZES and not _SIZE_KEY.fullmatch(str(n))]:
            raise InputError.of(unknown_size(str(name), cls.model_fields) for name in unknown)
        return keys

    def sizes(self) -> dict[str, float]:
        """By size key."""
        return {key: size for key, size in self if key not in _NO_SIZES}
