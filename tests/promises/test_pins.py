import pytest

from tests.promises.pins import moved, pinned, present


@pytest.fixture(scope="module")
def now():
    return present()


def test_no_flow_moves_unless_the_model_version_does(now):
    assert now["model_version"] == pinned()["model_version"], "Run `make promises`."
    assert moved(pinned()["flows"], now["flows"]) == {}, "Raise MODEL_VERSION if they should move."


def test_no_figure_moves_by_accident(now):
    assert moved(pinned()["figures"], now["figures"]) == {}, "For a correction, `make promises`."


def test_a_millionth_more_gas_is_noticed(now):
    flows = now["flows"]["rome, boilers"]
    nudged = flows | {"gas_boiler_mwh": flows["gas_boiler_mwh"] * 1.000001}
    assert list(moved({"plant": flows}, {"plant": nudged})) == ["plant: gas_boiler_mwh"]
