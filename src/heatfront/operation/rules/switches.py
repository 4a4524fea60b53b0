"""Which of the rules' switches make a difference to a plant."""

from collections.abc import Mapping

from heatfront.base.arrays import Floats, Mask, any_positive
from heatfront.catalogue.technologies import technologies
from heatfront.model.plant import SWITCHES

ABOUT_THE_STORE = ("charge_ahead", "cycle_biomass")


def switches_that_matter(
    switches: Mapping[str, Mask], sizes: Mapping[str, Floats]
) -> dict[str, Mask]:
    """Each switch, turned off where the plant lacks what it is about."""

    count = len(switches[SWITCHES[0]])

    def has(rule: str) -> Mask:
        return any_positive((sizes[t.name] for t in technologies().run_by(rule)), count)

    matters = {
        "biomass_first": has("ramped") & has("base"),
        "charge_ahead": has("store"),
        "cycle_biomass": has("store") & has("ramped"),
        "absorption_on_surplus": has("absorption"),
    }
    return {name: switches[name] & matters[name] for name in SWITCHES}
