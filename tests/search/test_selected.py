"""The plants that ship as the standard grid."""

import pickle
from itertools import combinations

import numpy as np
import pytest

import heatfront
from benchmarks.pypsa_model import CLASSIC, linear_scenario
from benchmarks.refining import gaps, unseen_case
from heatfront.model.resolving import resolve
from heatfront.operation.rules.simulate import simulate
from heatfront.planning.question import Question
from heatfront.search.families import relative_plants
from heatfront.search.grid import built_in_grid
from heatfront.search.limits import rank
from heatfront.search.selected import Kind, SelectedPlants
from heatfront.search.space import grid_plants
from tests.cases import scenario

CATALOGUES = ["wedistrict", "europe-2025"]


def front_of(**search):
    return heatfront.optimise(scenario(heat=13_000, search=search), progress=False).front


@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_the_front_is_near_the_refined_one_in_cases_that_the_selection_did_not_see(catalogue):
    rng = np.random.default_rng(17)
    kinds = ("Heat", "Heat and cold", "No biomass", "Waste heat")
    found = np.hstack([gaps(unseen_case(kind, catalogue, rng)) for kind in kinds])
    assert (np.percentile(found, [50, 90, 100]) <= [0.005, 0.02, 0.05]).all()
    assert np.median(gaps(unseen_case("A limit on biomass", catalogue, rng))) <= 0.02


@pytest.mark.parametrize("catalogue", CATALOGUES)
@pytest.mark.parametrize("with_cold", [False, True])
def test_every_list_of_technologies_that_the_families_serve_is_served(catalogue, with_cold):
    grid = built_in_grid("standard", catalogue)
    names = list(relative_plants(grid.families(None), with_cold=with_cold).steps)

    def make_ups(plants):
        used = np.unique(np.array([plants.steps[name] > 0 for name in names]).T, axis=0)
        return {frozenset(np.compress(row, names)) for row in used}

    ours = make_ups(SelectedPlants.from_file(grid.selection_file).designs(Kind(with_cold)))
    for listed in make_ups(relative_plants(grid.families(None), with_cold=with_cold)):
        assert any(own <= listed for own in ours)
    # And a layout with sun has each collector, with either store or with none.
    for collector in ("trough", "fresnel", "flat_plate"):
        for stores in (c for n in (0, 1) for c in combinations(("tank", "pit"), n)):
            assert any({collector, *stores} == own & {collector, "tank", "pit"} for own in ours)


def test_rough_numbers_are_near_the_true_ones():
    case = resolve(scenario(location="oslo"))
    designs = grid_plants(case).designs.take(slice(None, None, 5))
    rough, true = (
        rank(case, simulate(case.drivers, designs, case.parameters, rough=each))
        for each in (True, False)
    )
    assert not np.array_equal(rough.cost, true.cost)
    assert np.percentile(np.abs(rough.cost / true.cost - 1), 99) < 3e-4
    assert np.percentile(np.abs(rough.co2 / true.co2 - 1), 99) < 3e-4


@pytest.mark.parametrize("refine", [False, True])
def test_no_plant_of_a_live_front_has_rough_figures(refine):
    front = front_of(method="live", refine=refine)
    again = heatfront.evaluate(scenario(heat=13_000, plants=front)).plants
    assert 30 <= len(front) <= (120 if refine else 80)
    for plant, run in zip(front, again, strict=True):
        assert run.lcoe_eur_per_mwh == pytest.approx(plant.lcoe_eur_per_mwh, rel=1e-9)
        assert run.co2_kg_per_mwh == pytest.approx(plant.co2_kg_per_mwh, rel=1e-8)
        assert run.unmet_heat_share < 1e-8


def test_a_limit_that_is_copied_from_a_plant_admits_that_plant():
    for plant in front_of(method="live")[3::9]:
        first = front_of(method="live", max_co2_kg_per_mwh=plant.co2_kg_per_mwh)[0]
        assert first.sizes == pytest.approx(plant.sizes)


@pytest.mark.parametrize("method", ["cube", "live"])
def test_no_plant_has_a_boiler_that_never_runs(method):
    # With biomass so dear, the cleanest plants live on the sun alone.
    carriers = {"biomass": {"price_eur_per_mwh": 500, "co2_kg_per_mwh": 500}}
    asked = scenario(carriers=carriers, search={"method": method})
    front = heatfront.optimise(asked, progress=False).front
    assert front[-1].solar_share == 1
    assert not any(plant.sizes["biomass_boiler_kw"] for plant in front)
    (again,) = heatfront.evaluate(scenario(carriers=carriers, plants=front[-1:])).plants
    assert again.unmet_heat_share < 1e-6


@pytest.mark.parametrize("method", ["cube", "live"])
def test_the_plants_are_fitted_to_a_limit_that_binds(method):
    # Biomass is so cheap that the cheapest plant must burn all that it may.
    def asked(**keys):
        return scenario(heat=13_000, carriers={"gas": {"price_eur_per_mwh": 110}}, **keys)

    search = {"method": method, "max_biomass_mwh": 4321}
    result = heatfront.optimise(asked(search=search), progress=False)
    assert (result.method, result.refined) == (method, False)
    assert result.method_note.endswith("Then fitted to your limits.")
    burnt = [plant.flows["biomass_use_mwh"] for plant in result.front]
    assert 0.98 * 4321 < burnt[0] <= max(burnt) <= 4321
    again = heatfront.evaluate(asked(plants=result.front)).plants
    for plant, run in zip(result.front, again, strict=True):
        assert run.lcoe_eur_per_mwh == pytest.approx(plant.lcoe_eur_per_mwh, rel=0.005)
        assert run.co2_kg_per_mwh == pytest.approx(plant.co2_kg_per_mwh, rel=0.005)


@pytest.mark.parametrize(
    ("limits", "work"),
    [({}, "query"), ({"max_co2_kg_per_mwh": 40}, "query"), ({"max_biomass_mwh": 1e6}, "search")],
)
def test_without_a_limit_that_bends_the_front_nothing_is_fitted(limits, work):
    asked = scenario(search=limits)
    assert "fitted" not in heatfront.optimise(asked, progress=False).method_note
    # A server cannot know whether a limit will bind, so it keeps that work from its quick queries.
    assert Question(asked).work() == work


def test_a_result_holds_just_what_checking_it_would_give():
    asked = scenario(network={"trench_m": 5000, "connections": 200})
    result = heatfront.optimise(asked, progress=False)
    for plant in (*result.front, result.baseline):
        checked = type(plant).model_validate_json(plant.model_dump_json())
        assert repr(plant) == repr(checked)
        assert plant == checked == pickle.loads(pickle.dumps(plant))


def test_units_that_run_otherwise_are_also_tried_in_the_steps_of_the_families():
    # With no least load and free fans, an absorption chiller that always runs pays. The selected
    # plants alone have none near this cap, and cost 42.8 €/MWh where the optimum is 38.5.
    capped = linear_scenario("rome", CLASSIC, max_co2_kg_per_mwh=36)
    assert heatfront.optimise(capped).front[0].lcoe_eur_per_mwh < 38.5 * 1.011


def test_with_a_year_s_worth_of_waste_heat_the_cleanest_plant_stores_it():
    # Refining finds a pit of 13,950 m³ and no field. Living on the sun costs thrice as much.
    asked = heatfront.Scenario(
        site={"location": "hamburg"},
        heat={"annual_mwh": 2560},
        waste_heat={"available_kw": 347},
        economics={"catalogue": "europe-2025"},
    )
    cleanest = heatfront.optimise(asked).front[-1]
    assert cleanest.solar_share == 0
    assert cleanest.sizes["pit_m3"] == pytest.approx(13_950, rel=0.03)
