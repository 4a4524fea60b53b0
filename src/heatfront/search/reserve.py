"""The reserve that makes a grid's plants firm. It is paid for but never runs: no flow changes."""

from dataclasses import replace

import numpy as np

from heatfront.appraisal.ledger import COSTS, Ledger
from heatfront.appraisal.lines import owning_lines
from heatfront.base.arrays import Series
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.model.designs import dispatch_column
from heatfront.model.firm import Firm, firm_of
from heatfront.model.flows import Flows
from heatfront.model.plant import Dispatch
from heatfront.model.scenario import allowed_technologies

# A cube stores seven digits. A shortfall below this share of the peak does not count.
ROUNDING = 1e-6


def costed_with_reserve(case: Case, firm: Firm, flows: Flows) -> Flows:
    """For ranking many plants: their sizes include the reserve, but their dispatch omits it."""
    sizes = flows.designs.sizes
    added = _reserve_kw(case, firm, sizes)
    designs = flows.designs.with_sizes({name: sizes[name] + kw for name, kw in added.items()})
    return replace(flows, designs=designs)


def with_reserve(case: Case, flows: Flows) -> Flows:
    """The plants as they are reported. Each one's dispatch says how much of it stands by."""
    if (firm := firm_of(case)) is None:
        return flows
    added = _reserve_kw(case, firm, flows.designs.sizes)
    dispatch = list(flows.designs.dispatch)
    for row in np.flatnonzero(sum(added.values())).tolist():
        own = {name: float(kw[row]) for name, kw in added.items() if kw[row]}
        dispatch[row] = _holding_back(dispatch[row], own)
    costed = costed_with_reserve(case, firm, flows)
    return replace(costed, designs=replace(costed.designs, dispatch=dispatch_column(dispatch)))


def standing_by(flows: Flows, sizes_kw: dict[str, float]) -> Flows:
    """A table of one plant, with so much more of some units as a reserve."""
    designs = flows.designs
    sizes = {name: designs.sizes[name] + kw for name, kw in sizes_kw.items()}
    dispatch = dispatch_column([_holding_back(designs.dispatch[0], sizes_kw)])
    return replace(flows, designs=replace(designs.with_sizes(sizes), dispatch=dispatch))


def _holding_back(dispatch: Dispatch, more_kw: dict[str, float]) -> Dispatch:
    held = dispatch.reserve_kw or {}
    total = held | {name: held.get(name, 0) + kw for name, kw in more_kw.items()}
    return dispatch.model_copy(update={"reserve_kw": total})


def _reserve_kw(case: Case, firm: Firm, sizes: Series) -> Series:
    """The cheapest permitted unit makes up what is short, and the next if that one is too small."""
    short_kw, added = firm.needed_kw - firm.capacity_kw(sizes), {}
    for unit in _by_cost(case, firm):
        is_short = short_kw > ROUNDING * firm.peak_kw
        if not is_short.any():
            break
        size, counted = sizes[unit.name], firm.counted[unit.name]
        smallest = case.parameters.value(unit.sized_key("smallest")) or 0
        largest = case.parameters.value(unit.sized_key("max"))
        wanted = np.maximum(size + short_kw / counted, np.where(size > 0, 0, smallest))
        if largest is not None:
            wanted = np.minimum(wanted, largest if largest >= smallest else 0)
        added[unit.name] = np.where(is_short, np.maximum(wanted - size, 0), 0)
        short_kw = short_kw - added[unit.name] * counted
    return added


def _by_cost(case: Case, firm: Firm) -> list[Technology]:
    """The units that may be added, by the yearly cost of owning the whole firm capacity."""
    parameters = case.parameters

    def yearly_eur(unit: Technology) -> float:
        sizes = parameters.existing(unit) + np.array([0, firm.needed_kw / firm.counted[unit.name]])
        ledger = Ledger(owning_lines(unit, sizes, parameters), len(sizes), parameters)
        return float(np.ptp(ledger.total(*COSTS)))

    permitted = case.allowed & allowed_technologies(case.scenario) & firm.counted.keys()
    return sorted((unit for unit in case.technologies if unit.name in permitted), key=yearly_eur)
