"""The layout of what the kernel reads and writes.

numba's cache follows the types of a function's arguments, so a change here recompiles it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Few enough that a block stays in the first cache, and that its plants are much alike.
LANES = 32

Records = NDArray[np.void]


class Now(NamedTuple):
    """One hour's drivers."""

    heat_kw: float
    cold_kw: float
    trough_kw_per_m2: float
    fresnel_kw_per_m2: float
    flat_plate_kw_per_m2: float
    waste_heat_available_kw: float
    water_heat_pump_input_share: float
    air_heat_pump_input_share: float


class Constants(NamedTuple):
    """What all plants and hours share."""

    absorption_cop: float
    drive_per_cold: float


class Has(NamedTuple):
    """For each of these design fields, whether it is above zero for any plant of a block."""

    absorption_chiller_kw: bool
    waste_heat_kw: bool
    biomass_boiler_kw: bool
    water_heat_pump_kw: bool
    air_heat_pump_kw: bool
    counts_cold: bool


# The levels that a store should have at the end of an hour, given what is to come: to spare the
# peak units; to leave nothing unmet; and the most that will be of use before the sun refills it.
SPARE_PEAK, MEET_LOAD, USEFUL = PLANS = range(3)

DESIGN_FIELDS = (
    "trough_m2",
    "fresnel_m2",
    "flat_plate_m2",
    "store_kwh",
    "store_loss_share",
    "store_growth_needed",
    "waste_heat_kw",
    "water_heat_pump_kw",
    "air_heat_pump_kw",
    "ahead_of_biomass_kw",
    "biomass_boiler_kw",
    "biomass_ramp_start_kw",
    "biomass_ramp_per_kw",
    "gas_boiler_kw",
    "electric_boiler_kw",
    "base_planned_kw",
    "peak_planned_kw",
    "absorption_chiller_kw",
    "ahead_of_absorption_kw",
    "compression_chiller_kw",
    "needs_plans",
    "counts_cold",
)
# The totals that are also columns of a plant's hours.
FLOW_FIELDS = (
    "store_loss_kwh",
    "solar_dumped_kwh",
    "waste_heat_kwh",
    "water_heat_pump_kwh",
    "air_heat_pump_kwh",
    "biomass_boiler_kwh",
    "gas_boiler_kwh",
    "electric_boiler_kwh",
    "absorption_chiller_kwh",
    "compression_chiller_kwh",
    "unmet_heat_kwh",
    "unmet_cold_kwh",
)
TOTAL_FIELDS = (
    *FLOW_FIELDS,
    "water_heat_pump_input_kwh",
    "air_heat_pump_input_kwh",
    "peak_most_kw",
)
WEIGHTED_FIELDS = (
    "water_heat_pump_input",
    "air_heat_pump_input",
    "electric_boiler",
    "absorption_chiller",
    "compression_chiller",
)
MOST_WEIGHTS = 2

DRIVERS = np.dtype([(name, np.float64) for name in Now._fields])
# One record holds all that the inner loops touch, so every array lies at an offset that the
# compiler knows. It can then prove that they do not overlap, which vectorising requires.
BLOCK = np.dtype(
    [(name, np.float64, (LANES,)) for name in (*DESIGN_FIELDS, "level_kwh", *TOTAL_FIELDS)]
    + [(name, np.float64, (LANES,)) for name in ("absorbing_kw", "needed_kwh")]
    + [("planned_kwh", np.float64, (len(PLANS), LANES))]
    + [(f"{name}_weighted", np.float64, (MOST_WEIGHTS, LANES)) for name in WEIGHTED_FIELDS]
)
