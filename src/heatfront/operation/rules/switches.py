"""Which of the rules' switches make a difference to a plant."""

from collections.abc import Mapping

import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.catalogue.technologies import technologies
from heatfront.model.plant import SWITCHES

ABOUT_THE_STORE = ("charge_ahead", "cycle_biomass")


def switches_that_matter(
    switches: Mapping[str, Mask], sizes: Mapping[str, Floats]
) -> dict[str, Mask]:
    """Each switch, turned off where the plant lacks what it is about."""

    def has(rule: str) -> Mask:
        return np.asarray(np.any([sizes[t.name] > 0 for t in technologies().run_by(rule)], axis=0))

    matters = {
        "biomass_first": has("ramped") & has("base"),
        "charge_ahead": has("store"),
        "cycle_biomass": has("store") & has("ramped"),
        "absorption_on_surplus": has("absorption"),
    }
    return {name: switches[name] & matters[name] for name in SWITCHES}
