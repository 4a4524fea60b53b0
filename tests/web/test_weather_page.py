"""Choosing a site and its weather on the page."""

import pandas as pd
from playwright.sync_api import expect

from heatfront.inputs.sites import bundled_sites, bundled_weather
from tests.web.browsing import release_searches


def test_each_german_dot_can_be_pointed_at_and_2019_is_dropped_where_it_lacks(form):
    for site in (site for site in bundled_sites().values() if site.country == "DE"):
        form.locator(".map circle", has_text=site.name).hover()
        expect(form.locator(".map text")).to_have_text(site.name)

    release_searches(form)
    year = form.get_by_label("Weather year")
    year.select_option("2019")
    form.locator(".map circle", has_text="Kassel").click()
    expect(form.get_by_role("heading", level=1)).to_have_text("Kassel")
    expect(year.locator("option")).to_have_text(["Typical year"])
    form.get_by_label("City", exact=True).select_option("budapest")
    year.select_option("typical")
    expect(form.get_by_text("Budapest has no long-term figures").first).to_be_attached()


def test_a_file_of_temperatures_takes_a_city_s_sunshine(form, tmp_path):
    times = pd.date_range("2021", periods=8760, freq="h", name="time")
    file = tmp_path / "air.csv"
    pd.DataFrame({"temperature": bundled_weather("oslo").temperature_c}, times).to_csv(file)
    form.get_by_label("Weather year").select_option("typical")
    form.get_by_role("button", name="Weather file", exact=True).click()
    release_searches(form)
    form.get_by_label("A weather file").set_input_files(file)
    heading = form.get_by_role("heading", level=1)
    expect(heading).to_have_text("air.csv")
    form.get_by_label("Sunshine from").select_option("hamburg")
    expect(heading).to_have_text("Hamburg with the temperatures of air.csv")
    form.get_by_role("button", name="City", exact=True).click()
    expect(heading).to_have_text("Hamburg")


def test_any_column_and_unit_can_be_chosen(form, tmp_path):
    form.expected_refusals = [422]
    rome = bundled_weather("rome")
    times = pd.date_range("2021", periods=8760, freq="h", name="time")
    file = tmp_path / "logger.csv"
    columns = {"a": rome.temperature_c * 10, "b": rome.ghi_w_per_m2 * 0.36}
    station = pd.DataFrame(columns | {"lat": 41.89, "lon": 12.5, "station": "Urbe"}, times)
    pd.concat([station, station.assign(a=station.a - 5, station="Ostia")]).to_csv(file)
    form.get_by_role("button", name="Weather file", exact=True).click()
    form.get_by_label("A weather file").set_input_files(file)
    chosen = {"Temperature": "a", "Rows with station": "Urbe", "Temperature in": "0.1 °C"}
    for label, value in (chosen | {"Global light": "b"}).items():
        form.get_by_label(label, exact=True).select_option(value)
    release_searches(form)
    form.get_by_label("Global light in", exact=True).select_option("J/cm²")
    figures = f"{rome.temperature_c.mean():.2f} °C, GHI {rome.ghi_w_per_m2.sum() / 1000:,.0f} kWh"
    expect(form.locator(".preview").first).to_contain_text(figures)
    expect(form.get_by_role("heading", level=1)).to_have_text("logger.csv")
