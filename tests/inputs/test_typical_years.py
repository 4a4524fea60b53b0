"""The typical years meet their figures, hold no impossible hour, and leave 2019 as it was."""

import hashlib
import tomllib

import numpy as np
import pvlib
import pytest

from build_db.make_typical_weather import CLIMATE, adjusted_year
from heatfront.inputs.calendar import DAYS_IN_MONTH, HOUR_OF_DAY, monthly_sums
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import bundled_sites, bundled_weather, find_site
from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather_files.radiation import hours_late
from heatfront.inputs.weather_files.reader import read_weather
from heatfront.inputs.zones import utc_offset_hours_in
from heatfront.studies.site import _collector_yield
from tests.cases import DATA, needs_data

FIGURES = tomllib.loads(CLIMATE.read_text(encoding="utf-8"))
SITES = bundled_sites()
TYPICAL = [name for name, site in SITES.items() if site.typical]
GERMAN = [name for name in TYPICAL if name not in FIGURES]


def typical(location):
    return bundled_weather(location, "typical")


def beam_ratio(weather):
    return weather.dni_w_per_m2.sum() / weather.ghi_w_per_m2.sum()


@pytest.mark.parametrize("location", FIGURES)
def test_an_adjusted_year_meets_its_monthly_figures(location):
    weather, figures = typical(location), FIGURES[location]
    assert weather.ghi_w_per_m2.sum() / 1000 == pytest.approx(sum(figures["ghi"]), rel=0.001)
    assert monthly_sums(weather.ghi_w_per_m2) / 1000 == pytest.approx(figures["ghi"], abs=0.1)
    if "air" in figures:
        means = monthly_sums(weather.temperature_c) / DAYS_IN_MONTH / 24
        assert means == pytest.approx(figures["air"], abs=0.02)
    else:
        assert (weather.temperature_c == bundled_weather(location).temperature_c).all()
        assert "temperatures are those of 2019" in SITES[location].typical["source"]


@pytest.mark.parametrize("location", TYPICAL)
def test_no_hour_is_impossible(location):
    weather = typical(location)
    ghi, dni, dhi = weather.ghi_w_per_m2, weather.dni_w_per_m2, weather.dhi_w_per_m2
    sun = sun_over(weather)
    cosine = np.maximum(np.cos(np.radians(sun.zenith_deg)), 0)
    assert min(ghi.min(), dni.min(), dhi.min(), weather.wind_m_per_s.min()) >= 0
    assert not (ghi + dni + dhi)[cosine == 0].any()
    assert (ghi <= sun.extraterrestrial_w_per_m2 * cosine).all()
    assert np.abs(ghi - dhi - dni * cosine).max() < 0.51
    # Another model of a clear sky than the one that made the years, in the cleanest of air.
    air_mass = np.nan_to_num(pvlib.atmosphere.get_relative_airmass(sun.zenith_deg), nan=40)
    clear = pvlib.clearsky.bird(
        sun.zenith_deg, air_mass, 0, 0, 0.2, dni_extra=sun.extraterrestrial_w_per_m2, albedo=0.5
    )
    high = sun.zenith_deg < 85
    assert (ghi <= clear["ghi"])[high].all()
    assert (dni <= clear["dni"])[high].all()
    assert np.abs(np.diff(weather.temperature_c)).max() < 12


@pytest.mark.parametrize("location", TYPICAL)
def test_light_and_warmth_keep_to_the_site_s_own_clock(location):
    weather, site = typical(location), SITES[location]
    assert weather.utc_offset_hours == utc_offset_hours_in(site.country)
    # Clouds alone move the light by up to 16 minutes, and a wrong stamp by 30 or more.
    assert abs(hours_late(weather.ghi_w_per_m2, sun_over(weather))) < 0.3
    warmest = np.bincount(HOUR_OF_DAY, weather.temperature_c).argmax() + 0.5
    assert 12 < warmest - site.utc_offset_hours + site.longitude / 15 < 16


@pytest.mark.parametrize(
    ("locations", "least", "most"),
    [
        (["amsterdam", "brussels", "copenhagen", "london", "paris"], 0.85, 1.0),
        (["helsinki", "madrid", "rome"], 1.1, 1.2),
        # These lie just under their regions' usual ranges.
        (["dublin"], 0.8, 0.85),
        (["athens", "lisbon"], 1.05, 1.1),
        (GERMAN, 0.84, 1.0),
    ],
)
def test_the_beam_is_as_strong_as_is_usual_in_the_region(locations, least, most):
    for location in locations:
        assert least < beam_ratio(typical(location)) < most, location


@pytest.mark.filterwarnings("ignore:DatetimeIndex.dayofyear")  # Within pvlib's DIRINT.
def test_potsdam_s_2019_when_adjusted_comes_near_its_reference_year():
    # The adjustment sees only the monthly GHI and temperature, so the beam and the yield test it.
    truth = typical("potsdam")
    air = monthly_sums(truth.temperature_c) / DAYS_IN_MONTH / 24
    figures = {"ghi": monthly_sums(truth.ghi_w_per_m2) / 1000, "air": air}
    made = adjusted_year(SITES["potsdam"], figures)
    assert beam_ratio(made) == pytest.approx(beam_ratio(truth), rel=0.08)
    assert _collector_yield(made, 60).sum() == pytest.approx(
        _collector_yield(truth, 60).sum(), rel=0.07
    )


def test_germany_has_its_15_reference_years():
    assert len(GERMAN) == 15
    assert all("Deutscher Wetterdienst" in SITES[name].typical["source"] for name in GERMAN)
    # The sums of the columns t, and B and D, in the source's file for Potsdam.
    summary = typical("potsdam").summary()
    assert summary["mean_temperature_c"] == pytest.approx(9.94, abs=0.01)
    assert summary["ghi_kwh_per_m2"] == pytest.approx(1059.2, rel=0.002)


def test_a_city_with_no_record_is_made_from_the_nearest_that_has_one():
    made = {name: f["made_from"] for name, f in FIGURES.items() if "made_from" in f}
    assert len(made) == 8
    for name, source in made.items():
        city = SITES[name]
        others = (site for site in SITES.values() if site.location not in made)
        nearest = min(others, key=lambda site: site.km_from(city.latitude, city.longitude))
        assert nearest.location == source
        assert nearest.name in city.typical["adjusted"]


def test_the_years_of_2019_stay_as_they_were_released():
    digests = [bundled_weather(name).digest for name, site in SITES.items() if site.has_2019]
    assert hashlib.sha256("".join(digests).encode()).hexdigest()[:16] == "0cf97e337c9fcbd4"


@pytest.mark.parametrize(
    ("typed", "location"),
    [
        ("München", "munich"),
        ("Mühldorf", "muhldorf"),
        ("Stoetten", "stotten"),
        ("Bad Marienberg", "badmarienberg"),
        ("Garmisch-Partenkirchen", "garmisch"),
        ("Zürich", "zurich"),
        ("Rīga", "riga"),
    ],
)
def test_names_are_found_as_people_type_them(typed, location):
    assert find_site(typed).location == location


@needs_data
@pytest.mark.parametrize(
    ("location", "file"),
    [
        ("rome", "ITA_LZ_Roma-Ciampino.AP.162390_TMYx.2009-2023.epw"),
        ("stockholm", "SWE_ST_Stockholm.Arlanda.AP.024600_TMYx.2007-2021.epw"),
    ],
)
def test_a_typical_year_is_nearer_an_independent_one_than_2019_is(location, file):
    path = DATA / "weather" / file
    years = read_weather(path, Site(weather_file=path)).weather, typical(location)
    other, adjusted, of_2019 = (
        _collector_yield(year, 60).sum() for year in (*years, bundled_weather(location))
    )
    assert abs(adjusted - other) < abs(of_2019 - other)
