"""A search says what it did not try, and with facts of the site it is still near its best."""

import pytest

import heatfront
from tests.cases import ROOT, scenario

WASTE = {
    "waste_heat": {"available_kw": 1000},
    "carriers": {"waste_heat": {"price_eur_per_mwh": 10}},
    "technologies": {"waste_heat": {"cost_eur_per_kw": 300}},
}


def optimise(**keys):
    """With a price for wood, so that the warnings are only about the search."""
    carriers = {"biomass": {"price_eur_per_mwh": 20.93}} | keys.pop("carriers", {})
    return heatfront.optimise(scenario(cold=0, carriers=carriers, **keys), progress=False)


def test_the_grid_joins_waste_heat_with_sun_and_a_pit():
    grid, refined = (optimise(**WASTE, search={"refine": on}) for on in (False, True))
    assert (grid.refined, refined.refined) == (False, True)
    assert all(plant.sizes["waste_heat_kw"] for plant in grid.front)
    for plant in grid.front:
        best = next(p for p in refined.front if p.co2_kg_per_mwh <= plant.co2_kg_per_mwh * 1.000001)
        assert plant.lcoe_eur_per_mwh < 1.25 * best.lcoe_eur_per_mwh
    assert max(plant.sizes["waste_heat_kw"] for plant in refined.front) == 1000


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (WASTE | {"search": {"layout": "dh"}}, "waste heat link that you describe is not used"),
        ({"technologies": {"biomass_boiler": {"existing_kw": 1000}}}, "at its present size"),
        ({"heat_keys": {"schedule": {}, "loss_share": 0.5}}, "heat.loss_share is not used"),
    ],
)
def test_what_holds_a_search_back_is_said(keys, words):
    (warning,) = optimise(**keys).warnings
    assert words in warning


@pytest.mark.parametrize(("grid", "is_said"), [("classic", True), ("standard", False)])
def test_only_a_lattice_is_not_fitted_to_a_limit(grid, is_said):
    warnings = optimise(search={"max_biomass_mwh": 8000, "grid": grid}).warnings
    assert any("not made for search.max_biomass_mwh" in each for each in warnings) == is_said


@pytest.mark.parametrize(
    "limits", [{}, {"max_biomass_mwh": 1e6}, {"max_collector_m2": 0}, {"max_co2_kg_per_mwh": 40}]
)
def test_a_limit_that_bends_nothing_needs_no_word(limits):
    assert optimise(search=limits).warnings == []


def test_the_network_s_own_keys_still_apply_to_a_file():
    meter = ROOT / "examples" / "data" / "meter.csv"
    asked = scenario(
        heat_keys={"file": meter, "supply_c": 80}, plants=[{"gas_boiler_kw": 1e4}], cold=0
    )
    assert not [warning for warning in heatfront.evaluate(asked).warnings if "not used" in warning]


def test_a_limit_beyond_the_grid_points_to_refining():
    with pytest.raises(heatfront.InputError, match="Refining may find one"):
        optimise(search={"max_co2_kg_per_mwh": 0.1})


def test_a_missing_chiller_is_named_alone():
    asked = scenario(search={"technologies": ["gas_boiler", "absorption_chiller"]})
    with pytest.raises(heatfront.InputError, match=r"\. Allow compression_chiller too\.$"):
        heatfront.optimise(asked, progress=False)
