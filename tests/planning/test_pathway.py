"""Pathways that can be worked by hand, the example, and what is refused."""

import json

import pytest
from pypdf import PdfReader
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError, Scenario
from heatfront.model.resolving import resolve
from heatfront.reports.pathway.report import pathway_summary
from heatfront.search.exact.point import solve
from heatfront.search.exact.problem import Problem
from tests.cases import HOURS, ROOT, nested

EXAMPLE = ROOT / "examples" / "german_town.toml"
GAS = "carriers.gas.price_eur_per_mwh"


def steady_town(changes=None, trends=None, years=(2030, 2035, 2040)):
    """It needs 1 MW in every hour. Gas heat costs 50 €/MWh, and a heat pump's 30 to run."""
    keys = {
        "site.location": "potsdam",
        "heat.annual_mwh": HOURS,
        "heat.schedule.hourly": [1] * 24,
        "heat.pump_share": 0,
        "heat.loss_share": 0.2,
        "search.technologies": ["gas_boiler", "air_heat_pump"],
        "search.tolerance_eur_per_mwh": 0.001,
        "economics.catalogue": "wedistrict",
        "economics.discount_rate": 0,
        "economics.fixed_om_share": 0,
        GAS: 50,
        "carriers.electricity.price_eur_per_mwh": 90,
        "technologies.gas_boiler.efficiency": 1,
        "technologies.gas_boiler.cost_eur_per_kw": 100,
        "technologies.gas_boiler.lifetime_years": 20,
        "technologies.gas_boiler.existing_kw": 1000,
        "technologies.air_heat_pump.cop": 3,
        "technologies.air_heat_pump.cost_eur_per_kw": 4380,
        "technologies.air_heat_pump.lifetime_years": 20,
        "pathway.years": list(years),
    } | (changes or {})
    content = nested({key: value for key, value in keys.items() if value is not None})
    content["pathway"] |= {"trends": trends} if trends else {}
    return Scenario(**content)


def built(course, key):
    return [round(each.built[key], 1) for each in course.years]


def test_it_builds_when_the_rising_gas_price_passes_the_heat_pump_s_cost():
    # The annuity is 219 €/kW, or 25 €/MWh. Gas costs 50, 52.5 and then 60.
    plan = heatfront.pathway(steady_town(trends={GAS: {2034: 50, 2038: 60}}))
    assert built(plan, "air_heat_pump_kw") == [0, 0, 1000]
    assert [each.plant.lcoe_eur_per_mwh for each in plan.years] == approx([50, 52.5, 55], abs=1e-3)
    assert plan.present_cost_eur == approx(5 * HOURS * 157.5, rel=1e-5)
    assert plan.lcoe_eur_per_mwh == approx(52.5, abs=1e-3)
    assert plan.carrying_on.present_cost_eur == approx(5 * HOURS * 162.5)
    assert plan.years[2].plant.saving_eur_per_year == approx(5 * HOURS, rel=1e-3)
    assert plan.years[2].heat_by_source_mwh["air_heat_pump"] == approx(HOURS, rel=1e-4)


def test_each_year_is_discounted_to_the_first_milestone():
    changes = {"economics.discount_rate": 0.1, "pathway.last_span_years": 2}
    plan = heatfront.pathway(steady_town(changes, {GAS: {2030: 20, 2031: 40}}, years=[2030, 2031]))
    assert plan.present_cost_eur == approx(HOURS * (20 + 40 / 1.1 + 40 / 1.21))
    assert plan.lcoe_eur_per_mwh == approx((20 + 40 / 1.1 + 40 / 1.21) / (1 + 1 / 1.1 + 1 / 1.21))


@pytest.mark.parametrize(
    ("retires", "new_kw"), [(2035, [0, 1000, 0]), (2036, [0, 0, 1000]), (2030, [1000, 0, 0])]
)
def test_an_old_unit_serves_at_the_milestones_before_it_retires(retires, new_kw):
    plan = heatfront.pathway(steady_town({"technologies.gas_boiler.retires": retires}))
    for course in (plan, plan.carrying_on):
        assert built(course, "gas_boiler_kw") == new_kw
        assert [round(each.retired["gas_boiler_kw"]) for each in course.years] == new_kw
    assert any("counts on it until the end of 2039" in w for w in plan.warnings) == (
        retires == 2036
    )


def test_a_unit_keeps_the_annuity_of_its_own_year_and_is_built_again_when_its_life_ends():
    changes = {
        "technologies.gas_boiler.existing_kw": None,
        "technologies.gas_boiler.lifetime_years": 10,
    }
    cheaper = {"technologies.gas_boiler.cost_eur_per_kw": {2030: 175.2, 2035: 87.6}}
    plan = heatfront.pathway(steady_town(changes, cheaper))
    assert built(plan, "gas_boiler_kw") == [1000, 0, 1000]
    assert [each.plant.lcoe_eur_per_mwh for each in plan.years] == approx([52, 52, 51], abs=1e-3)
    assert [each.plant.investment_eur for each in plan.years] == approx(
        [175_200, 0, 87_600], rel=1e-4
    )


def test_the_law_s_steps_are_met_and_no_more():
    plan = heatfront.pathway(steady_town({"pathway.rules": "wpg"}, years=[2027, 2030, 2040, 2045]))
    shares = [each.plant.renewable_heat_share for each in plan.years]
    assert shares == approx([0, 0.3, 0.8, 1], abs=2e-4)
    assert all(each.verdicts["wpg"] for each in plan.years)
    assert [each.verdicts["wpg"] for each in plan.carrying_on.years] == [True, False, False, False]
    assert plan.years[1].planned_for == ["at least 30 % of renewable and waste heat"]
    assert plan.years[3].plant.compliant_until["wpg"] == 9999
    assert "today's plant meets it only until the end of 2029" in pathway_summary(plan).lead[1]


def test_a_step_between_two_milestones_is_met_from_the_earlier_one():
    plan = heatfront.pathway(steady_town({"pathway.rules": "wpg"}, years=[2027, 2035]))
    assert plan.years[0].plant.renewable_heat_share == approx(0.3, abs=2e-4)
    assert any("tightens in 2030" in warning for warning in plan.warnings)


def test_a_step_that_a_stricter_one_settles_is_not_named():
    changes = {"pathway.rules": "wpg", "network": {"trench_m": 5000, "new": True}}
    (first,) = heatfront.pathway(steady_town(changes, years=[2030])).years
    assert first.planned_for == ["at least 65 % of renewable and waste heat"]


def test_the_co2_rule_is_for_the_heat_sold():
    factors = {"carriers.gas.co2_kg_per_mwh": 200, "carriers.electricity.co2_kg_per_mwh": 0}
    plan = heatfront.pathway(
        steady_town({"pathway.rules": "eed-co2"} | factors, years=[2030, 2035, 2045, 2050])
    )
    assert [each.co2_kg_per_mwh_sold for each in plan.years] == approx([150, 100, 50, 0], abs=0.05)
    assert built(plan, "air_heat_pump_kw") == approx([400, 200, 200, 600], abs=0.5)


def test_the_cash_flow_pays_as_things_are_bought():
    changes = {
        "technologies.gas_boiler.existing_kw": None,
        "technologies.air_heat_pump.grant_share": 0.5,
        "technologies.air_heat_pump.aid_eur_per_mwh": 10,
        "technologies.air_heat_pump.aid_years": 3,
        "network": {"trench_m": 5000, "cost_eur_per_m": 400, "new": True},
        "pathway.tariff_eur_per_mwh": 100,
    }
    plan = heatfront.pathway(steady_town(changes, years=[2030, 2035]))
    first, *_, last = plan.cash_flow
    assert [each.year for each in plan.cash_flow] == list(range(2030, 2040))
    assert (first.investment_eur, first.grant_eur) == approx((-6.38e6, 2.19e6), rel=1e-4)
    assert [each.aid_eur for each in plan.cash_flow] == approx([87_600] * 3 + [0] * 7, rel=1e-4)
    yearly = 80 * HOURS - 30 * HOURS - 20_000
    # Half of the heat pump's life is left, and three quarters of the pipes'.
    assert last.residual_eur == approx(2.19e6 / 2 + 1.5e6, rel=1e-4)
    assert plan.npv_eur == approx(10 * yearly - 4.19e6 + 262_800 + 2.595e6, rel=1e-4)
    at_irr = sum(each.net_eur / (1 + plan.irr) ** n for n, each in enumerate(plan.cash_flow))
    assert at_irr == approx(0, abs=1)
    # With no discounting, the tariff that just pays is the heat price.
    assert plan.npv_eur == approx(
        (100 - plan.heat_price_eur_per_mwh) * 8 * HOURS + 131_400, rel=1e-4
    )


def test_with_no_tariff_there_is_no_npv_and_with_no_network_no_heat_price():
    plan = heatfront.pathway(steady_town())
    assert (plan.npv_eur, plan.irr, plan.heat_price_eur_per_mwh) == (None, None, None)
    assert plan.cash_flow[0].net_eur == approx(-50 * HOURS)


def test_a_law_that_cannot_be_met_names_the_year_and_the_nearest_value():
    changes = {"pathway.rules": "wpg", "technologies.air_heat_pump.max_kw": 700}
    with pytest.raises(InputError) as refused:
        heatfront.pathway(steady_town(changes))
    ((place, message),) = refused.value.problems
    assert place == "pathway.rules"
    assert message.startswith("in 2040, no pathway has at least 80 % of renewable and waste heat. ")
    assert float(message.split("works is ")[1].split()[0]) == approx(70, abs=0.1)


def test_pumps_on_a_fossil_grid_leave_no_way_to_zero_co2():
    # The sun alone could make the heat. Pumps take 1 % of it at 400 kg/MWh, and a fifth is lost.
    changes = {
        "pathway.rules": "eed-co2",
        "heat.pump_share": 0.01,
        "search.technologies": ["gas_boiler", "biomass_boiler", "flat_plate", "pit"],
        "search.tolerance_eur_per_mwh": 0.1,
        "carriers.biomass.co2_kg_per_mwh": 0,
        "carriers.electricity.co2_kg_per_mwh": 400,
    }
    with pytest.raises(
        InputError, match=r"rules: in 2050, no pathway has at most 0 kg.* is 5(\.001)? kg"
    ):
        heatfront.pathway(steady_town(changes, years=[2050]))


def test_a_limit_on_investment_holds_where_small_units_cost_more():
    changes = {
        "search.max_investment_eur": 500_000,
        "search.tolerance_eur_per_mwh": 0.1,
        "technologies.air_heat_pump.cost_eur_per_kw": [[100, 2000], [1000, 1000]],
    }
    plan = heatfront.pathway(steady_town(changes, years=[2030, 2035]))
    # 340.6 kW at 1,468 €/kW spend it all, and each kW saves far more than its annuity.
    assert built(plan, "air_heat_pump_kw") == approx([340.6, 340.6], abs=4)
    assert max(each.plant.investment_eur for each in plan.years) <= 500_000


def test_too_little_firm_capacity_names_its_year():
    changes = {
        "search.firm_share": 1,
        "search.technologies": ["gas_boiler"],
        "technologies.gas_boiler.max_kw": 1000,
    }
    with pytest.raises(InputError, match=r"firm_share: in 2040, no plant meets 1.* is 0\.5"):
        heatfront.pathway(steady_town(changes, {"heat.annual_mwh": {2035: HOURS, 2040: 2 * HOURS}}))


@pytest.mark.parametrize("name", ["german_town", "danish_town"])
def test_one_milestone_is_the_exact_search_s_cheapest_plant(name):
    keys = Scenario.from_file(ROOT / "examples" / f"{name}.toml").model_dump(exclude_unset=True)
    asked = Scenario(**keys | {"pathway": {"years": [2027]}})
    plan, point = heatfront.pathway(asked), solve(Problem(resolve(asked)), 0)
    assert plan.lcoe_eur_per_mwh == approx(point.plant.cost, abs=0.1)
    assert plan.lcoe_eur_per_mwh - plan.optimality_gap_eur_per_mwh <= point.plant.cost
    assert point.bound <= plan.lcoe_eur_per_mwh
    (again,) = heatfront.evaluate(Scenario(**keys, plants=[plan.years[0].plant])).plants
    assert again.lcoe_eur_per_mwh == approx(plan.lcoe_eur_per_mwh, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "trends", "place", "words"),
    [
        (
            {"pathway.years": [2030, 2027]},
            None,
            "pathway.years",
            r"2027 comes after 2030.*\[2027, 2030\]",
        ),
        ({"pathway.years": [2030, 2030]}, None, "pathway.years", "given twice"),
        ({"pathway.years": []}, None, "pathway.years", "at least 1"),
        ({"pathway.years": list(range(2027, 2060))}, None, "pathway.years", "at most 20"),
        ({"pathway.rules": "wpq"}, None, "pathway.rules", 'Did you mean "wpg"'),
        (
            {"technologies.gas_boiler.retires": 2029},
            None,
            "technologies.gas_boiler.retires",
            "before the plan starts in 2030",
        ),
        ({"technologies.tank.retires": 2040}, None, "technologies.tank.retires", "Add existing_m3"),
        (
            {},
            {"carriers.gas.price": {2030: 1}},
            '"carriers.gas.price"',
            'Did you mean "price_eur_per_mwh"',
        ),
        (
            {},
            {"carriers.oil.price_eur_per_mwh": {2030: 1}},
            '"carriers.oil.price_eur_per_mwh"',
            "not a key of",
        ),
        ({}, {"site.location": {2030: 1}}, '"site.location"', "no amount, price or share"),
        ({}, {"search.refine": {2030: 1}}, '"search.refine"', "no amount"),
        ({}, {"heat.supply_curve": {2030: 80}}, '"heat.supply_curve"', "no amount"),
        ({}, {"heat": {2030: 1}}, '"heat"', "no amount"),
        ({}, {"site.latitude": {2030: 1}}, '"site.latitude"', "same for the whole plan"),
        ({}, {GAS: {2030: "dear"}}, f"{GAS}.2030", "is not a number"),
        ({}, {GAS: {"soon": 50}}, GAS, '"soon" is not a year'),
        ({}, {GAS: 50}, GAS, "this is no trend"),
        (
            {},
            {"heat.loss_share": {2030: 0.2, 2040: 12}},
            '"heat.loss_share"',
            "in 2035, .* out of range",
        ),
        (
            {},
            {"heat.supply_c": {2030: 90, 2040: 60}},
            '"heat.supply_c"',
            "in 2040, 60 °C is not above",
        ),
    ],
)
def test_a_wrong_plan_is_refused_with_its_place(changes, trends, place, words):
    with pytest.raises(InputError, match=words) as refused:
        heatfront.pathway(steady_town(changes, trends))
    assert refused.value.problems[0].place.endswith(place)


def test_a_trend_s_key_needs_no_quotes():
    quoted, bare = (steady_town(trends=t) for t in ({GAS: {2030: 5}}, nested({GAS: {"2030": 5}})))
    assert quoted == bare


def test_the_other_commands_take_the_town_as_it_is_today():
    later = {"technologies.gas_boiler.retires": 2031, "plants": [{}]}
    (plant,) = heatfront.evaluate(steady_town(later, {GAS: {2030: 500}})).plants
    assert plant.lcoe_eur_per_mwh == approx(50)


def test_the_command_needs_years_and_takes_them_as_a_flag(cli):
    flags = (
        "pathway",
        "--location",
        "rome",
        "--heat",
        "5GWh",
        "--set",
        'search.technologies=["gas_boiler"]',
    )
    run = cli(*flags)
    assert (run.status, run.out) == (2, "")
    assert "pathway: missing. Add a [pathway] table" in run.err
    assert "is not a year" in cli(*flags, "--years", "2030,soon").err
    result = cli(*flags, "--years", "2030,2040", "--json", "--out", "plan.json").json
    assert [each["year"] for each in result["years"]] == [2030, 2040]


def test_the_example_s_plan_is_lawful_and_its_report_says_so(tmp_path):
    plan = heatfront.pathway(Scenario.from_file(EXAMPLE))
    assert all(each.verdicts["wpg"] and not each.plant.unmet_heat_share for each in plan.years)
    assert plan.optimality_gap_eur_per_mwh <= 0.01 * plan.lcoe_eur_per_mwh
    assert max(each.plant.flows["biomass_use_mwh"] for each in plan.years) <= 12_000
    assert list(plan.to_frame()["year"]) == [2027, 2030, 2035, 2040, 2045]
    for suffix in (".pdf", ".xlsx", ".html", ".csv", ".json"):
        heatfront.save(plan, tmp_path / f"plan{suffix}")
    first, *rest = (
        " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "plan.pdf").pages
    )
    assert "meets the German Heat Planning Act in every year to 2049" in first
    assert "What to build, and when" in first
    for words in (
        "no legal opinion",
        "August 2026",
        "The cash flow",
        "Break-even",
        "German law asks for",
    ):
        assert words in " ".join(rest)
    again = heatfront.Pathway.model_validate(json.loads((tmp_path / "plan.json").read_text()))
    assert again.years == plan.years
