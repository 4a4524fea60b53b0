"""What the storage retrofit study returns."""

from heatfront.base.schema import Model
from heatfront.studies.results import StudyResult


class BatteryResult(Model):
    capacity_kwh: float
    pv_kw: float
    investment: float
    npv: float
    npv_with_daytime_pv: float


class SweepPoint(Model):
    what: str
    factor: float
    npv: float


class RealYear(Model):
    power_supplied_mwh: float
    heat_supplied_mwh: float
    pv_used_directly_mwh: float
    pv_unused_mwh: float
    short_nights: int
    """Nights on which the store ran empty."""
    npv: float
    npv_with_daytime_pv: float


class RetrofitResult(StudyResult):
    """The PV and the stores of a retrofit, what they supply, and what that is worth."""

    units: int
    power_supplied_mwh: float
    heat_supplied_mwh: float
    """The tank's heat included."""
    tank_heat_mwh: float
    tank_litres: float
    exchanger_m2: float
    pv_kw: float
    irradiation_kwh_per_m2_day: float
    power_savings_per_year: float
    heat_savings_per_year: float
    upkeep_per_year: float
    daytime_pv_savings_per_year: float
    investment: float
    npv: float
    """As published, with no credit for the PV power that the site uses by day."""
    npv_with_daytime_pv: float
    payback_years: float | None
    break_even_unit_price: float
    """At which `npv` is zero. Below zero, even free units would not pay."""
    verdict: str
    present_values: dict[str, float]
    cash_flow: list[dict[str, float]]
    """Each year's discounted amounts by component, with the running totals of store and battery."""
    battery: BatteryResult
    sweeps: list[SweepPoint]
    hourly: RealYear | None
