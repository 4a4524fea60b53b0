import pytest

from heatfront.inputs.sites import bundled_sites
from heatfront.inputs.zones import utc_offset_hours_at

PLACES = {
    "Gdańsk": (54.35, 18.65, 1),
    "Luleå": (65.58, 22.15, 1),
    "Rennes": (48.11, -1.68, 1),
    "Vigo": (42.24, -8.72, 1),
    "Thessaloniki": (40.64, 22.94, 2),
    "Białystok": (53.13, 23.16, 1),
    "Haparanda": (65.835, 24.12, 1),
    "Tornio": (65.85, 24.18, 2),
    "Badajoz": (38.88, -6.97, 1),
    "Elvas": (38.88, -7.16, 0),
    "Calais": (50.95, 1.86, 1),
    "Timișoara": (45.75, 21.23, 2),
    "Kirkenes": (69.73, 30.05, 1),
    "Las Palmas": (28.12, -15.43, 0),
    "Sydney": (-33.9, 151.2, 10),
}


@pytest.mark.parametrize("place", PLACES)
def test_standard_time_from_coordinates_alone(place):
    latitude, longitude, hours = PLACES[place]
    assert utc_offset_hours_at(latitude, longitude, None) == hours


def test_every_bundled_site_lies_in_its_own_zone():
    for site in bundled_sites().values():
        assert utc_offset_hours_at(site.latitude, site.longitude, None) == site.utc_offset_hours


def test_the_country_whose_prices_apply_counts_only_at_sea():
    assert utc_offset_hours_at(42.24, -8.72, "PT") == 1
    assert [utc_offset_hours_at(42.0, -10.5, country) for country in ("ES", "PT")] == [1, 0]
