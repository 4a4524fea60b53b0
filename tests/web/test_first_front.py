"""Which quick search stands in for an exact one while that runs."""

import pytest

from heatfront.web.first_front import first_look
from heatfront.web.settings import Settings
from heatfront.web.uploads import Uploads
from tests.cases import scenario

EXACT = {"method": "exact"}
SOLD = {"electricity": {"export_price_eur_per_mwh": 80}}
HOURLY = {"electricity": {"hourly_prices": {"zone": "IT-NORTH"}}}


def look_at(**keys):
    return first_look(scenario(**keys), Uploads(Settings()), None)


def test_a_quick_search_needs_no_stand_in():
    assert look_at() == (False, None, ())


def test_the_cube_answers_first_where_it_can():
    look = look_at(search=EXACT | {"refine": True, "max_co2_kg_per_mwh": 50})
    search = look.quick.search
    assert (search.method, search.refine, search.max_co2_kg_per_mwh) == ("auto", False, 50)
    assert look.left_out == ()


def test_units_on_offer_that_the_rules_cannot_run_are_left_out_and_named():
    units = ["gas_boiler", "gas_chp", "compression_chiller"]
    look = look_at(search={"technologies": units}, carriers=HOURLY)
    assert look.quick.search.method == "live"
    assert look.quick.search.technologies == ("compression_chiller", "gas_boiler")
    assert look.left_out == ("Gas engine CHP",)


@pytest.mark.parametrize(
    "keys",
    [
        {"technologies": {"gas_chp": {"existing_kw": 500}}, "carriers": HOURLY},
        {"technologies": {"biomass_boiler": {"off_months": [7]}}},
        {"search": {"technologies": ["gas_chp", "compression_chiller"]}, "carriers": SOLD},
    ],
)
def test_nothing_stands_in_where_the_question_would_change(keys):
    assert look_at(**keys) == (True, None, ())
