"""A case as the exact search sees it: its year, its spaces of plants and its yearly limits."""

from collections.abc import Collection
from copy import copy

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.catalogue.technologies import SIDES
from heatfront.model.case import Case
from heatfront.model.firm import FIRM_SHARE, firm_of
from heatfront.model.plant import YEARLY_LIMITS, Dispatch
from heatfront.model.scenario import allowed_technologies
from heatfront.operation.optimal.limits import YearlyLimit, weights_of, yearly_limit
from heatfront.operation.optimal.year import AREA, COST, UNMET_COLD, UNMET_HEAT, OptimalYear
from heatfront.search.exact.bounds import Bounds
from heatfront.search.exact.space import spaces_of
from heatfront.search.limits import Limit
from heatfront.search.recommending import biomass_units

LIMIT_KEYS = (*YEARLY_LIMITS, "max_investment_eur", "max_collector_m2")
# The search keeps this share clear of each limit, so that rounding cannot put a plant beyond it.
_MARGIN = 2e-6


class Problem:
    def __init__(self, case: Case, without: Collection[str] = ()) -> None:
        """`without` names limits of the search to leave out."""
        keys = case.scenario.search
        self.tolerance = keys.tolerance_eur_per_mwh
        self.year = year = OptimalYear(case.drivers, case.parameters, case.available)
        # An old unit that the search may not use more of still stays.
        may_grow = case.available & allowed_technologies(case.scenario)
        may_grow -= {name for name in case.missing_site_inputs if not case.technologies[name].rule}
        may_grow -= case.parameters.idle.keys()
        if keys.max_biomass_mwh == 0 and "max_biomass_mwh" not in without:
            may_grow -= biomass_units(case)
        self.spaces = spaces_of(year, may_grow, self.tolerance * year.demand_mwh, firm_of(case))
        self._check_can_be_firm()
        self.makers = [Bounds(space) for space in self.spaces]
        self.seeds = [maker.on_shortage() for maker in self.makers]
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
            for margin in (_MARGIN, 0.0)
        )
        if keys.layout and keys.layout.endswith("solar"):
            self._require_a_field()
        self.falls_short = all(self._is_short(space.most) for space in self.spaces)
        """Whether even the largest plant leaves demand unmet."""

    def finer_around(self, number: int, volume_m3: float) -> "Problem":
        """The same problem, with more rungs for the store of one space."""
        space = self.spaces[number].finer_around(volume_m3, self.tolerance * self.year.demand_mwh)
        finer = copy(self)
        finer.spaces, finer.makers, finer.seeds = [*self.spaces], [*self.makers], [*self.seeds]
        finer.spaces[number], finer.makers[number] = space, Bounds(space)
        finer.seeds[number] = finer.makers[number].on_shortage()
        return finer

    def _check_can_be_firm(self) -> None:
        space = self.spaces[0]
        most_kw = float(space.counted @ space.most)
        if space.firm and most_kw < space.firm_kw * (1 - 1e-9):
            nearest = Limit(FIRM_SHARE, 0, np.zeros(0), -1).eased_to(most_kw / space.firm.peak_kw)
            raise InputError(
                FIRM_SHARE,
                f"no plant meets {space.firm.share:.10g}, because the boilers, CHP and heat pumps "
                f"that are allowed give at most {most_kw:,.0f} kW on a cold day. Allow another or "
                f"a larger one. The nearest value that works is {nearest}.",
            )

    def _require_a_field(self) -> None:
        space = self.spaces[0]
        fields = [i for i, unit in enumerate(self.year.units) if unit.role == "collector"]
        least_m2 = 1.01 * space.sliver[fields].max(initial=0)
        if not space.least[fields].any():
            for limits, share in ((self.limits, 1.0), (self.strict_limits, 1e-3)):
                limits.append(YearlyLimit("layout", weights_of({AREA: -1}), -least_m2 * share, 1e5))

    def _is_short(self, largest: Floats) -> bool:
        space, drivers = self.spaces[0], self.year.drivers
        if all(
            largest[space.backups[side]].sum() >= drivers.demand_kw(side).max() for side in SIDES
        ):
            return False
        sums = self.year.operate(largest, weights_of({COST: 1})).sums
        return bool(np.any(sums[[UNMET_HEAT, UNMET_COLD]]))

    def dispatch(self, co2_value_eur_per_t: float) -> Dispatch:
        limits = {key: bound for key, bound in self.bounds.items() if key in YEARLY_LIMITS}
        return Dispatch(strategy="optimal", co2_value_eur_per_t=co2_value_eur_per_t, **limits)
