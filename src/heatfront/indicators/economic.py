"""Money. A list by year starts with year 0."""

from collections.abc import Sequence

import numpy as np

from heatfront.appraisal.finance import discounted, payback_years
from heatfront.base.arrays import Floats
from heatfront.indicators.indicator import indicator, quotient, unavailable


@indicator("ECO 1", "Investment", "€")
def investment(eur_by_year: Sequence[float], discount_rate: float) -> float:
    """The discounted sum over the years."""
    return float(discounted(eur_by_year, discount_rate).sum())


@indicator("ECO 2", "Payback", "years")
def payback(investment_eur: float, gain_eur_per_year: float, discount_rate: float = 0) -> float:
    """Years until savings and revenue, less running cost, repay the extra investment."""
    years = payback_years(investment_eur, gain_eur_per_year, discount_rate)
    if years is None:
        raise unavailable(
            "It never pays back."
            if investment_eur > 0
            else "There is no extra investment to repay, and the running cost is higher."
        )
    return years


@indicator("ECO 3.1, 3.2", "LCOE", "€/MWh")
def lcoe(eur_by_year: Floats, mwh_by_year: Floats, discount_rate: float) -> float:
    """Discounted cost ÷ discounted energy."""
    cost, energy = (
        discounted(amounts, discount_rate).sum() for amounts in (eur_by_year, mwh_by_year)
    )
    return quotient(cost, energy, "the energy supplied")


@indicator("ECO 4.1, 4.2", "Running cost", "€/year")
def running_cost(fuel_eur: float, electricity_eur: float, upkeep_eur: float) -> float:
    """Fuel + electricity + upkeep."""
    return fuel_eur + electricity_eur + upkeep_eur


@indicator("ECO 5.1, 5.2", "Feed-in revenue", "€/year")
def feed_in_revenue(export_mwh: Floats, tariff_eur_per_mwh: Floats | float) -> float:
    """Σ export × tariff, flat or for each step."""
    return float(np.sum(np.multiply(export_mwh, tariff_eur_per_mwh)))


@indicator("CO2 2", "Cost per tonne avoided", "€/t")
def abatement_cost(extra_eur_per_year: float, saved_t_per_year: float) -> float:
    """The extra yearly cost, capital included, ÷ the CO2 saved."""
    if saved_t_per_year <= 1e-9:
        raise unavailable("It is undefined, because no CO2 is saved.")
    return extra_eur_per_year / saved_t_per_year
