"""Money. A list by year starts with year 0."""

from collections.abc import Sequence

import numpy as np

from heatfront.appraisal.finance import discounted, payback_years
from heatfront.base.arrays import Floats
from heatfront.indicators.indicator import indicator, quotient, unavailable


@indicator("ECO 1", "Investment", "€")
def investment(eur_by_year: Sequence[float], discount_rate: float) -> float:
    """The discounted sum over the years.

    Source: HYSTORE D1.2, ECO 1.

    Args:
        eur_by_year: The investment in each year, from year 0.
        discount_rate: The yearly rate, as a fraction.

    Returns:
        The present value in €.
    """
    return float(discounted(eur_by_year, discount_rate).sum())


@indicator("ECO 2", "Payback", "years")
def payback(investment_eur: float, gain_eur_per_year: float, discount_rate: float = 0) -> float:
    """Years until savings and revenue, less running cost, repay the extra investment.

    Source: HYSTORE D1.2, ECO 2.

    Args:
        investment_eur: The investment above the baseline's.
        gain_eur_per_year: Savings and revenue, less running cost.
        discount_rate: The yearly rate, as a fraction. Zero gives the simple payback.

    Returns:
        The time in years.
    """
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
    """Discounted cost ÷ discounted energy.

    Source: HYSTORE D1.2, ECO 3.1 and 3.2.

    Args:
        eur_by_year: All costs in each year, from year 0.
        mwh_by_year: The energy supplied in each year, from year 0.
        discount_rate: The yearly rate, as a fraction.

    Returns:
        The levelised cost in €/MWh.
    """
    cost, energy = (
        discounted(amounts, discount_rate).sum() for amounts in (eur_by_year, mwh_by_year)
    )
    return quotient(cost, energy, "the energy supplied")


@indicator("ECO 4.1, 4.2", "Running cost", "€/year")
def running_cost(fuel_eur: float, electricity_eur: float, upkeep_eur: float) -> float:
    """Fuel + electricity + upkeep.

    Source: HYSTORE D1.2, ECO 4.1 and 4.2.

    Args:
        fuel_eur: A year's fuel.
        electricity_eur: A year's electricity.
        upkeep_eur: A year's operation and maintenance.

    Returns:
        The cost in € a year.
    """
    return fuel_eur + electricity_eur + upkeep_eur


@indicator("ECO 5.1, 5.2", "Feed-in revenue", "€/year")
def feed_in_revenue(export_mwh: Floats, tariff_eur_per_mwh: Floats | float) -> float:
    """Σ export × tariff, flat or for each step.

    Source: HYSTORE D1.2, ECO 5.1 and 5.2.

    Args:
        export_mwh: The energy exported in each step.
        tariff_eur_per_mwh: One tariff, or one for each step.

    Returns:
        The revenue in €.
    """
    return float(np.sum(np.multiply(export_mwh, tariff_eur_per_mwh)))


@indicator("CO2 2", "Cost per tonne avoided", "€/t")
def abatement_cost(extra_eur_per_year: float, saved_t_per_year: float) -> float:
    """The extra yearly cost, capital included, ÷ the CO2 saved.

    This indicator is heatfront's own addition to the panel.

    Args:
        extra_eur_per_year: The future's yearly cost less the baseline's.
        saved_t_per_year: The baseline's yearly CO2 less the future's.

    Returns:
        The cost in € for each tonne.
    """
    if saved_t_per_year <= 1e-9:
        raise unavailable("It is undefined, because no CO2 is saved.")
    return extra_eur_per_year / saved_t_per_year
