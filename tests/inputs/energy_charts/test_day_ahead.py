from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import numpy as np
import pytest
from fastapi.testclient import TestClient

from heatfront import CarnotStudy, InputError, carnot, evaluate
from heatfront.base.errors import ServiceError
from heatfront.base.schema import validate
from heatfront.inputs.energy_charts import client
from heatfront.inputs.energy_charts.areas import ALL_ZONES
from heatfront.inputs.prices import ZONES, Prices, hourly_prices
from heatfront.planning.question import Question
from heatfront.web.app import create_app
from heatfront.web.settings import Settings
from tests.cases import scenario
from tests.services import DROP, hour_of_year, price_reply, steps, unix

SECONDS = steps(2023)
# Each price is the number of its hour in the Central European year.
COUNTING = hour_of_year(SECONDS, 2023).astype(float)
YEAR = price_reply(SECONDS, COUNTING)
PLANTS = [{"gas_boiler_kw": 9}]
DK1 = {"zone": "DK1", "year": 2023}


def get(utc_offset_hours=None, **keys):
    return hourly_prices(validate(Prices, DK1 | keys), utc_offset_hours, "prices")


def refusal(error=InputError, **keys):
    with pytest.raises(error) as raised:
        get(**keys)
    return str(raised.value)


def test_a_year_is_fetched_once_and_credited(energy_charts):
    energy_charts.replies = [YEAR]
    first, second = get(), get(scale=2)
    assert energy_charts.asked == ["/price?bzn=DK1&start=2022-12-31&end=2024-01-01"]
    assert first.eur_per_mwh.tolist() == list(range(8760))
    assert second.eur_per_mwh[10] == 20
    assert first.source.startswith("Denmark 1, day-ahead 2023 (Energy-Charts.info, Fraunhofer ISE")
    assert "SMARD.de" in first.source
    assert (first.year, first.warnings) == (2023, ())


def test_threads_that_want_one_year_ask_once(energy_charts):
    energy_charts.replies = [YEAR] * 4
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(get, [1] * 4))
    assert len(energy_charts.asked) == 1


def test_the_clock_is_the_sites_or_else_the_zones(energy_charts):
    energy_charts.replies = [YEAR] * 3
    # Midnight in Athens is 23:00 in Copenhagen, and midnight in London is 01:00.
    assert get(2).eur_per_mwh[[0, -1]].tolist() == [-1, 8758]
    assert get(0).eur_per_mwh[[0, -1]].tolist() == [1, 8760]
    assert [get(zone=zone).eur_per_mwh[0] for zone in ("FI", "PT")] == [-1, 1]


@pytest.mark.parametrize(
    ("zone", "year", "code"),
    [
        ("DE", 2023, "DE-LU"),
        ("de_lu", 2023, "DE-LU"),
        ("Germany", 2017, "DE-AT-LU"),
        ("IT-NORTH", 2023, "IT-North"),
        ("IE(SEM)", 2023, "IE%28SEM%29"),
        ("no1", 2018, "NO1"),
    ],
)
def test_zones_are_asked_for_as_the_service_spells_them(energy_charts, zone, year, code):
    energy_charts.replies = [price_reply(steps(year), 50)]
    get(zone=zone, year=year)
    assert energy_charts.asked[0].startswith(f"/price?bzn={code}&")


def test_bundled_prices_need_no_service(energy_charts):
    assert {zone: ALL_ZONES[zone].name for zone in ZONES} == ZONES
    for zone in ZONES:
        bare, dated = get(2, zone=zone, year=None), get(2, zone=zone, year=2018)
        assert (bare.eur_per_mwh == dated.eur_per_mwh).all()
        assert not Prices(zone=zone, year=2018).is_fetched
    assert energy_charts.asked == []
    assert refusal(zone="ES", year=None).startswith("year: missing, and no prices are bundled")


def test_quarter_hours_from_october_2025_become_hourly_means(energy_charts):
    hours, quarters, change = steps(2025), steps(2025, 15), unix("2025-09-30T23:00")
    hours, quarters = hours[hours < change], quarters[quarters >= change]
    prices = np.r_[np.full(len(hours), 70.0), np.resize([10, 20, 30, 100], len(quarters))]
    prices[len(hours) + 7] = np.nan
    energy_charts.replies = [price_reply(np.r_[hours, quarters], prices)]
    found, first = get(year=2025), hour_of_year(change, 2025)
    assert found.eur_per_mwh[first - 1 : first + 3].tolist() == [70, 40, 20, 40]
    (warning,) = found.warnings
    assert "lack some of their steps" in warning


def test_the_leap_day_is_dropped(energy_charts):
    energy_charts.replies = [price_reply(steps(2024), hour_of_year(steps(2024), 2024))]
    found = get(year=2024)
    assert found.eur_per_mwh[[1415, 1416, -1]].tolist() == [1415, 1440, 8783]
    assert "29 February was dropped" in found.warnings[0]


def test_small_gaps_are_filled_with_a_warning(energy_charts):
    nulls = np.where(np.isin(COUNTING, [100, 101]), np.nan, COUNTING)
    listed = (COUNTING < 2400) | (COUNTING >= 2424)
    energy_charts.replies = [price_reply(SECONDS[listed], nulls[listed])]
    found = get()
    assert found.eur_per_mwh == pytest.approx(np.arange(8760))
    assert "2 by interpolation and 24 from the same hour" in found.warnings[0]


def test_an_incomplete_year_is_refused_and_not_cached(energy_charts):
    short = COUNTING < 8760 - 169
    energy_charts.replies = [price_reply(SECONDS[short], 50), YEAR]
    message = refusal()
    assert message.startswith("prices.year: ")
    assert "only 8,591 of the 8,760 hours" in message
    assert get().warnings == ()


@pytest.mark.parametrize("ahead", [0, 5])
def test_a_year_that_is_not_over_is_refused_without_asking(energy_charts, ahead):
    now = datetime.now(UTC).year
    assert f"Choose {now - 1} or earlier" in refusal(year=now + ahead)
    assert energy_charts.asked == []


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((404, "no content available"), "prices.year: Energy-Charts has no prices for Denmark 1"),
        (price_reply(SECONDS, 1, unix_seconds=None, price=None), "prices.year: Energy-Charts has"),
        ((400, '{"detail": "Bad\\u001b zone"}'), "in 2023 (Bad zone). Choose another zone"),
        ((422, '{"detail": [{"msg": "Not a date"}]}'), "(Not a date)"),
        ((422, "<html>"), "(no reason given)"),
    ],
)
def test_a_refusal_is_passed_on(energy_charts, reply, words):
    energy_charts.replies = [reply]
    assert words in refusal()


def test_a_private_licence_is_passed_on_as_plain_short_text(energy_charts):
    terms = "For private\x1b[2J and\ninternal use only." + " More." * 1000
    energy_charts.replies = [price_reply(SECONDS, 50, license_info=terms)]
    for found in (get(), get()):
        (warning,) = found.warnings
        assert "and internal use only." in warning
        assert warning.isprintable()
        assert len(warning) < 700
        assert found.source.endswith("for private use only)")


def test_another_currency_needs_a_scale(energy_charts):
    energy_charts.replies = [price_reply(SECONDS, 4000, unit="UAH / MWh")]
    assert refusal(zone="UA-IPS").startswith("prices.scale: missing")
    assert get(zone="UA-IPS", scale=0.025).eur_per_mwh == pytest.approx(100)


def test_faults_that_pass_are_tried_again(energy_charts):
    energy_charts.replies = [DROP, (500, ""), (429, "", {"Retry-After": "45"}), YEAR]
    get()
    assert energy_charts.waits == [2, 10, 45]


def test_a_wait_may_be_asked_for_as_a_date(energy_charts):
    # The stand-in's clock stands at the start of 1970.
    energy_charts.replies = [(429, "", {"Retry-After": "Thu, 01 Jan 1970 00:00:20 GMT"}), YEAR]
    get()
    assert energy_charts.waits == [20]


@pytest.mark.parametrize(
    ("reply", "tries", "words"),
    [
        ((503, ""), 4, "it answered 503"),
        (DROP, 4, "dropped the connection"),
        ((429, "", {"Retry-After": "3600"}), 1, "a wait of 3,600 seconds"),
        ((403, ""), 1, "it answered 403"),
        ((200, "<html>Log in</html>"), 1, "could not be read"),
        ((200, '{"message": "Hello"}'), 1, "could not be read"),
        ((200, '{"unix_seconds": [0], "price": [Infinity]}'), 1, "could not be read"),
        ((200, '{"unix_seconds": [0], "price": [1, 2]}'), 1, "one value for each time"),
    ],
)
def test_a_failing_service_is_given_up(energy_charts, tmp_path, reply, tries, words):
    energy_charts.replies = [reply] * 9
    assert words in refusal(ServiceError)
    assert len(energy_charts.asked) == tries
    assert list(tmp_path.rglob("*.json")) == []


def test_a_reply_is_bounded(energy_charts, monkeypatch):
    monkeypatch.setattr(client, "_MOST_BYTES", 1000)
    energy_charts.replies = [YEAR]
    assert "far too long" in refusal(ServiceError)


def test_a_damaged_cache_is_fetched_again_and_old_files_make_room(
    energy_charts, tmp_path, monkeypatch
):
    monkeypatch.setattr(client, "_MOST_CACHED", 1)
    energy_charts.replies = [YEAR] * 3
    get()
    (cached,) = (tmp_path / "energy-charts").iterdir()
    cached.write_text("{")
    assert get().eur_per_mwh[5] == 5
    get(zone="DK2")
    assert (energy_charts.replies, len(list(cached.parent.iterdir()))) == ([], 1)


def test_with_no_network_the_bundled_year_is_advised():
    assert "cannot be reached" in refusal(ServiceError)
    assert "remove year, and give the level" in refusal(ServiceError)
    assert "set zone to one of CH, CZ" in refusal(ServiceError, zone="ES")


def test_a_scenario_is_queued_without_a_call_and_then_uses_the_prices(energy_charts):
    energy_charts.replies = [price_reply(SECONDS, [40, 60], license_info="Private use only.")]
    question = Question(scenario(carriers={"electricity": {"hourly_prices": DK1}}))
    assert (question.work(), energy_charts.asked) == ("search", [])
    assert question.case.parameters.entries["carriers.electricity.price_eur_per_mwh"].value == 50
    found = evaluate(scenario(carriers={"electricity": {"hourly_prices": DK1}}, plants=PLANTS))
    assert any("Private use only." in warning for warning in found.warnings)


def test_the_carnot_study_uses_the_prices(energy_charts):
    energy_charts.replies = [price_reply(SECONDS, np.repeat([10, 50, 50, 50, 50, 200], 4))]
    result = carnot(CarnotStudy(heat_pump_mw=2, orc_mw=0.8, prices=DK1))
    assert result.mean_buying_eur_per_mwh == pytest.approx(10)
    assert result.data[0].startswith("Prices: Denmark 1, day-ahead 2023")


GRID = {"heat_pump_mw": 2, "orc_mw": 0.8}
PLANT = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10}, "plants": PLANTS}


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("studies/carnot", GRID | {"prices": {"zone": "FR", "up": DK1}}, "prices.up.zone"),
        ("indicators", {"future": {"carnot": GRID | {"prices": DK1}}}, "future, prices.zone"),
        (
            "evaluate",
            PLANT | {"carriers": {"electricity": {"hourly_prices": DK1}}},
            "carriers.electricity.hourly_prices.zone",
        ),
        ("evaluate", PLANT | {"site": {"latitude": 42, "longitude": 12}}, "site.latitude"),
    ],
)
def test_the_server_names_the_key_that_needed_the_service(tmp_path, route, body, field):
    reply = TestClient(create_app(Settings(uploads=tmp_path))).post(f"/v1/{route}", json=body)
    assert (reply.status_code, reply.json()["detail"][0]["field"]) == (503, field)
