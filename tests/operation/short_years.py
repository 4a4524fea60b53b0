"""Short random years, each both as a case and as a plain LP that shares no code with heatfront."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.exchanges import EXPORT_PRICE
from heatfront.model.plant import Dispatch
from heatfront.model.resolving import resolve
from heatfront.physics.drivers import Factor
from tests.cases import drivers, scenario

KWH_PER_M3 = 1.135 * 40
GAS, WOOD, GRID_KG = (40.0, 200.0), (25.0, 30.0), 300.0
ABSORPTION_COP, COMPRESSION_COP, FEE, SURCHARGE = 0.8, 4.0, 2.0, 10.0
UNMET_EUR_PER_MWH = {"heat": 3e6, "cold": 1e6}
HEATERS = (
    "gas_boiler", "twin", "biomass_boiler", "electric_boiler", "air_heat_pump", "gas_chp",
    "waste_heat", "flat_plate",
)  # fmt: skip
FIRM = dict.fromkeys(HEATERS[:6], 1.0) | {"air_heat_pump": 0.7}
CHILLERS = ("compression_chiller", "absorption_chiller")


@dataclass
class Year:
    """Power is in MW, a field in 1,000 m², a tank in MWh, and owning costs in € for the year."""

    heat: np.ndarray
    cold: np.ndarray
    price: np.ndarray
    sun: np.ndarray
    cop: np.ndarray
    waste: np.ndarray
    owning: dict
    most: dict
    loss: float
    store_mw: float | None
    fill_hours: float | None
    store_wear: float
    cooler: bool
    existing: dict = field(default_factory=dict)

    @property
    def mwh(self):
        return self.heat.sum() + self.cold.sum()


def random_year(seed):
    rng = np.random.default_rng(seed)
    hours = int(rng.integers(6, 60))

    def sometimes(value, otherwise=None, share=0.3):
        return value if rng.random() < share else otherwise

    price = rng.normal(50, 60, hours)
    units = [name for name in HEATERS[1:] if rng.random() < 0.6]
    chillers = [CHILLERS[0], *sometimes([CHILLERS[1]], [], 0.7)] if rng.random() < 0.4 else []
    owning = {name: rng.uniform(2, 25) * hours for name in ("gas_boiler", *units, *chillers)}
    owning["gas_boiler"] /= 4
    if "flat_plate" in owning:
        owning["flat_plate"] /= 4
    owning |= sometimes({"tank": rng.uniform(0.02, 1) * hours}, {}, 0.85)
    return Year(
        heat=rng.uniform(0.1, 3, hours) * (rng.random(hours) > 0.1) + np.eye(1, hours)[0],
        cold=rng.uniform(0, 2, hours) * bool(chillers),
        price=sometimes(40 * np.round(price / 40), price),
        sun=np.maximum(rng.normal(0.1, 0.3, hours), 0),
        cop=sometimes(np.full(hours, 3.0), rng.uniform(2, 4, hours)),
        waste=rng.uniform(0, 1.5, hours),
        owning=owning,
        most={
            n: rng.uniform(0.5, 6) for n in units if rng.random() < 0.7 or "ch" in n or "ic" in n
        },
        loss=float(rng.choice([0, 1e-4, 0.004, 0.03])),
        store_mw=sometimes(rng.uniform(0.2, 3)),
        fill_hours=sometimes(rng.uniform(1, 10)),
        store_wear=sometimes(rng.uniform(0, 5), 0.0),
        cooler=sometimes(True, False),
        existing=sometimes({"gas_boiler": 1.0}, {}),
    )


def per_size(name):
    """Heatfront's size for one of the year's, and its unit."""
    return {"tank": (1000 / KWH_PER_M3, "m3"), "flat_plate": (1000, "m2")}.get(name, (1000, "kw"))


def as_case(year, tank=None, **search):
    units = {
        "gas_boiler": {"efficiency": 0.9},
        "twin": {"like": "gas_boiler", "efficiency": 0.9},
        "biomass_boiler": {"efficiency": 0.8, "min_load": 0, "variable_om_eur_per_mwh": 3},
        "electric_boiler": {"efficiency": 1},
        "air_heat_pump": {"cold_day_share": FIRM["air_heat_pump"]},
        "gas_chp": {"efficiency": 0.5, "power_efficiency": 0.4, "min_load": 0},
        "absorption_chiller": {"cop": ABSORPTION_COP, "auxiliary_share": 0},
        "compression_chiller": {"cop": COMPRESSION_COP},
        "tank": {"loss_share_per_day": 24 * year.loss, "variable_om_eur_per_mwh": year.store_wear},
    }
    units["tank"] |= {"max_power_kw": 1000 * year.store_mw} if year.store_mw else {}
    units["tank"] |= {"min_fill_hours": year.fill_hours} if year.fill_hours else {}
    units = {name: units.get(name, {}) for name in year.owning}
    for name, keys in units.items():
        scale, unit = per_size(name)
        keys[f"cost_eur_per_{unit}"] = year.owning[name] / scale
        for key, sizes in (("max", year.most), ("existing", year.existing)):
            keys |= {f"{key}_{unit}": sizes[name] * scale} if name in sizes else {}
    if tank:
        units["tank"] = tank(units["tank"])
    power = {"price_eur_per_mwh": 60, "export_price_eur_per_mwh": 50, "export_fee_eur_per_mwh": FEE}
    case = resolve(
        scenario(
            heat_keys={"supply_c": 80, "return_c": 40, "pump_share": 0, "cooler": year.cooler},
            cold_keys={"annual_mwh": year.cold.sum(), "pump_share": 0},
            waste_heat={"available_kw": 1},
            technologies=units,
            search={"method": "exact", "technologies": list(units), **search},
            carriers={
                "gas": {"price_eur_per_mwh": GAS[0], "co2_kg_per_mwh": GAS[1]},
                "biomass": {"price_eur_per_mwh": WOOD[0], "co2_kg_per_mwh": WOOD[1]},
                "electricity": power | {"co2_kg_per_mwh": GRID_KG},
                "waste_heat": {"price_eur_per_mwh": 5},
            },
            economics={
                "discount_rate": 0,
                "lifetime_years": 1,
                "fixed_om_share": 0,
                "chp_allocation": "energy",
            },
        )
    )
    spot = dict.fromkeys(
        [Factor("electricity", "price_eur_per_mwh"), EXPORT_PRICE], year.price - 50
    )
    case = replace(case, departures=spot)
    short = drivers(1000 * year.heat, 1000 * year.cold, year.sun, hours=len(year.heat))
    short.input_share["air_heat_pump"] = 1 / year.cop
    short.offered_kw["waste_heat"] = 1000 * year.waste
    vars(case)["drivers"] = replace(short, departures=spot)
    return case


def as_design(case, sizes, **dispatch):
    table = {n: np.array([sizes.get(n, 0.0) * per_size(n)[0]]) for n in case.technologies.names}
    return Designs(table, dispatch_column([Dispatch(strategy="optimal", **dispatch)]))


def plain_lp(
    year, co2_value=0.0, sizes=None, max_co2_kg_per_mwh=None, max_biomass_mwh=None, firm_mw=0
):
    """The least yearly cost plus the value of its CO2, or None. `sizes` fixes some or all."""
    hours, bought, sizes = len(year.heat), year.price + SURCHARGE, sizes or {}
    gas = (GAS[0] / 0.9, GAS[1] / 0.9)
    cost_and_co2 = {
        "gas_boiler": gas,
        "twin": gas,
        "biomass_boiler": (WOOD[0] / 0.8 + 3, WOOD[1] / 0.8),
        "electric_boiler": (bought, GRID_KG),
        "air_heat_pump": (bought / year.cop, GRID_KG / year.cop),
        "gas_chp": (GAS[0] / 0.5 - 0.8 * (year.price - FEE), GAS[1] / 0.9),
        "waste_heat": (5, 0),
        "compression_chiller": (bought / COMPRESSION_COP, GRID_KG / COMPRESSION_COP),
        "in": (year.store_wear, 0),
        "out": (year.store_wear, 0),
        **{f"unmet_{side}": (eur, 0) for side, eur in UNMET_EUR_PER_MWH.items()},
    }
    makers = [name for name in year.owning if name != "tank"]
    series = [*makers, "in", "out", "level", "dumped", "unmet_heat", "unmet_cold"]
    width = len(series) * hours + len(year.owning)
    of = {name: sparse.eye(hours, width, n * hours, format="csr") for n, name in enumerate(series)}
    size = {
        name: sparse.eye(1, width, len(series) * hours + n, format="csr")
        for n, name in enumerate(year.owning)
    }

    def each_hour(name, share=1.0):
        return sparse.csr_matrix(np.broadcast_to(share, hours)[:, None]) @ size[name]

    def yearly(which):
        rates = ((name, rate[which]) for name, rate in cost_and_co2.items() if name in of)
        return sum(np.broadcast_to(rate, hours) @ of[name] for name, rate in rates)

    heat = sum(of[n] for n in makers if n in HEATERS) + of["out"] - of["in"] - of["dumped"]
    heat -= of["absorption_chiller"] / ABSORPTION_COP if "absorption_chiller" in of else 0
    before = of["level"][np.roll(np.arange(hours), 1)]
    equal = [
        (heat + of["unmet_heat"], year.heat),
        (sum((of[n] for n in makers if n in CHILLERS), of["unmet_cold"]), year.cold),
        (of["level"] - (1 - year.loss) * before - of["in"] + of["out"], 0),
    ]
    below = [(of[n] - each_hour(n, year.sun if n == "flat_plate" else 1), 0) for n in makers]
    below += [(of["waste_heat"], year.waste)] if "waste_heat" in of else []
    below += [] if year.cooler else [(of["dumped"], 0)]
    below.append((of["level"] - (each_hour("tank") if "tank" in size else 0), 0))
    for way in ("in", "out"):
        below += [(of[way], year.store_mw)] if year.store_mw else []
        if year.fill_hours and "tank" in size:
            below.append((of[way] - each_hour("tank", 1 / year.fill_hours), 0))
    if max_co2_kg_per_mwh is not None:
        below.append((sparse.csr_matrix(yearly(1)), max_co2_kg_per_mwh * year.mwh))
    if max_biomass_mwh is not None and "biomass_boiler" in of:
        below.append((sparse.csr_matrix(of["biomass_boiler"].sum(axis=0)) / 0.8, max_biomass_mwh))
    if firm_mw:
        counted = (FIRM[name] * size[name] for name in size if name in FIRM)
        below.append((-sum(counted), -firm_mw))

    objective = yearly(0) + co2_value / 1000 * yearly(1)
    objective[-len(size) :] = list(year.owning.values())
    bounds = [(0, None)] * (width - len(size))
    for name in size:
        free = (year.existing.get(name, 0), year.most.get(name))
        bounds.append((sizes[name],) * 2 if name in sizes else free)

    def stacked(rows):
        sides = [np.broadcast_to(side, matrix.shape[0]) for matrix, side in rows]
        return sparse.vstack([matrix for matrix, _ in rows]), np.concatenate(sides)

    solved = linprog(objective, *stacked(below), *stacked(equal), bounds)
    paid_for = sum(year.owning[name] * old for name, old in year.existing.items())
    return solved.fun - paid_for if solved.success else None
