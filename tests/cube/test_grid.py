import pytest

from heatfront import InputError
from heatfront.catalogue.technologies import technologies
from heatfront.cube.manifest import read_manifest
from heatfront.inputs.sites import bundled_sites
from heatfront.search.families import relative_plants
from heatfront.search.grid import Grid, built_in_grid
from tests.cases import drivers, parameters


def test_the_classic_cube_is_complete(classic_cube):
    manifest = read_manifest(classic_cube)
    assert manifest.rows == 285_180
    assert {name: site.rows for name, site in manifest.sites.items()} == {
        "rome": 1470 * (1 + 7 * 9),
        "madrid": 1470 * (1 + 8 * 9),
        "paris": 1470 * (1 + 3 * 9),
        "bucharest": 1470 * (1 + 3 * 6),
        "stockholm": 1470 * (1 + 3 * 3),
    }


def test_the_standard_grid_covers_all_24_sites():
    of_2019 = [name for name, site in bundled_sites().items() if site.has_2019]
    assert built_in_grid("standard").site_names() == of_2019
    assert len(of_2019) == 24


def test_steps_become_sizes():
    # A day takes 2,400 kWh and a square metre gives 6, so c = 1 is 400 m².
    family = {
        "collectors": ["fresnel"],
        "field": [1.5],
        "tank": [0.5],
        "biomass_boiler": [0.6],
        "gas_boiler": ["rest"],
        "absorption_chiller": [0.25],
        "compression_chiller": ["rest"],
    }
    grid = Grid.model_validate({"alpha": [1], "plants": [family, family]})
    relative = relative_plants(grid.plants, with_cold=True)
    designs = relative.drafts(drivers([50, 150], [0, 80], 0.25), parameters()).designs
    sizes = {unit.size_key: designs.sizes[unit.name] for unit in technologies()}
    assert {name: column.item() for name, column in sizes.items() if column.any()} == pytest.approx(
        {
            "fresnel_m2": 600,
            "tank_m3": 1.5 * 0.5 * 2400 / 22.7,
            "biomass_boiler_kw": 90,
            "gas_boiler_kw": 60,
            "absorption_chiller_kw": 20,
            "compression_chiller_kw": 60,
        }
    )


@pytest.mark.parametrize(
    ("family", "cause"),
    [
        ({"biomass_boiler": ["rest"]}, "not a size step"),
        ({"gas_boiler": [-1]}, "not a size step"),
        ({"field": [1]}, "go together"),
        ({"serves": "heat-and-cold"}, "no family serves beta = 0"),
        ({name: list(range(200)) for name in ("tank", "gas_boiler", "biomass_boiler")}, "limit"),
    ],
)
def test_a_wrong_grid_is_refused(family, cause):
    with pytest.raises(InputError, match=cause):
        Grid.model_validate({"alpha": [1], "plants": [family]})


@pytest.mark.parametrize("keys", [{"name": "Łódź"}, {"name": "a\n"}, {"site": {"../up": {}}}])
def test_a_name_that_cannot_be_a_folder_s_is_refused_in_plain_words(keys):
    with pytest.raises(InputError, match="Use up to 40 of the letters"):
        Grid.model_validate({"alpha": [1], "plants": [{"gas_boiler": [1]}], **keys})
