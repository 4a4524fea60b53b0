"""The whole analysis: a tornado, switching prices and a Monte Carlo."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from heatfront.appraisal import front as pareto
from heatfront.base.arrays import Floats, Indices, Series
from heatfront.base.errors import InputError
from heatfront.base.progress import progress_bar
from heatfront.base.results import attach_request
from heatfront.base.threads import on_every_core
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.model.scenario import Scenario
from heatfront.planning.evaluate import simulate_given
from heatfront.planning.optimise import SHORTLIST
from heatfront.planning.plants import describe, design_keys
from heatfront.planning.question import Cube, Question
from heatfront.planning.sensitivity.challengers import challengers
from heatfront.planning.sensitivity.ranges import Uncertain, prices_among, uncertain_values
from heatfront.planning.sensitivity.repricing import Repricing
from heatfront.planning.sensitivity.results import Risk, Sensitivity, Switching
from heatfront.planning.sensitivity.switching import Switches
from heatfront.planning.sensitivity.tornado import tornado
from heatfront.search.caveats import least_load_warnings, search_warnings
from heatfront.search.found import CO2_VALUE, Method
from heatfront.search.listing import FAR_EUR_PER_T, Cut, cut_of
from heatfront.search.recommending import is_featured
from heatfront.search.reserve import with_reserve

_SAMPLES_AT_ONCE = 100
# Where every sample runs every plant again: how many there are unless given, and at most.
_SAMPLES_RUN_AGAIN, _MOST_RUN_AGAIN = 100, 2000
# Of an exact front, so many plants are followed as one price moves.
_RIVALS = 5


class _Field(NamedTuple):
    """The plants that compete, and those of them that are reported."""

    flows: Flows
    listed: Indices
    warnings: list[str]
    method: Method | None = None
    """None for the scenario's own plants."""
    challengers: int = 0
    """So many of the last plants are optimal at other prices."""
    cut: Cut | None = None
    """Where the listed front ends, if that is before the very cleanest plants."""


def sensitivity(scenario: Scenario, *, cube: Cube = None, progress: bool = True) -> Sensitivity:
    """Show how far the answer depends on prices and costs.

    It reprices the plants that `optimise` weighs. Plants that run optimally are run again at every
    set of prices.

    Args:
        scenario: As for `optimise`. Its `sensitivity` table sets the ranges and the samples.
        cube: The folder of a built cube to read. Without it, the default cube is used, and a site
            that it lacks is built first.
        progress: Whether to show a progress bar on stderr while a site is built.

    Returns:
        A tornado for one plant, the prices at which the best plant changes, and a Monte Carlo of
            each plant's LCOE in €/MWh.
    """
    return sensitivity_of(Question(scenario, cube, progress=progress))


def sensitivity_of(question: Question) -> Sensitivity:
    case = question.case
    field = _competitors(question)
    flows, listed = field.flows, field.listed
    model = Repricing(case, flows)
    cost, co2 = model.today.lcoe_eur_per_mwh[listed], model.today.co2_kg_per_mwh[listed]
    values = uncertain_values(case.scenario.sensitivity, case.parameters, flows.designs.used())
    runs_again = any(model.moves_flows(value.key) for value in values)
    scenario = _with_fewer_samples(case.scenario) if runs_again else case.scenario
    keys, prices = scenario.sensitivity, prices_among(values)
    switches = _switches(case, field, model, cost, co2)

    index = _index_of(case, cost, co2)
    one = flows.take(listed[[index]])
    show = question.progress and runs_again
    with progress_bar("Running the plants at other prices", 2 * keys.samples, show=show) as advance:
        draws = _draws(values, keys.samples, keys.seed)
        sampled, regret = _monte_carlo(model, listed, draws, advance)

        def followed(price: Uncertain) -> Switching:
            found = switches.of(price)
            advance(keys.samples / len(prices))
            return found

        # Along one price, too few plants are run at a time to fill the cores.
        switching = on_every_core(followed, prices) if runs_again else list(map(followed, prices))
    risks = _risks(case, flows.designs.take(listed), cost, co2, sampled, regret)
    robust = int(np.argmin([risk.p95_regret_eur_per_mwh for risk in risks]))
    given = keys.plant == "given"
    (plant,), common = describe(case, one)
    result = Sensitivity(
        site=case.place.label,
        plant=plant,
        chp_allocation=common["chp_allocation"],
        technologies=common["technologies"],
        plant_index=index,
        tornado=tornado(case, one, values),
        switching=switching,
        plants=risks,
        most_robust=robust,
        shortlist=list(range(len(listed))) if given else _shortlist(case, cost, co2, index, robust),
        samples=keys.samples,
        seed=keys.seed,
        warnings=field.warnings,
    )
    return attach_request(scenario, result)


def _shortlist(case: Case, cost: Floats, co2: Floats, *named: int) -> list[int]:
    count = len(cost)
    if is_featured(case):
        far_eur_per_t = max(FAR_EUR_PER_T, case.parameters[CO2_VALUE])
        count = max(int((pareto.marginal_costs(cost, co2) <= far_eur_per_t).sum()), max(named) + 1)
    return pareto.spread(cost[:count], co2[:count], SHORTLIST, [0, *named, count - 1])


def _with_fewer_samples(scenario: Scenario) -> Scenario:
    keys = scenario.sensitivity
    if "samples" not in keys.model_fields_set:
        keys = keys.model_copy(update={"samples": _SAMPLES_RUN_AGAIN})
    if keys.samples > _MOST_RUN_AGAIN:
        raise InputError(
            "sensitivity.samples",
            "plants that run optimally are run again for every sample, so there can be at most "
            f"{_MOST_RUN_AGAIN:,}. Give a lower number.",
        )
    return scenario.model_copy(update={"sensitivity": keys})


def _competitors(question: Question) -> _Field:
    case = question.case
    if case.scenario.sensitivity.plant == "given":
        flows = simulate_given(case)
        warnings = case.warnings(used := flows.designs.used()) + case.range_warnings(used)
        warnings += least_load_warnings(case, flows.designs)
        return _Field(flows, np.arange(len(flows)), warnings)
    # Plants off today's front compete too: at other prices one of them may be the best.
    found = question.found
    flows = with_reserve(case, (found.in_full or found.plants.flows.take)(found.plants.feasible))
    listed = np.searchsorted(found.plants.feasible, found.plants.front)
    if found.method != "exact":
        beyond = case.range_warnings(flows.designs.take(listed).used())
        warnings = [*case.warnings(case.allowed), *found.warnings, *beyond]
        refined = case.scenario.search.refine
        cut = cut_of(refined=refined) if found.is_selected or refined else None
        return _Field(flows, listed, warnings, found.method, cut=cut)
    others = challengers(case)
    warnings = search_warnings(case, found)
    return _Field(Flows.stack([flows, *others]), listed, warnings, found.method, len(others))


def _switches(case: Case, field: _Field, model: Repricing, cost: Floats, co2: Floats) -> Switches:
    keys, count = case.scenario.search, len(field.flows)
    if field.method != "exact":
        return Switches(case, model, tie_eur_per_mwh=0, cut=field.cut)
    best = pareto.choose(cost, co2, keys.weight or 0.0)
    rivals = field.listed[pareto.spread(cost, co2, _RIVALS, [0, best, len(cost) - 1])]
    rows = np.append(rivals, np.arange(count - field.challengers, count))
    return Switches(
        case, Repricing(case, field.flows.take(rows)), keys.tolerance_eur_per_mwh, exact=True
    )


def _index_of(case: Case, cost: Floats, co2: Floats) -> int:
    scenario = case.scenario
    wanted = scenario.sensitivity.plant
    if isinstance(wanted, int):
        if wanted > len(cost):
            raise InputError(
                "sensitivity.plant",
                f"the front has {len(cost)} plants, not {wanted}. Give a lower number.",
            )
        return wanted - 1
    if wanted == "recommended" or (wanted == "best" and is_featured(case)):
        return int(np.argmin(cost + case.parameters[CO2_VALUE] / 1000 * co2))
    if wanted == "best":
        return pareto.choose(cost, co2, scenario.search.weight or 0.0)
    return {"knee": pareto.knee(cost, co2), "cleanest": len(cost) - 1}.get(wanted, 0)


def _draws(values: list[Uncertain], samples: int, seed: int) -> Series:
    """Independent draws, half on each side of the value in use and densest near it.

    Each key has its own stream, so that changing one range leaves the other draws as they were.
    """
    draws = {}
    for value in values:
        step = np.random.default_rng([seed, *value.key.encode()]).triangular(-1, 0, 1, samples)
        draws[value.key] = np.interp(step, [-1, 0, 1], [value.low, value.base, value.high])
    return draws


def _monte_carlo(
    model: Repricing, listed: Indices, draws: Series, advance: Callable[[float], None]
) -> tuple[Floats, Floats]:
    """LCOE and regret of the listed plants, as plants × samples."""
    sampled, cheapest = [], []
    for start in range(0, len(next(iter(draws.values()))), _SAMPLES_AT_ONCE):
        lcoe = model.lcoe({key: drawn[start:][:_SAMPLES_AT_ONCE] for key, drawn in draws.items()})
        sampled.append(lcoe[listed])
        cheapest.append(lcoe.min(axis=0))
        advance(lcoe.shape[1])
    return np.hstack(sampled), np.hstack(sampled) - np.concatenate(cheapest)


def _risks(
    case: Case, designs: Designs, cost: Floats, co2: Floats, sampled: Floats, regret: Floats
) -> list[Risk]:
    p05, p50, p95 = np.percentile(sampled, [5, 50, 95], axis=1)
    p95_regret = np.percentile(regret, 95, axis=1)
    return [
        Risk(
            **design,
            lcoe_eur_per_mwh=cost[row],
            co2_kg_per_mwh=co2[row],
            lcoe_p05_eur_per_mwh=p05[row],
            lcoe_p50_eur_per_mwh=p50[row],
            lcoe_p95_eur_per_mwh=p95[row],
            mean_regret_eur_per_mwh=regret[row].mean(),
            p95_regret_eur_per_mwh=p95_regret[row],
            max_regret_eur_per_mwh=regret[row].max(),
        )
        for row, design in enumerate(design_keys(case, designs))
    ]
