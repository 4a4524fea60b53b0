"""A case as the exact search sees it: its year, its spaces of plants and its yearly limits."""

from collections.abc import Collection
from copy import copy

import numpy as np

from heatfront.base.errors import InputError
from heatfront.catalogue.technologies import SIDES
from heatfront.model.case import Case
from heatfront.model.firm import FIRM_SHARE, firm_of
from heatfront.model.plant import YEARLY_LIMITS, Dispatch
from heatfront.model.scenario import allowed_technologies
from heatfront.operation.optimal.limits import YearlyLimit, ruled_out, weights_of, yearly_limit
from heatfront.operation.optimal.year import AREA, COST, UNMET_COLD, UNMET_HEAT, OptimalYear
from heatfront.search.exact.bounds import Bounds
from heatfront.search.exact.space import Space, spaces_of
from heatfront.search.limits import Limit
from heatfront.search.recommending import biomass_units

LIMIT_KEYS = (*YEARLY_LIMITS, "max_investment_eur", "max_collector_m2")
# The search keeps this share clear of each limit, so that rounding cannot put a plant beyond it.
MARGIN = 2e-6


class Problem:
    def __init__(self, case: Case, without: Collection[str] = ()) -> None:
        """`without` names limits of the search to leave out."""
        keys = case.scenario.search
        self.tolerance = keys.tolerance_eur_per_mwh
        year = OptimalYear(case.drivers, case.parameters, case.available)
        may_grow = growing_units(case, without)
        self.bounds = {
            key: bound
            for key in LIMIT_KEYS
            if key not in without and (bound := getattr(keys, key)) is not None
        }
        self.limits, self.strict_limits = (
            [
                yearly_limit(key, bound, year.demand_mwh, margin)
                for key, bound in self.bounds.items()
            ]
            for margin in (MARGIN, 0.0)
        )
        years = [year]
        if (limit := "min_renewable_heat_share") in self.bounds and self.bounds[limit] == 1:
            # No mix of plants comes to 100 % if any of them has burnt some gas.
            whole = yearly_limit(limit, 1, year.demand_mwh, 0)
            years.insert(0, year.without_output_of(ruled_out(year, whole)))
        tolerance_eur, firm = self.tolerance * year.demand_mwh, firm_of(case)
        for self.year in years:
            self.spaces = spaces_of(self.year, may_grow, tolerance_eur, firm)
            self.falls_short = all(is_short(space) for space in self.spaces)
            """Whether even the largest plant leaves demand unmet."""
            if not self.falls_short:
                break
        check_can_be_firm(self.spaces[0])
        self.makers = [Bounds(space) for space in self.spaces]
        self.seeds = [maker.on_shortage() for maker in self.makers]
        if keys.layout and keys.layout.endswith("solar"):
            for limits, share in ((self.limits, 1.0), (self.strict_limits, 1e-3)):
                limits += field_required(self.spaces[0], share)

    def finer_around(self, number: int, volume_m3: float) -> "Problem":
        """The same problem, with more rungs for the store of one space."""
        space = self.spaces[number].finer_around(volume_m3, self.tolerance * self.year.demand_mwh)
        finer = copy(self)
        finer.spaces, finer.makers, finer.seeds = [*self.spaces], [*self.makers], [*self.seeds]
        finer.spaces[number], finer.makers[number] = space, Bounds(space)
        finer.seeds[number] = finer.makers[number].on_shortage()
        return finer

    def dispatch(self, co2_value_eur_per_t: float) -> Dispatch:
        limits = {key: bound for key, bound in self.bounds.items() if key in YEARLY_LIMITS}
        return Dispatch(strategy="optimal", co2_value_eur_per_t=co2_value_eur_per_t, **limits)


def growing_units(case: Case, without: Collection[str] = ()) -> frozenset[str]:
    """Those of which more may be built. An old unit that is not among them still stays."""
    may_grow = case.available & allowed_technologies(case.scenario)
    may_grow -= {name for name in case.missing_site_inputs if not case.technologies[name].rule}
    may_grow -= case.parameters.idle.keys()
    if case.scenario.search.max_biomass_mwh == 0 and "max_biomass_mwh" not in without:
        may_grow -= biomass_units(case)
    return may_grow


def check_can_be_firm(space: Space) -> None:
    most_kw = float(space.counted @ space.most)
    if space.firm and most_kw < space.firm_kw * (1 - 1e-9):
        nearest = Limit(FIRM_SHARE, 0, np.zeros(0), -1).eased_to(most_kw / space.firm.peak_kw)
        raise InputError(
            FIRM_SHARE,
            f"no plant meets {space.firm.share:.10g}, because the boilers, CHP and heat pumps "
            f"that are allowed give at most {most_kw:,.0f} kW on a cold day. Allow another or "
            f"a larger one. The nearest value that works is {nearest}.",
        )


def field_required(space: Space, share: float) -> list[YearlyLimit]:
    """A layout with sun needs this share of the smallest field worth buying, unless one stands."""
    fields = [i for i, unit in enumerate(space.year.units) if unit.role == "collector"]
    if space.least[fields].any():
        return []
    least_m2 = 1.01 * share * space.sliver[fields].max(initial=0)
    return [YearlyLimit("layout", weights_of({AREA: -1}), -least_m2, 1e5)]


def is_short(space: Space) -> bool:
    """Whether its largest plant leaves demand unmet."""
    year, largest = space.year, space.most
    if all(largest[space.backups[s]].sum() >= year.drivers.demand_kw(s).max() for s in SIDES):
        return False
    sums = year.operate(largest, weights_of({COST: 1})).sums
    return bool(np.any(sums[[UNMET_HEAT, UNMET_COLD]]))
