"""A year's account of each plant: what every part of it uses and costs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.catalogue.entries import Technology, technologies
from heatfront.catalogue.parameters import Parameters
from heatfront.columns import Columns, Floats

Amount = Floats | float
# The factors of electricity that may change by the hour. The flows then hold, for each user of
# electricity, its hours summed under the factor's departure from its mean.
HOURLY_FACTORS = ("price_eur_per_mwh", "co2_kg_per_mwh")


@dataclass(frozen=True)
class Item:
    """One technology, or one network's pumps, across a table of plants."""

    name: str
    serves: str
    """`heat` or `cold` for that network alone; `both` for the heat plant, which they share."""
    use_mwh: dict[str, Floats] = field(default_factory=dict)
    """By carrier."""
    timing: dict[str, Floats] = field(default_factory=dict)
    """What using electricity in these hours adds, in € or kg, to using it at the mean factor."""
    investment_eur: Amount = 0.0
    lifetime_years: float = 1.0
    capital_eur: Amount = 0.0
    scaling_upkeep_eur: Amount = 0.0
    """The O&M that is a share of the unit's price."""
    other_upkeep_eur: Amount = 0.0


def supplied_mwh(flows: Columns, side: str) -> Floats:
    demand = flows[f"{side}_demand_mwh"]
    supplied = demand - flows[f"unmet_{side}_mwh"]
    # Where all is unmet, the two sums differ by rounding, which must not become a divisor.
    return np.where(supplied > 1e-9 * demand, supplied, 0)


def ledger(flows: Columns, parameters: Parameters) -> Iterator[Item]:
    for technology in technologies().values():
        if flows[technology.size_key].max(initial=0):
            yield _technology_item(technology, flows, parameters)
    for side in ("heat", "cold"):
        share = parameters[f"{side}.pump_share"]
        timing = {
            f: flows[key] * share
            for f in HOURLY_FACTORS
            if (key := f"{side}_supplied_by_{f}") in flows
        }
        yield Item(
            f"{side}_pumps", side, {"electricity": supplied_mwh(flows, side) * share}, timing
        )


def _technology_item(technology: Technology, flows: Columns, parameters: Parameters) -> Item:
    size = flows[technology.size_key]

    def own(name: str) -> Amount | None:
        """A value that may follow the size: between its points, in step with the logarithm."""
        value = parameters.value(technology.key(name))
        if not isinstance(value, list | tuple):
            return None if value is None else float(value)
        sizes, values = np.array(value, dtype=float).T
        found, larger = np.full(len(size), values[0]), size > sizes[0]
        found[larger] = np.interp(np.log(size[larger]), np.log(sizes), values)
        return found

    def own_or(name: str, otherwise: float) -> Amount:
        value = own(name)
        return otherwise if value is None else value

    unit = technology.size
    unit_cost = own_or(f"cost_eur_per_{unit}", 0) * own_or("cost_factor", 1)
    price = size * unit_cost
    existing = own_or(f"existing_{unit}", 0)
    investment = np.maximum(size - existing, 0) * unit_cost if existing else price
    years = float(own_or("lifetime_years", parameters["economics.lifetime_years"]))
    fixed = own(f"fixed_om_eur_per_{unit}")
    share = own_or("fixed_om_share", parameters["economics.fixed_om_share"] if fixed is None else 0)
    upkeep: Amount = 0.0 if fixed is None else size * fixed

    use: dict[str, Floats] = {}
    timing: dict[str, Floats] = {}
    if technology.role != "store":
        name = technology.name
        output = flows[technology.output_key]
        use = carrier_use(technology, output, flows.get(f"{name}_input_mwh"), parameters)
        if (variable := own("variable_om_eur_per_mwh")) is not None:
            upkeep = upkeep + output * variable
        for factor in HOURLY_FACTORS:
            if (weighted := flows.get(f"{name}_input_by_{factor}")) is not None:
                timing[factor] = weighted
            elif (weighted := flows.get(f"{name}_by_{factor}")) is not None:
                timing[factor] = carrier_use(technology, weighted, None, parameters).get(
                    "electricity", 0 * size
                )
    return Item(
        technology.name,
        "cold" if technology.role == "chiller" else "both",
        use,
        timing,
        investment,
        years,
        investment * capital_recovery_factor(parameters["economics.discount_rate"], years),
        price * share,
        upkeep,
    )


def carrier_use(
    technology: Technology, output: Floats, simulated_input: Floats | None, parameters: Parameters
) -> dict[str, Floats]:
    """What a unit takes to give `output`, by carrier and in the same unit.

    A heat pump's input changes by the hour, so it is simulated; the rest of its heat is ambient.
    """
    use = {}
    if technology.carrier and simulated_input is not None:
        use = {technology.carrier: simulated_input, "ambient": output - simulated_input}
    elif technology.carrier:
        conversion = technology.conversion
        use[technology.carrier] = (
            output * (1 / parameters[technology.key(conversion)]) if conversion else output
        )
    if auxiliary := parameters.value(technology.key("auxiliary_share")):
        use["electricity"] = use.get("electricity", 0) + output * auxiliary
    return use


def weighted_use(
    use_mwh: Mapping[str, Floats], timing: Mapping[str, Amount], factor: str, parameters: Parameters
) -> Floats:
    """The carriers' use times one of their factors, such as the price."""
    total = np.zeros(np.shape(next(iter(use_mwh.values()), 0))) + timing.get(factor, 0.0)
    for carrier, mwh in use_mwh.items():
        if value := parameters[f"carriers.{carrier}.{factor}"]:
            total += mwh * value
    return np.asarray(total)
