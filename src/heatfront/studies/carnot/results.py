"""What the Carnot battery study returns. A figure that does not apply is null."""

from typing import Literal

from heatfront.base.schema import Model
from heatfront.studies.results import StudyResult


class CarnotSize(Model):
    strategy: Literal["percentile", "optimal"] | None
    heat_pump_mw: float
    orc_mw: float
    store_mwh: float
    investment_eur: float
    charged_mwh: float
    """Electricity into the heat pump."""
    discharged_mwh: float
    """Electricity out of the ORC."""
    revenue_eur_per_year: float | None
    """Power and heat sold, less power and heat bought."""
    npv_eur: float | None
    renewable_share: float | None
    """Of a stand-alone load."""


class CarnotMonth(Model):
    month: int
    charged_mwh: float
    discharged_mwh: float
    stored_mwh: float
    """Heat put into the store."""
    revenue_eur: float | None


class CarnotResult(CarnotSize, StudyResult):
    """A Carnot battery's size, its year and its money."""

    mode: Literal["grid", "stand-alone"]
    salt: str
    fluid: str
    melting_c: float
    condenser_c: float
    cop: float
    orc_efficiency: float
    salt_m3: float
    tube_m: float
    boiler_mw: float | None
    investments: dict[str, float]
    maintenance_eur_per_year: float
    total_cost_eur: float
    """Investment and a lifetime's maintenance, not discounted."""
    power_to_power: float | None
    """Power out over power in. It leaves out the source heat."""
    thermal_efficiency: float | None
    """Power out and heat sold, over power in and source heat."""
    heat_pump_hours_share: float
    orc_hours_share: float
    heat_balance: dict[str, float]
    power_balance: dict[str, float]
    heat_covered_share: float | None
    renewable_share_without_store: float | None
    arbitrage_eur_per_year: float | None = None
    """Power sold less power bought."""
    trade: dict[str, float]
    """What is sold and bought. Stand-alone, that is only heat."""
    mean_buying_eur_per_mwh: float | None = None
    mean_selling_eur_per_mwh: float | None = None
    payback_years: float | None = None
    irr: float | None = None
    viable: bool | None = None
    verdict: str | None = None
    optimum_gap_eur_per_year: float | None = None
    """The most by which the optimal strategy can be short of the true optimum."""
    monthly: list[CarnotMonth]
    sweep: list[CarnotSize]
    """Other sizes, each run by the rule."""
