"""What each uncertain value alone does to one plant's cost."""

import numpy as np

from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.planning.sensitivity.ranges import Uncertain
from heatfront.planning.sensitivity.repricing import Repricing
from heatfront.planning.sensitivity.results import Swing


def tornado(case: Case, plant: Flows, values: list[Uncertain]) -> list[Swing]:
    """The widest swing first."""
    repricing, swings = Repricing(case, plant), []
    now = repricing.today.lcoe_eur_per_mwh.item()
    for value in values:
        low, high = repricing.lcoe({value.key: np.array([value.low, value.high])})[0]
        swings.append(
            Swing(**value._asdict(), lcoe_at_low_eur_per_mwh=low, lcoe_at_high_eur_per_mwh=high)
        )

    def width(swing: Swing) -> float:
        """A plant that both buys and sells power can gain at both ends of its price."""
        return float(np.ptp([swing.lcoe_at_low_eur_per_mwh, now, swing.lcoe_at_high_eur_per_mwh]))

    return sorted((swing for swing in swings if width(swing) > 1e-9), key=width, reverse=True)
