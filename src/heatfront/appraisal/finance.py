"""Money over time. A cash flow is one amount for each year, from year 0."""

from math import expm1, log1p

import numpy as np
from numpy.typing import ArrayLike

from heatfront.base.arrays import Floats


def capital_recovery_factor(discount_rate: float, lifetime_years: float) -> float:
    """The level yearly payment that pays off an investment of one, with interest, over its life."""
    # expm1 and log1p keep their digits at rates so small that 1 + rate would lose them.
    repaid = -expm1(-lifetime_years * log1p(discount_rate))
    return discount_rate / repaid if repaid else 1 / lifetime_years


def cash_flow(at_start: float, each_year: float, years: int) -> Floats:
    return np.array([at_start, *[each_year] * years], dtype=float)


def discounted(amounts: ArrayLike, discount_rate: float) -> Floats:
    values = np.asarray(amounts, dtype=float)
    return np.asarray(values / (1 + discount_rate) ** np.arange(len(values)))


def payback_years(
    investment: float, gain_per_year: float, discount_rate: float = 0
) -> float | None:
    """When a level yearly gain has repaid the investment. None if it never does."""
    if investment <= 0 <= gain_per_year:
        return 0.0
    if gain_per_year <= max(investment * discount_rate, investment * 1e-9, 0):
        return None
    simple = investment / gain_per_year
    return -log1p(-simple * discount_rate) / log1p(discount_rate) if discount_rate else simple


def internal_rate_of_return(investment: float, gain_per_year: float, years: int) -> float | None:
    """The discount rate at which a level yearly gain just repays. None if there is none."""
    from scipy.optimize import brentq

    worst = -0.99
    if investment <= 0 or gain_per_year / investment <= capital_recovery_factor(worst, years):
        return None
    share = gain_per_year / investment
    return float(
        brentq(lambda rate: capital_recovery_factor(rate, years) - share, worst, share + 1)
    )
