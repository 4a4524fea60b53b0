"""Where a case lies outside what the models and the default values were made for."""

from collections.abc import Iterator

from heatfront.base.arrays import Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology
from heatfront.physics.drivers import source_share
from heatfront.physics.stores import share_of_lift

# The yearly heat of the networks that the default costs and the demand models are for.
_LEAST_MWH, _MOST_MWH = 500, 2_000_000
_FEW_HOUSES_MWH = 100


def demand_doubts(heat_mwh: float) -> Iterator[str]:
    if heat_mwh < _FEW_HOUSES_MWH:
        yield (
            f"{heat_mwh:.3g} MWh a year is the heat of a few houses, and the default costs are "
            "those of district plants. Check the figure and its unit."
        )
    elif not _LEAST_MWH <= heat_mwh <= _MOST_MWH:
        why = (
            "Smaller units cost more for each kW"
            if heat_mwh < _LEAST_MWH
            else "So large a network has several plants, and pipes that limit them"
        )
        yield (
            f"A heat demand of {heat_mwh / 1000:,.4g} GWh is outside the range of "
            f"{_LEAST_MWH / 1000:g} to {_MOST_MWH / 1000:,g} GWh that the default data are for. "
            f"{why}, so give your own costs, and check the figure's unit."
        )


def temperature_doubts(
    unit: Technology, parameters: Parameters, supply_c: Floats, air_c: Floats
) -> Iterator[str]:
    """Of a unit that is run."""
    has_own_cop = unit.source is not None and parameters.value(unit.key("cop")) is not None
    if unit.hottest_supply_c and supply_c.max() > unit.hottest_supply_c and not has_own_cop:
        own = "cop and cost" if unit.source else "values"
        yield (
            f"A supply of {supply_c.max():.3g} °C is outside the range of the data for the "
            f"{unit.noun}, which ends at {unit.hottest_supply_c:g} °C. Its results are likely too "
            f"good, so give its own {own} in technologies.{unit.name}."
        )
    if unit.coldest_air_c is not None and (hours := int((air_c < unit.coldest_air_c).sum())):
        yield (
            f"In {hours:,} hours the air is below {unit.coldest_air_c:g} °C, which is outside the "
            f"range of the data for the {unit.noun}. Many units stop there, so make sure that the "
            f"plant can do without it, with {unit.key('cold_day_share')} = 0 and search.firm_share."
        )
    if unit.role == "store" and (share := share_of_lift(unit, parameters)) < 1:
        yield (
            f"The {unit.noun} is cooler than the supply, so {100 - share * 100:.2g} % of an hour's "
            "heat would have to come from another unit. The model leaves that out, which flatters "
            "plants that rely on it."
        )
    if (share := source_share(unit, parameters).min()) < 1:
        yield (
            f"The source of the {unit.noun} is near freezing, so in its coldest month it gives "
            f"{share * 100:.0f} % of its size. For a source that may get colder, such as brine, "
            f"set {unit.key('coldest_outlet_c')}."
        )


def size_doubt(unit: Technology, size: float, parameters: Parameters) -> str | None:
    """What is outside the range of a new unit's default cost, as part of a sentence."""
    cost = parameters.entries[unit.sized_key("cost_eur_per")]
    added = size - parameters.existing(unit)
    if not unit.priced_sizes or added <= 0 or cost.basis == "given":
        return None
    least, most = unit.priced_sizes
    if least <= added <= most:
        return None
    end = f"from {least:,.0f}" if added < least else f"up to {most:,.0f}"
    return f"{added:,.0f} {unit.size_unit} of {unit.noun} (they hold {end} {unit.size_unit})"
