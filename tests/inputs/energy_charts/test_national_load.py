import numpy as np
import pytest

from heatfront import CarnotStudy, InputError
from heatfront.base.errors import ServiceError
from heatfront.studies.carnot.conditions import conditions_of
from heatfront.studies.site import Sources
from tests.services import power_reply, steps

SECONDS = steps(2023, 15)
# The hours alternate between means of 1,000 and 3,000 MW.
LOAD = np.resize([900.0, 1100, 950, 1050, 3000, 3000, 2000, 4000], len(SECONDS))
YEAR = power_reply(SECONDS, {"Residual load": 5, "Load": LOAD})
SPAIN = {"country": "Spain", "year": 2023}


def load_of(**keys):
    study = CarnotStudy(
        mode="stand-alone", site={"location": "madrid"}, load=keys, pv={"peak_kw": 1000}
    )
    sources = Sources(study.site)
    return conditions_of(study, sources).load, sources


def test_a_countrys_load_is_taken_as_it_is_or_rescaled(energy_charts):
    energy_charts.replies = [YEAR]
    (whole, sources), (scaled, _) = load_of(**SPAIN), load_of(**SPAIN, annual_mwh=8760)
    assert energy_charts.asked == ["/public_power?country=es&start=2022-12-31&end=2024-01-01"]
    assert whole.tolist() == [1000, 3000] * 4380
    assert scaled == pytest.approx([0.5, 1.5] * 4380)
    assert "Load: Spain, 2023 (Energy-Charts.info, Fraunhofer ISE; CC BY 4.0)" in sources.data
    assert "BDEW" not in str(sources.data)
    assert "do not line up" in sources.warnings[-1]


def test_zeros_and_spikes_are_gaps(energy_charts):
    faulty = LOAD.copy()
    # The reply starts 24 hours early, so these are hours 76 and 176 of the year.
    faulty[400:404], faulty[800:804] = 0, 90_000
    energy_charts.replies = [power_reply(SECONDS, {"Load": faulty})]
    load, sources = load_of(**SPAIN)
    assert load[[76, 176]].tolist() == [3000, 3000]
    assert "8 January 08:00 (90,000 MW)" in sources.warnings[0]
    assert load_of(**SPAIN, spikes="keep")[0][176] == 90_000


def test_a_reply_without_the_load_is_refused(energy_charts):
    energy_charts.replies = [power_reply(SECONDS, {"Residual load": 5})]
    with pytest.raises(InputError, match=r"load\.year: Energy-Charts has no load for United K"):
        load_of(country="GB", year=2023)
    assert "country=uk&" in energy_charts.asked[0]


def test_with_no_network_the_standard_profile_is_advised():
    with pytest.raises(ServiceError, match=r"load\.country: .* the standard profile"):
        load_of(**SPAIN)


@pytest.mark.parametrize(
    ("keys", "start"),
    [
        ({"country": "ES"}, "load.year: missing"),
        ({"year": 2023, "annual_mwh": 5}, "load.year: it goes with a country or a file"),
        (SPAIN | {"country": "US"}, "load.country: Energy-Charts has no load"),
        (SPAIN | {"file": "load.csv"}, "load.file: it does not go with"),
        (SPAIN | {"column": "Load"}, "load.column: it does not go with"),
        (SPAIN | {"annual_mwh": 0}, "load.annual_mwh: missing"),
        (SPAIN | {"annual_mwh": 1e-9}, "load.annual_mwh: less than"),
        ({"annual_mwh": 5, "column": "Load"}, "load.column: it says how to read a file"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, start):
    with pytest.raises(InputError) as raised:
        load_of(**keys)
    assert str(raised.value).startswith(start)
