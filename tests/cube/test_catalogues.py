"""Each catalogue's plants run in their own way, so their cubes are kept apart."""

import pytest

import heatfront
from heatfront import InputError
from heatfront.cube.builder import build
from heatfront.cube.manifest import read_manifest
from heatfront.inputs.sites import bundled_sites
from heatfront.search.grid import built_in_grid, load_grid
from tests.cases import scenario
from tests.cube.small import GRID, grid

TODAY = "europe-2025"


def asked(catalogue, **search):
    return scenario(cold=0, economics={"catalogue": catalogue}, search=search)


@pytest.fixture(scope="module")
def cubes(tmp_path_factory):
    folders = {name: tmp_path_factory.mktemp("cube") for name in ("wedistrict", TODAY)}
    for name, folder in folders.items():
        build(grid(catalogue=name), folder)
    return folders


def test_a_grid_without_sites_has_those_that_have_its_weather():
    released = [name for name, site in bundled_sites().items() if site.has_2019]
    assert len(released) == 24
    assert grid(sites=None).site_names() == released
    assert grid(sites=None, catalogue=TODAY, weather=2019).site_names() == released
    assert grid(sites=None, weather="typical").site_names() == list(bundled_sites())
    assert built_in_grid("standard", TODAY).site_names() == list(bundled_sites())


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"catalogue": "dea", "weather": "2019"}, "small"),
        ({"weather": "typical"}, "small+typical"),
        ({"catalogue": TODAY, "weather": "typical"}, "small+europe-2025"),
        ({"catalogue": TODAY, "weather": "2019"}, "small+europe-2025+2019"),
    ],
)
def test_a_cube_is_named_after_what_is_unusual_in_it(keys, name):
    assert grid(**keys).cube_name == name


def test_the_two_older_catalogues_can_share_a_cube():
    assert grid(catalogue="dea").job("rome").recipe == grid().job("rome").recipe


@pytest.mark.parametrize(("own", "other"), [("wedistrict", TODAY), (TODAY, "wedistrict")])
def test_a_cube_answers_for_its_own_catalogue_and_says_why_not_for_the_other(cubes, own, other):
    assert heatfront.optimise(asked(own, method="cube"), cube=cubes[own]).method == "cube"
    result = heatfront.optimise(asked(other), cube=cubes[own])
    assert result.method == "live"
    assert f'it is for the catalogue "{own}" and not for "{other}"' in result.method_note
    with pytest.raises(InputError, match="it is for the catalogue"):
        heatfront.optimise(asked(other, method="cube"), cube=cubes[own])


def test_the_same_weather_does_not_make_the_other_catalogue_s_cube_fit(cubes):
    on_2019 = scenario(cold=0, economics={"catalogue": TODAY}, site={"weather": "2019"})
    assert heatfront.optimise(on_2019, cube=cubes["wedistrict"]).method == "live"


def test_a_build_does_not_replace_the_other_catalogue_s_cube(cli, cubes):
    refused = cli("build", GRID, "--catalogue", TODAY, "--out", cubes["wedistrict"])
    assert refused.status == 2
    assert "Choose another folder" in " ".join(refused.err.split())
    assert read_manifest(cubes["wedistrict"]).grid == "small"


def test_the_default_cube_is_in_a_folder_of_its_own_whether_built_ahead_or_on_demand(cli, home):
    result = heatfront.optimise(asked(TODAY, grid="classic"), progress=False)
    live = heatfront.optimise(asked(TODAY, grid="classic", method="live"))
    assert result.method == "cube"
    assert result.front[0].lcoe_eur_per_mwh == pytest.approx(live.front[0].lcoe_eur_per_mwh)
    built = cli("build", "classic", "--catalogue", TODAY, "--site", "rome", "--json").json
    assert built["cube"] == str(home / "cubes" / "classic+europe-2025")
    assert built["simulated_rows"] == 0
    assert heatfront.optimise(asked(TODAY, grid="classic"), cube=built["cube"]).method == "cube"


def test_an_unknown_catalogue_is_refused():
    with pytest.raises(InputError, match="europe-2025"):
        load_grid("standard", "europe2025")


def test_a_grid_s_own_site_may_keep_a_name_that_was_bundled_later():
    own = {"weather_file": "harbour.epw"}
    assert grid(sites=None, site={"hamburg": own}).place_keys("hamburg").location is None
    with pytest.raises(InputError, match="a bundled site has this name"):
        grid(sites=None, site={"potsdam": own})
