from itertools import pairwise

import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.inputs.sites import bundled_sites
from tests.cases import scenario

COLLECTORS = ("trough_m2", "fresnel_m2", "flat_plate_m2")


def optimise(*args, cube=None, **keys):
    return heatfront.optimise(scenario(*args, **keys), cube=cube, progress=False)


def used(result):
    return {name for plant in result.front for name, size in plant.sizes.items() if size}


def test_the_front_falls_in_co2_as_it_rises_in_cost():
    result = optimise()
    assert result.method == "cube"
    assert len(result.shortlist) == 12
    assert {result.cheapest, result.knee, result.cleanest} <= set(result.shortlist)
    for cheaper, cleaner in pairwise(result.front):
        assert cheaper.lcoe_eur_per_mwh < cleaner.lcoe_eur_per_mwh
        assert cheaper.co2_kg_per_mwh > cleaner.co2_kg_per_mwh


@pytest.mark.parametrize(("heat", "cold"), [(730, 0), (13_000, 1590), (900_000, 410_000)])
def test_front_plants_given_back_to_evaluate_are_the_same_plants(heat, cold):
    front = optimise(heat, cold).front
    plants = [{**plant.sizes, "dispatch": plant.dispatch.model_dump()} for plant in front]
    again = heatfront.evaluate(scenario(heat, cold, plants=plants)).plants
    for name in ("lcoe_eur_per_mwh", "co2_kg_per_mwh"):
        assert [getattr(p, name) for p in again] == approx(
            [getattr(p, name) for p in front], rel=0.01
        )
    assert max(plant.unmet_heat_share for plant in again) < 1e-4


def test_on_a_node_the_cube_and_live_search_give_one_front(classic_cube):
    cube, live = (
        optimise(search={"grid": "classic", "method": method}, cube=classic_cube)
        for method in ("cube", "live")
    )
    assert (cube.method, live.method) == ("cube", "live")
    assert cube.to_frame().to_numpy() == approx(
        live.to_frame().to_numpy(), rel=1e-4, abs=1e-4, nan_ok=True
    )


@pytest.mark.parametrize(
    ("layout", "cold", "count"),
    [("dh", 0, 3), ("dh-solar", 0, 144), ("dhc", 1000, 27), ("dhc-solar", 1000, 1296)],
)
def test_the_four_classic_layouts(classic_cube, layout, cold, count):
    result = optimise(cold=cold, search={"layout": layout}, cube=classic_cube)
    assert result.designs_considered == count
    for plant in result.front:
        assert any(plant.sizes[name] for name in COLLECTORS) == layout.endswith("solar")
        assert (plant.cold is not None) == bool(cold)


def test_only_the_technologies_listed_are_used():
    allowed = ["gas_boiler", "fresnel", "compression_chiller"]
    assert used(optimise(search={"technologies": allowed})) == {
        "gas_boiler_kw",
        "fresnel_m2",
        "compression_chiller_kw",
    }


def test_money_and_efficiencies_change_without_a_rebuild(home):
    optimise()
    before = {path: path.stat().st_mtime_ns for path in home.glob("cubes/standard/sites/rome-*/*")}
    keys = {
        "carriers": {"biomass": {"price_eur_per_mwh": 500, "co2_kg_per_mwh": 500}},
        "technologies": {"gas_boiler": {"efficiency": 0.9, "cost_eur_per_kw": 10}},
        "heat_keys": {"pump_share": 0},
    }
    result = optimise(**keys)
    assert result.method == "cube"
    assert "biomass_boiler_kw" not in used(result)
    assert {
        path: path.stat().st_mtime_ns for path in home.glob("cubes/standard/sites/rome-*/*")
    } == before


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"heat": 3e6}, "0.5 to 2,000 GWh"),
        ({"cold": 20_000}, "cold of 0.01 to 1 times"),
        ({"cold": 1}, "cold of 0.01 to 1 times"),
        ({"heat_keys": {"supply_c": 80}}, "heat.supply_c is 80"),
        ({"technologies": {"tank": {"loss_share_per_day": 0}}}, "loss_share_per_day is 0"),
    ],
)
def test_beyond_the_cube_auto_goes_live_and_cube_refuses(keys, reason):
    result = optimise(**keys)
    assert result.method == "live"
    assert reason in result.method_note
    with pytest.raises(InputError, match=reason):
        optimise(**keys, search={"method": "cube"})


def test_physics_of_a_technology_that_is_not_allowed_does_not_matter():
    assert (
        optimise(technologies={"trough": {"eta0": 0.5}}, search={"layout": "dhc"}).method == "cube"
    )


@pytest.mark.parametrize("location", bundled_sites())
def test_every_site_gives_a_front(location):
    result = optimise(location=location, search={"grid": "classic", "method": "live"})
    assert result.front[-1].co2_kg_per_mwh < result.baseline.co2_kg_per_mwh / 2
    borrowed = "bucharest helsinki lisbon lyon milan munich riga vilnius zagreb zurich"
    assert ("adjusted" in result.site) == (location in borrowed.split())
    assert any("too cool" in warning for warning in result.warnings) == (result.cold_peak_kw > 1430)


def test_the_weight_chooses_the_plant_whose_range_holds_it():
    assert optimise().chosen is None
    for weight in (0, 0.2, 1):
        result = optimise(search={"weight": weight})
        low, high = result.front[result.chosen].weight_range
        assert low <= weight <= high
        assert result.chosen in result.shortlist


def test_zero_interest_spreads_the_investment_evenly():
    for plant in optimise(economics={"discount_rate": 0}).front:
        assert plant.capex_eur_per_mwh == approx(plant.investment_eur / 25 / 11_000)


def test_zero_cold_needs_no_chillers():
    result = optimise(cold=0, search={"layout": "dhc"})
    assert used(result) == {"biomass_boiler_kw", "gas_boiler_kw"}
    assert (result.cold_peak_kw, result.baseline.cold, result.front[0].cold) == (0, None, None)


def test_with_no_emissions_the_front_is_the_cheapest_plant():
    clean = {name: {"co2_kg_per_mwh": 0} for name in ("gas", "biomass", "electricity")}
    (plant,) = optimise(carriers=clean, search={"weight": 1}).front
    assert (plant.co2_kg_per_mwh, plant.weight_range) == (0, (0, 1))
    assert plant.sizes == optimise().front[0].sizes


def test_a_co2_cap_cuts_the_front_and_an_impossible_one_names_what_works():
    whole = optimise().front
    capped = optimise(search={"max_co2_kg_per_mwh": 50}).front
    within = [plant for plant in whole if plant.co2_kg_per_mwh <= 50]
    assert max(plant.co2_kg_per_mwh for plant in capped) <= 50
    assert capped[0].lcoe_eur_per_mwh <= within[0].lcoe_eur_per_mwh
    # Each list is spaced for its own length, and both hold every plant that a weight would pick.
    assert all(p.sizes in [q.sizes for q in capped] for p in within if p.weight_range)
    with pytest.raises(InputError, match="max_co2_kg_per_mwh: no plant meets 1") as raised:
        optimise(search={"max_co2_kg_per_mwh": 1})
    nearest = float(str(raised.value).split()[-1].rstrip("."))
    (cleanest,) = optimise(search={"max_co2_kg_per_mwh": nearest}).front
    assert nearest * 0.999 < cleanest.co2_kg_per_mwh <= min(nearest, whole[-1].co2_kg_per_mwh)


def test_plants_that_leave_too_much_unmet_stay_off_the_front(classic_cube):
    lenient = optimise(cube=classic_cube)
    strict = optimise(search={"max_unmet_cold_share": 0}, cube=classic_cube)
    assert max(plant.unmet_cold_share for plant in lenient.front) > 1e-4
    assert max(plant.unmet_cold_share for plant in strict.front) == 0


def test_a_home_that_cannot_be_written_falls_back_to_live_search(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("HEATFRONT_HOME", str(tmp_path / "file"))
    result = optimise(search={"grid": "classic"})
    assert result.method == "live"
    assert "HEATFRONT_HOME" in result.method_note
