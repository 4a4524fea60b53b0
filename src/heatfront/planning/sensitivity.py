"""How sure the answer is, given that prices and costs are not."""

from os import PathLike
from typing import NamedTuple

import numpy as np

from heatfront.appraisal import front as pareto
from heatfront.appraisal.cost_model import CostModel
from heatfront.columns import Columns, Floats, Indices, row_count, take
from heatfront.errors import InputError
from heatfront.planning.case import Case, resolve
from heatfront.planning.limits import rank
from heatfront.planning.optimise import SHORTLIST, search
from heatfront.planning.plants import describe, design_of, used_technologies
from heatfront.planning.results import answering
from heatfront.planning.scenario import Scenario
from heatfront.planning.sensitivity_results import Risk, Sensitivity, Swing
from heatfront.planning.switching import Switches
from heatfront.planning.uncertainty import Uncertain, uncertain_values

_SAMPLES_AT_ONCE = 100


class _Field(NamedTuple):
    """The plants that compete, and those of them that are reported."""

    flows: Columns
    listed: Indices
    warnings: list[str]


def sensitivity(
    scenario: Scenario, *, cube: str | PathLike[str] | None = None, progress: bool = True
) -> Sensitivity:
    """A tornado for one plant, the prices at which the best plant changes, and a Monte Carlo.

    It reprices the plants that `optimise` weighs, and takes `cube` and `progress` as that does.
    """
    case, keys = resolve(scenario, cube), scenario.sensitivity
    flows, listed, warnings = _competitors(case, cube, progress)
    ranking = rank(case, flows)
    cost, co2 = ranking.cost[listed], ranking.co2[listed]
    values = uncertain_values(keys, case.parameters, used_technologies(flows))
    model = CostModel(flows, case.parameters)
    switches = Switches(flows, model, ranking.co2, scenario.search.weight or 0.0)

    index = _index_of(scenario, cost, co2)
    one = take(flows, listed[[index]])
    sampled, regret = _monte_carlo(model, listed, _draws(values, keys.samples, keys.seed))
    risks = _risks(take(flows, listed), cost, co2, sampled, regret)
    robust = int(np.argmin([risk.p95_regret_eur_per_mwh for risk in risks]))
    given = keys.plant == "given"
    result = Sensitivity(
        site=case.place.label,
        plant=describe(case, one)[0][0],
        plant_index=index,
        tornado=tornado(CostModel(one, case.parameters), values),
        switching=[switches.of(value) for value in values if "price" in value.key],
        plants=risks,
        most_robust=robust,
        shortlist=list(range(len(listed)))
        if given
        else pareto.spread(cost, co2, SHORTLIST, [0, index, robust, len(listed) - 1]),
        samples=keys.samples,
        seed=keys.seed,
        warnings=warnings,
    )
    return answering(case.scenario, result)


def _competitors(case: Case, cube: str | PathLike[str] | None, progress: bool) -> _Field:
    if case.scenario.sensitivity.plant == "given":
        from heatfront.planning.evaluate import simulate_given

        flows = simulate_given(case)
        return _Field(flows, np.arange(row_count(flows)), case.warnings(used_technologies(flows)))
    # Plants off today's front compete too: at other prices one of them may be the best.
    done = search(case, cube, progress=progress)
    warnings = [*case.warnings(case.allowed), *done.found.warnings]
    return _Field(
        take(done.found.flows, done.feasible), np.searchsorted(done.feasible, done.front), warnings
    )


def _index_of(scenario: Scenario, cost: Floats, co2: Floats) -> int:
    wanted = scenario.sensitivity.plant
    if isinstance(wanted, int):
        if wanted > len(cost):
            raise InputError(
                "sensitivity.plant",
                f"the front has {len(cost)} plants, not {wanted}. Give a lower number.",
            )
        return wanted - 1
    if wanted == "best":
        return pareto.choose(cost, co2, scenario.search.weight or 0.0)
    return {"knee": pareto.knee(cost, co2), "cleanest": len(cost) - 1}.get(wanted, 0)


def tornado(model: CostModel, values: list[Uncertain]) -> list[Swing]:
    swings = []
    for value in values:
        low, high = model.lcoe({value.key: np.array([value.low, value.high])})[0]
        if abs(high - low) > 1e-9:
            swings.append(
                Swing(**value._asdict(), lcoe_at_low_eur_per_mwh=low, lcoe_at_high_eur_per_mwh=high)
            )
    return sorted(
        swings, key=lambda s: -abs(s.lcoe_at_high_eur_per_mwh - s.lcoe_at_low_eur_per_mwh)
    )


def _draws(values: list[Uncertain], samples: int, seed: int) -> dict[str, Floats]:
    """Independent draws, half on each side of the value in use and densest near it.

    Each key has its own stream, so that changing one range leaves the other draws as they were.
    """
    draws = {}
    for value in values:
        step = np.random.default_rng([seed, *value.key.encode()]).triangular(-1, 0, 1, samples)
        draws[value.key] = np.interp(step, [-1, 0, 1], [value.low, value.base, value.high])
    return draws


def _monte_carlo(
    model: CostModel, listed: Indices, draws: dict[str, Floats]
) -> tuple[Floats, Floats]:
    """LCOE and regret of the listed plants, as plants × samples."""
    sampled, cheapest = [], []
    for start in range(0, row_count(draws), _SAMPLES_AT_ONCE):
        lcoe = model.lcoe(take(draws, slice(start, start + _SAMPLES_AT_ONCE)))
        sampled.append(lcoe[listed])
        cheapest.append(lcoe.min(axis=0))
    return np.hstack(sampled), np.hstack(sampled) - np.concatenate(cheapest)


def _risks(
    flows: Columns, cost: Floats, co2: Floats, sampled: Floats, regret: Floats
) -> list[Risk]:
    p05, p50, p95 = np.percentile(sampled, [5, 50, 95], axis=1)
    p95_regret = np.percentile(regret, 95, axis=1)
    return [
        Risk(
            **design_of(flows, row),
            lcoe_eur_per_mwh=cost[row],
            co2_kg_per_mwh=co2[row],
            lcoe_p05_eur_per_mwh=p05[row],
            lcoe_p50_eur_per_mwh=p50[row],
            lcoe_p95_eur_per_mwh=p95[row],
            mean_regret_eur_per_mwh=regret[row].mean(),
            p95_regret_eur_per_mwh=p95_regret[row],
            max_regret_eur_per_mwh=regret[row].max(),
        )
        for row in range(len(cost))
    ]
