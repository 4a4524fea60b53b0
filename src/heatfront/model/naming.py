"""The names that flows and hours have in results and in a cube's files.

Names are only ever made from the typed tables. No code works out what a column is from its name.
"""

from heatfront.base.arrays import Series
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, SIDES
from heatfront.model.flows import Flows
from heatfront.model.hours import Hours

DEMAND_KEYS = {side: f"{side}_demand_mwh" for side in SIDES}
UNMET_KEYS = {side: f"unmet_{side}_mwh" for side in SIDES}
STORE_LOSS_KEY, SOLAR_DUMPED_KEY = "store_loss_mwh", "solar_dumped_mwh"
HEAT_DUMPED_KEY = "heat_dumped_mwh"


def output_key(technology: str) -> str:
    return f"{technology}_mwh"


def input_key(technology: str) -> str:
    return f"{technology}_input_mwh"


def flow_columns(flows: Flows, parameters: Parameters) -> Series:
    return {
        **{key: flows.demand_mwh[side] for side, key in DEMAND_KEYS.items()},
        **{output_key(name): mwh for name, mwh in flows.output_mwh.items()},
        STORE_LOSS_KEY: flows.store_loss_mwh,
        SOLAR_DUMPED_KEY: flows.solar_dumped_mwh,
        **{key: flows.unmet_mwh[side] for side, key in UNMET_KEYS.items()},
        **{input_key(name): mwh for name, mwh in flows.input_mwh.items()},
        "absorption_drive_mwh": flows.drive_mwh(parameters),
        HEAT_DUMPED_KEY: flows.heat_dumped_mwh,
    }


def hour_columns(hours: Hours, parameters: Parameters) -> Series:
    units = parameters.technologies.with_role("base", "peak", "chiller")
    value = hours.heat_value_eur_per_mwh
    return {
        **{f"{side}_demand_kw": hours.demand_kw[side] for side in SIDES},
        "solar_available_kw": hours.solar_available_kw(parameters),
        "store_level_kwh": hours.store_level_kwh,
        "store_loss_kw": hours.store_loss_kw,
        "solar_dumped_kw": hours.solar_dumped_kw,
        **{unit.size_key: hours.output_kw[unit.name] for unit in units},
        **{f"unmet_{side}_kw": hours.unmet_kw[side] for side in SIDES},
        "absorption_drive_kw": hours.taken_kw(OWN_HEAT, parameters),
        "electricity_kw": hours.taken_kw("electricity", parameters),
        "power_sold_kw": hours.sold_kw(parameters),
        "heat_dumped_kw": hours.heat_dumped_kw,
        **({} if value is None else {"heat_value_eur_per_mwh": value}),
    }
