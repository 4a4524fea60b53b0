"""Data sheets of stores and units. What is left out makes its indicators unavailable."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import AnyCase, Model, Number, Share, Text

Amount = Annotated[Number, Field(ge=0, le=1e12)]
Celsius = Annotated[Number, Field(ge=-100, le=2000)]


class _Store(Model):
    mass_kg: Amount | None = None
    """Of the phase-change material, or of the dry sorbent."""
    components_kj_per_k: Amount = 0.0
    """The heat capacity of the vessel, the exchanger and the fluid in it."""
    low_c: Celsius | None = None
    high_c: Celsius | None = None
    """With `low_c`, the range over which capacity and efficiency are stated."""
    charged_kwh: Amount | None = None
    discharged_kwh: Amount | None = None
    auxiliary_kwh: Amount | None = None
    charge_kw: Amount | None = None
    discharge_kw: Amount | None = None

    @model_validator(mode="after")
    def _range_rises(self) -> Self:
        if self.low_c is not None and self.high_c is not None and self.high_c <= self.low_c:
            raise InputError("high_c", f"it must be above low_c, {self.low_c:g} °C. Raise it.")
        return self


class PhaseChangeStore(_Store):
    material_m3: Amount | None = None
    outer_m3: Amount | None = None
    """Without insulation."""
    melting_c: Celsius | None = None
    latent_kj_per_kg: Amount | None = None
    solid_kj_per_kgk: Amount | None = None
    liquid_kj_per_kgk: Amount | None = None
    daily_hot_water_kwh: Amount | None = None
    loss_per_cycle_kwh: Amount | None = None

    @model_validator(mode="after")
    def _material_fits(self) -> Self:
        if self.outer_m3 and (self.material_m3 or 0) > self.outer_m3:
            raise InputError("material_m3", "it is more than outer_m3. Check both.")
        return self


class SorptionStore(_Store):
    uptake_kg_per_kg: Amount | None = None
    """Of water, between the charged and the discharged state."""
    sorption_kj_per_kg: Amount | None = None
    """For each kg of water."""
    sorbent_kj_per_kgk: Amount | None = None
    desorption_c: Celsius | None = None
    adsorption_c: Celsius | None = None
    evaporator_c: Celsius | None = None
    condenser_c: Celsius | None = None


class Unit(Model):
    """A dispatchable unit, or a grid connection. Units take up load in the order listed."""

    name: Text = ""
    carrier: Annotated[Literal["heat", "power"], AnyCase] = "heat"
    zone: Text | None = None
    capacity_kw: Amount
    min_kw: Amount = 0.0
    outage_share: Share | None = None
    """Of the time."""
    ramp_up_kw_per_minute: Amount | None = None
    ramp_down_kw_per_minute: Amount | None = None
    """Left out, the same as up."""

    @model_validator(mode="after")
    def _limits_are_in_order(self) -> Self:
        if self.min_kw > self.capacity_kw:
            raise InputError("min_kw", "it is above capacity_kw. Lower it.")
        return self
