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
    for value in values:
        low, high = repricing.lcoe({value.key: np.array([value.low, value.high])})[0]
        if abs(high - low) > 1e-9:
            swings.append(
                Swing(**value._asdict(), lcoe_at_low_eur_per_mwh=low, lcoe_at_high_eur_per_mwh=high)
            )
    return sorted(
        swings, key=lambda s: -abs(s.lcoe_at_high_eur_per_mwh - s.lcoe_at_low_eur_per_mwh)
    )
