"""Primary energy, CO2 and a site's own production; and the ways to compare two systems."""

from collections.abc import Mapping

from heatfront.indicators.indicator import indicator, quotient, unavailable


@indicator("EN 1.1, 1.2", "Primary energy", "MWh")
def primary_energy(use_mwh: Mapping[str, float], factors: Mapping[str, float]) -> float:
    """Σ imports and own production × their non-renewable primary factors.

    Source: HYSTORE D1.2, EN 1.1 and 1.2.

    Args:
        use_mwh: The energy used, by carrier.
        factors: Each carrier's non-renewable primary energy for each MWh.

    Returns:
        The non-renewable primary energy in MWh.
    """
    return float(sum(mwh * factors[carrier] for carrier, mwh in use_mwh.items()))


@indicator("CO2 1.1, 1.2", "CO2", "t")
def co2_emitted(use_mwh: Mapping[str, float], kg_per_mwh: Mapping[str, float]) -> float:
    """Σ imports × their CO2 factors.

    This indicator is heatfront's own addition to the panel.

    Args:
        use_mwh: The energy imported, by carrier.
        kg_per_mwh: Each carrier's CO2 factor.

    Returns:
        The CO2 in tonnes.
    """
    return float(sum(mwh * kg_per_mwh[carrier] for carrier, mwh in use_mwh.items()) / 1000)


@indicator("EN 2.1, 2.2", "Self-consumption", "share")
def self_consumption(used_on_site: float, own_production: float) -> float:
    """Own production used on site ÷ own production.

    Source: HYSTORE D1.2, EN 2.1 and 2.2.

    Args:
        used_on_site: Own production that stays on the site, in any unit of energy.
        own_production: All own production, in the same unit.

    Returns:
        A fraction.
    """
    return _part(used_on_site, own_production, "own production")


@indicator("EN 3.1, 3.2", "Self-sufficiency", "share")
def self_sufficiency(used_on_site: float, use: float) -> float:
    """Own production used on site ÷ use.

    Source: HYSTORE D1.2, EN 3.1 and 3.2.

    Args:
        used_on_site: Own production that reaches the use, in any unit of energy.
        use: All use, in the same unit.

    Returns:
        A fraction.
    """
    return _part(used_on_site, use, "the use")


def _part(part: float, whole: float, what: str) -> float:
    share = quotient(part, whole, what)
    if not -0.001 <= share <= 1.001:
        raise unavailable(f"The meters disagree: they make it {share:.0%}. Check their units.")
    return min(max(share, 0.0), 1.0)


@indicator("TECH 6.3, 6.6; EN 2.3, 3.3", "relative change", "share")
def relative_change(baseline: float, future: float) -> float:
    """(future − baseline) ÷ baseline.

    Source: HYSTORE D1.2, TECH 6.3 and 6.6, and EN 2.3 and 3.3.

    Args:
        baseline: The baseline's value, in any unit.
        future: The future's value, in the same unit.

    Returns:
        A fraction, which is above zero for a rise.
    """
    return quotient(future - baseline, abs(baseline), "the baseline's value")


@indicator("EN 4.3; ECO 4.3", "reduction", "share")
def reduction(baseline: float, future: float) -> float:
    """(baseline − future) ÷ baseline.

    Source: HYSTORE D1.2, EN 4.3 and ECO 4.3.

    Args:
        baseline: The baseline's value, in any unit.
        future: The future's value, in the same unit.

    Returns:
        A fraction, which is above zero for a fall.
    """
    return quotient(baseline - future, abs(baseline), "the baseline's value")


@indicator("EN 1.3; ECO 3.3; CO2 1.3", "saved", "")
def saving(baseline: float, future: float) -> float:
    """baseline − future.

    Source: HYSTORE D1.2, EN 1.3 and ECO 3.3.

    Args:
        baseline: The baseline's value, in any unit.
        future: The future's value, in the same unit.

    Returns:
        The difference, in the unit of the two values.
    """
    return baseline - future


@indicator("ECO 5.3", "gained", "")
def gain(baseline: float, future: float) -> float:
    """future − baseline.

    Source: HYSTORE D1.2, ECO 5.3.

    Args:
        baseline: The baseline's value, in any unit.
        future: The future's value, in the same unit.

    Returns:
        The difference, in the unit of the two values.
    """
    return future - baseline
