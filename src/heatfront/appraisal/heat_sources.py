"""What a unit's heat counts as in law, and the aid that is paid on it."""

from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.appraisal.ledger import Coefficients, Effect
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology

# High-efficiency CHP, by Annex III of Directive (EU) 2023/1791, against modern gas plant.
_REFERENCE_HEAT, _REFERENCE_POWER, _LEAST_SAVING = 0.92, 0.53, 0.1
_MOST_CO2_KG_PER_MWH = 270


def counted_as(unit: Technology, parameters: Parameters) -> Coefficients:
    """For each MWh of heat that it makes and that is not dumped."""
    if unit.has_hourly_input:
        return {Effect.HEAT_MWH: 1.0, Effect.RENEWABLE_HEAT_MWH: 1.0}
    carrier = unit.exchanges[0].carrier
    renewable = parameters[f"carriers.{carrier}.renewable_share"]
    counts = {Effect.HEAT_MWH: 1.0, Effect.RENEWABLE_HEAT_MWH: renewable}
    if carrier in parameters.biomass:
        counts[Effect.BIOMASS_HEAT_MWH] = 1.0
    if carrier in parameters.waste:
        counts[Effect.WASTE_HEAT_MWH] = renewable
    if unit.sells_power:
        counts[Effect.CHP_HEAT_MWH] = 1 - renewable
        if _is_highly_efficient(unit, carrier, parameters):
            counts[Effect.EFFICIENT_CHP_HEAT_MWH] = 1 - renewable
    return counts


def _is_highly_efficient(unit: Technology, fuel: str, parameters: Parameters) -> bool:
    heat, power = parameters[unit.key("efficiency")], parameters[unit.key("power_efficiency")]
    saving = 1 - 1 / (heat / _REFERENCE_HEAT + power / _REFERENCE_POWER)
    emitted = parameters[f"carriers.{fuel}.co2_kg_per_mwh"] / (heat + power)
    return power > 0 and saving >= _LEAST_SAVING - 1e-9 and emitted < _MOST_CO2_KG_PER_MWH - 1e-9


def aided_share_of_life(unit: Technology, parameters: Parameters, discount_rate: float) -> float:
    """Aid for the first years is worth as much as this share of it in every year of the life."""
    life = parameters.lifetime_years(unit)
    years = min(parameters.value(unit.key("aid_years")) or life, life)
    return capital_recovery_factor(discount_rate, life) / capital_recovery_factor(
        discount_rate, years
    )
