import pytest
from pytest import approx  # noqa: PT013

from heatfront.inputs.place import find_place
from heatfront.inputs.site_keys import Site
from heatfront.physics.drivers import make_drivers
from tests.cases import DATA, needs_data, parameters

pytestmark = needs_data
FLENSBURG, STANFORD = "heat/heat_flensburg_2014-2016.csv", "heat/heatcool_stanford_2015-2017.csv"
PVGIS = "weather/pvgis_tmy_45.000_8.000_2005_2023"


def weather(mean_c, ghi=None, dni=None, **more):
    figures = {"mean_temperature_c": approx(mean_c, abs=0.006), **more}
    light = {"ghi_kwh_per_m2": ghi, "dni_kwh_per_m2": dni}
    return figures | {name: approx(kwh, abs=0.6) for name, kwh in light.items() if kwh}


def load(mwh, rel=1e-6, **more):
    return {"total_mwh": approx(mwh, rel=rel), **more}


def price(mean, **more):
    return {"mean_eur_per_mwh": approx(mean, abs=0.006), **more}


@pytest.mark.parametrize(
    ("file", "flags", "expected"),
    [
        ("weather/ITA_*", "weather", weather(16.49, 1614, 1880)),
        ("weather/SWE_*", "weather", weather(7.43, 989, 1270)),
        *(
            (f"{PVGIS}.{kind}", "weather", weather(13.56, 1436, 1592))
            for kind in ("csv", "json", "epw")
        ),
        (
            "weather/dwd_*",
            "weather",
            weather(
                10.45, 1066, latitude=approx(50.79, abs=0.005), longitude=approx(6.05, abs=0.005)
            ),
        ),
        ("heat/temp_*", "weather --year 2015", weather(9.74)),
        (FLENSBURG, "heat --year 2014", load(1_086_581, peak_mw=365)),
        (FLENSBURG, "heat --year 2015", load(1_154_563, peak_mw=339)),
        (
            "heat/heat_bavaria*",
            "heat --column S1 --unit kW",
            load(2977, rel=0.003, step_minutes=15),
        ),
        ("heat/heat_flixopt*", "heat --column Q_Netz/MW", load(924_905, filled_hours=0)),
        (STANFORD, "cold --column CW --year 2016", load(206_585)),
        ("power/price_BE*", "price", price(55.27, filled_hours=0)),
        ("power/price_ES*", "price --column value --year 2018", price(57.29)),
        ("power/imbalance*", "price --column BalancingPowerPriceUpEUR --year 2019", price(44.34)),
        ("power/load_ES*", "power", load(254_539_091, rel=3e-4, peak_mw=40_693, filled_hours=2)),
        ("power/load_MK*", "power", {"peak_mw": 1388}),
    ],
)
def test_each_file_gives_its_known_answer(cli, file, flags, expected):
    found = cli("inspect", *DATA.glob(file), "--kind", *flags.split(), "--json").json
    assert {name: found[name] for name in expected} == expected


def test_false_spikes_and_a_missing_quarter_are_named(cli):
    spikes = cli("inspect", DATA / "power/load_MK_entsoe_2018.csv", "--kind", "power").err
    assert "row 6291 (350655), row 8317 (997974)" in spikes
    refused = cli("inspect", DATA / "power/price_DE_entsoe_2018.csv", "--kind", "price")
    assert (refused.status, "from 1 October to 31 December 2018" in refused.err) == (2, True)


def test_the_three_pvgis_files_give_one_yield():
    places = [
        find_place(Site(weather_file=DATA / f"{PVGIS}.{kind}")) for kind in ("csv", "json", "epw")
    ]
    first, *others = (make_drivers(place.weather, parameters(), 0, 0) for place in places)
    for other in others:
        supply = other.yield_kw_per_m2 | other.input_share
        for name, hours in (first.yield_kw_per_m2 | first.input_share).items():
            assert supply[name] == approx(hours, abs=1e-6)


def test_tilted_irradiance_is_refused_for_a_solar_field(cli):
    run = cli(
        "optimise",
        "--weather",
        *DATA.glob("weather/*Valencia*"),
        "--heat",
        "5GWh",
        "--layout",
        "dh-solar",
    )
    assert (run.status, "tilted" in run.err) == (2, True)


def test_metered_loads_give_a_front_in_one_command(cli):
    words = ("--location", "copenhagen", "--heat-file", DATA / FLENSBURG, "--year", "2015")
    assert cli("optimise", *words, "--json").json["heat_peak_kw"] == 339_000
    both = (
        "--heat-file",
        DATA / STANFORD,
        "--heat-column",
        "HW",
        "--cold-file",
        DATA / STANFORD,
        "--cold-column",
        "CW",
    )
    result = cli("optimise", "--location", "seville", *both, "--year", "2016", "--json").json
    assert result["front"][0]["cold"]["supplied_mwh"] == approx(206_585)
