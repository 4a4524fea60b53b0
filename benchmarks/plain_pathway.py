"""A pathway as one plain linear programme over every hour of every milestone.

It takes heatfront's hourly demand, COP, yields and the shape of the power price. All else it works
out from the scenario's own keys, which must be complete and give each cost as one number: trends,
lives, discounting, annuities, aid, legal shares and limits. It shares no code with the search.

Power is in MW, a field in 1,000 m² and a tank in 1,000 m³. Money is in €.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from heatfront.physics.drivers import Drivers, Factor

Keys = dict[str, Any]
Way = Sequence[tuple[Sequence[str], float]]
"""The kinds of heat that must together reach each share."""
SIZE_UNITS = {"flat_plate": "m2", "tank": "m3"}
FUELS = {
    "gas_boiler": "gas",
    "gas_chp": "gas",
    "biomass_boiler": "biomass",
    "electric_boiler": "electricity",
    "air_heat_pump": "electricity",
}


class _Year:
    """The scenario's values in one year."""

    def __init__(self, keys: Keys, year: int) -> None:
        self.keys, self.year = keys, year

    def __call__(self, key: str, otherwise: Any = 0) -> Any:
        if trend := self.keys["pathway"].get("trends", {}).get(key):
            return float(np.interp(self.year, *zip(*sorted(trend.items()), strict=True)))
        *sections, name = key.split(".")
        table = self.keys
        for section in sections:
            table = table.get(section, {})
        return table.get(name, otherwise)

    def of(self, unit: str, name: str, otherwise: Any = 0) -> Any:
        name = name.replace("*", SIZE_UNITS.get(unit, "kw"))
        return self(f"technologies.{unit}.{name}", otherwise)

    def annuity(self, years: float) -> float:
        rate = self("economics.discount_rate")
        return 1 / sum((1 + rate) ** -year for year in range(1, int(years) + 1))

    def existing(self, unit: str) -> float:
        return self.of(unit, "existing_*") / 1000 * (self.year < self.of(unit, "retires", 9999))

    def paid(self, unit: str) -> float:
        return 1000 * self.of(unit, "cost_eur_per_*") * (1 - self.of(unit, "grant_share"))

    def upkeep(self, unit: str) -> float:
        return 1000 * self.of(unit, "cost_eur_per_*") * self("economics.fixed_om_share")


class _Programme:
    def __init__(self, width: int) -> None:
        self.width, self._used = width, 0
        self.cost = np.zeros(width)
        self.below: list[tuple[Any, Any]] = []
        self.equal: list[tuple[Any, Any]] = []

    def columns(self, count: int) -> Any:
        self._used += count
        return sparse.eye(count, self.width, self._used - count, format="csr")

    def least_cost(self) -> float | None:
        def stacked(rows: list[tuple[Any, Any]]) -> tuple[Any, Any]:
            sides = [np.broadcast_to(side, matrix.shape[0]) for matrix, side in rows]
            return sparse.vstack([matrix for matrix, _ in rows]), np.concatenate(sides)

        solved = linprog(self.cost, *stacked(self.below), *stacked(self.equal))
        return float(solved.fun) if solved.success else None


def least_lcoe(keys: Keys, hours: Sequence[Drivers], ways: Sequence[Way] = ()) -> float | None:
    """The least present cost of a discounted MWh, or None. `ways` has one for each milestone."""
    plan, units = keys["pathway"], keys["search"]["technologies"]
    years, rate = [_Year(keys, year) for year in plan["years"]], keys["economics"]["discount_rate"]
    ends = [*plan["years"], plan["years"][-1] + plan.get("last_span_years", 5)]
    weights = [sum((1 + rate) ** (ends[0] - y) for y in range(*span)) for span in pairwise(ends)]
    lp = _Programme(sum(len(units) * (2 * len(each.heat_kw) + 2) for each in hours))
    built = [{unit: lp.columns(1) for unit in units} for _ in years]
    standing_eur = 0.0
    for number, (now, weight, drivers) in enumerate(zip(years, weights, hours, strict=True)):
        sizes = {unit: lp.columns(1) for unit in units}
        for unit, size in sizes.items():
            added = 0 * size
            for then, own in zip(years[: number + 1], built, strict=False):
                if now.year < then.year + (life := then.of(unit, "lifetime_years")):
                    added += own[unit]
                    yearly = then.paid(unit) * then.annuity(life) + then.upkeep(unit)
                    lp.cost += weight * yearly * own[unit].toarray()[0]
            lp.equal.append((size - added, now.existing(unit)))
            standing_eur += weight * now.existing(unit) * now.upkeep(unit)
            if (most := now.of(unit, "max_*", None)) is not None:
                lp.below.append((size, max(most / 1000, now.existing(unit))))
        if (most := now("search.max_investment_eur", None)) is not None:
            lp.below.append((sum(now.paid(unit) * built[number][unit] for unit in units), most))
        if firm_mw := now("search.firm_share") * drivers.heat_kw.max() / 1000:
            firm = (
                now.of(unit, "cold_day_share", 1) * sizes[unit] for unit in units if unit in FUELS
            )
            lp.below.append((-sum(firm), -firm_mw))
        lp.cost += weight * _operate(lp, now, drivers, sizes, ways[number] if ways else ())
    present_eur = lp.least_cost()
    mwh = sum(w * each.heat_kw.sum() / 1000 for w, each in zip(weights, hours, strict=True))
    return None if present_eur is None else (present_eur + standing_eur) / mwh


def _operate(lp: _Programme, now: _Year, drivers: Drivers, sizes: dict[str, Any], way: Way) -> Any:
    """Add one year's hours and limits, and give its running cost for each column."""
    count, demand = len(drivers.heat_kw), drivers.heat_kw / 1000
    cost, co2, wood = np.zeros((3, lp.width))
    heat = {kind: np.zeros(lp.width) for kind in ("all", "renewable", "chp")}
    supply = sparse.csr_matrix((count, lp.width))
    for unit, size in sizes.items():
        made, dumped = lp.columns(count), lp.columns(count)
        if unit == "tank":
            mwh = 1.135 * (now("heat.supply_c") - now("heat.return_c"))
            lp.below.append((made - sparse.csr_matrix(np.full((count, 1), mwh)) @ size, 0))
            keep = 1 - now.of(unit, "loss_share_per_day") / 24
            supply += keep * made[np.roll(np.arange(count), 1)] - made
            continue
        each = drivers.yield_kw_per_m2.get(unit, np.ones(count))
        lp.below.append((made - sparse.csr_matrix(each[:, None]) @ size, 0))
        lp.below.append((dumped - made if now("heat.cooler") else dumped, 0))
        supply += made - dumped
        eur, kg, fuel = (np.broadcast_to(rate, count) @ made for rate in _rates(now, unit, drivers))
        delivered = np.ones(count) @ (made - dumped)
        life = now.of(unit, "lifetime_years")
        aided = now.annuity(life) / now.annuity(min(now.of(unit, "aid_years", life), life))
        cost += eur - aided * now.of(unit, "aid_eur_per_mwh") * delivered
        co2 += kg
        wood += fuel * (unit == "biomass_boiler")
        renewable = now(f"carriers.{FUELS.get(unit)}.renewable_share")
        renewable = 1 if unit in ("flat_plate", "air_heat_pump", "biomass_boiler") else renewable
        heat["all"] += delivered
        heat["renewable"] += renewable * delivered
        heat["chp"] += (1 - renewable) * delivered * (unit == "gas_chp")
    lp.equal.append((supply, demand))
    lp.below += [
        (sparse.csr_matrix(row), most)
        for row, most in _limits(now, demand.sum(), co2, wood, heat, way)
    ]
    return cost


def _rates(now: _Year, unit: str, drivers: Drivers) -> tuple[Any, Any, Any]:
    """The cost, the CO2 and the fuel of a MWh. CHP's CO2 is shared by energy."""
    wear = now.of(unit, "variable_om_eur_per_mwh")
    if unit not in FUELS:
        return wear, 0, 0
    spot = now("carriers.electricity.hourly_prices.mean_eur_per_mwh")
    spot += drivers.departures[Factor("electricity", "price_eur_per_mwh")]
    carrier, efficiency = f"carriers.{FUELS[unit]}", now.of(unit, "efficiency", 1)
    fuel = drivers.input_share.get(unit, 1 / efficiency)
    price = spot + now(f"{carrier}.surcharge_eur_per_mwh") if "electricity" in carrier else 0
    kg = now(f"{carrier}.co2_kg_per_mwh")
    price += now(f"{carrier}.price_eur_per_mwh") + kg / 1000 * now("economics.co2_price_eur_per_t")
    power = now.of(unit, "power_efficiency")
    return wear + fuel * (price - power * spot), fuel * kg * efficiency / (efficiency + power), fuel


def _limits(now: _Year, mwh: float, co2: Any, wood: Any, heat: Keys, way: Way) -> Iterator[Any]:
    if (most := now("search.max_co2_kg_per_mwh", None)) is not None:
        yield co2, most * mwh
    if (most := now("search.max_biomass_mwh", None)) is not None:
        yield wood, most
    for kinds, least in [*way, (["renewable"], now("search.min_renewable_heat_share"))]:
        yield least * heat["all"] - sum(heat[kind] for kind in kinds), 0


def linear_town(years: list[int], scale: float = 1) -> Keys:
    """A town with an old boiler and an old engine. `scale` multiplies every investment."""

    def unit(cost: float, life: int, size: str = "kw", **more: Any) -> Keys:
        return {f"cost_eur_per_{size}": scale * cost, "lifetime_years": life, **more}

    technologies = {
        "gas_boiler": unit(80, 25, efficiency=0.95, existing_kw=8000, retires=2038),
        "gas_chp": unit(
            900,
            15,
            efficiency=0.47,
            power_efficiency=0.42,
            min_load=0,
            existing_kw=2000,
            retires=2033,
            max_kw=8000,
        ),
        "biomass_boiler": unit(800, 25, efficiency=0.95, min_load=0, variable_om_eur_per_mwh=3),
        "electric_boiler": unit(150, 20, efficiency=0.99, max_kw=8000),
        "air_heat_pump": unit(1100, 18, cold_day_share=0.7, variable_om_eur_per_mwh=2.5),
        "flat_plate": unit(240, 30, "m2", max_m2=30_000),
        "tank": unit(220, 40, "m3", loss_share_per_day=0.003, max_m3=30_000),
    }
    prices = {"zone": "DE", "mean_eur_per_mwh": 80, "spread_eur_per_mwh": 50}
    return {
        "site": {"location": "copenhagen"},
        "heat": {"annual_mwh": 30_000, "supply_c": 80, "return_c": 45, "pump_share": 0},
        "search": {"technologies": list(technologies), "firm_share": 1, "max_biomass_mwh": 9000},
        "economics": {
            "catalogue": "wedistrict",
            "discount_rate": 0.04,
            "fixed_om_share": 0.02,
            "chp_allocation": "energy",
        },
        "carriers": {
            "gas": {"price_eur_per_mwh": 40, "co2_kg_per_mwh": 202},
            "biomass": {"price_eur_per_mwh": 30, "co2_kg_per_mwh": 20},
            "electricity": {
                "hourly_prices": prices,
                "surcharge_eur_per_mwh": 50,
                "co2_kg_per_mwh": 200,
            },
        },
        "technologies": technologies,
        "pathway": {
            "years": years,
            "trends": {
                "heat.annual_mwh": {2027: 30_000, 2045: 36_000},
                "carriers.gas.price_eur_per_mwh": {2027: 40, 2045: 55},
                "carriers.electricity.co2_kg_per_mwh": {2027: 200, 2045: 20},
                "technologies.air_heat_pump.cost_eur_per_kw": {
                    2027: 1100 * scale,
                    2045: 800 * scale,
                },
                "search.min_renewable_heat_share": {2027: 0.45, 2045: 0.97},
            },
        },
    }
