import numpy as np
import pytest

from heatfront import CarnotStudy, InputError
from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.studies.carnot.conditions import conditions_of
from heatfront.studies.site import Sources


@pytest.fixture
def saved(tmp_path):
    def saved(*pattern):
        path = tmp_path / f"prices_{pattern[0]}.csv"
        path.write_text("\n".join(["Price EUR/MWh", *map(str, np.resize(pattern, 8760))]))
        return path

    return saved


@pytest.mark.parametrize(
    ("keys", "expected", "words"),
    [
        ({"mean_eur_per_mwh": 80}, [70, 90], "a mean of 80 €/MWh"),
        ({"mean_eur_per_mwh": 0}, [-10, 10], "a mean of 0 €/MWh"),
        ({"spread_eur_per_mwh": 25}, [5, 55], "a standard deviation of 25 €/MWh"),
        ({"spread_eur_per_mwh": 0}, [30, 30], "a standard deviation of 0 €/MWh"),
        ({"scale": 2, "mean_eur_per_mwh": 80}, [60, 100], "a mean of 80 €/MWh"),
        (
            {"mean_eur_per_mwh": 80, "spread_eur_per_mwh": 25},
            [55, 105],
            "a mean of 80 €/MWh and a standard deviation of 25 €/MWh",
        ),
    ],
)
def test_a_file_is_rescaled(saved, keys, expected, words):
    # As written, its mean is 30 and its standard deviation 10.
    found = hourly_prices(Prices(file=saved(20, 40), **keys), None)
    assert found.eur_per_mwh == pytest.approx(expected * 4380)
    assert found.source == f"prices_20.csv, rescaled to {words}"


def test_the_bundled_year_keeps_its_shape():
    own = hourly_prices(Prices(zone="DK1"), None).eur_per_mwh
    keys = Prices(zone="DK1", mean_eur_per_mwh=70, spread_eur_per_mwh=50)
    moved = hourly_prices(keys, None).eur_per_mwh
    assert (moved.mean(), moved.std(), np.corrcoef(own, moved)[0, 1]) == pytest.approx((70, 50, 1))


def test_a_flat_series_takes_a_mean_but_no_spread(saved):
    flat = saved(33.3)
    moved = hourly_prices(Prices(file=flat, mean_eur_per_mwh=50), None)
    assert moved.eur_per_mwh == pytest.approx(50)
    with pytest.raises(InputError, match=r"prices\.spread_eur_per_mwh: every price .* is 33\.3 "):
        hourly_prices(Prices(file=flat, spread_eur_per_mwh=5), None, "prices")


def test_hours_without_downward_balancing_stay_without(saved):
    down = {"file": saved(0, 20, 0, 40), "mean_eur_per_mwh": 50}
    study = CarnotStudy(heat_pump_mw=2, orc_mw=0.8, prices={"file": saved(100), "down": down})
    assert conditions_of(study, Sources(None)).buying[:4].tolist() == [100, 40, 100, 60]
