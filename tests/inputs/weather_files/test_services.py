"""Rome's year in the layout of each weather service, and under names that only come close."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather_files.vocabulary import meaning_of, unit_in
from tests.inputs.weather_files import writing
from tests.inputs.weather_files.writing import AT_ROME, LOCAL, ROME, TIMES, UTC, read

AIR, GHI, DNI, DHI, WIND = UTC.T
TOP = np.roll(sun_over(ROME).top_w_per_m2, -1).round()
ENDS = TIMES + pd.Timedelta(hours=1)


def table(columns, sep=","):
    return pd.DataFrame(columns).to_csv(sep=sep, index=False, float_format="%.7g")


def knmi(mark="# ", station=260, legend=True):
    head = [
        "BRON: KONINKLIJK NEDERLANDS METEOROLOGISCH INSTITUUT (KNMI)",
        "T         : Temperatuur (in 0.1 graden Celsius) op 1.50 m hoogte",
        "T10N      : Minimumtemperatuur (in 0.1 graden Celsius) op 10 cm hoogte",
        "TD        : Dauwpuntstemperatuur (in 0.1 graden Celsius)",
        "Q         : Globale straling (in J/cm2) per uurvak",
    ]
    tenths = (AIR * 10).round()
    columns = {"# STN": station, "YYYYMMDD": TIMES.strftime("%Y%m%d"), "   HH": TIMES.hour + 1}
    columns |= {"   DD": 200, "   FH": WIND * 10, "   FF": 10, "    T": tenths, " T10N": ""}
    header, body = table(columns | {"   TD": tenths - 30, "    Q": GHI * 0.36}).split("\n", 1)
    return "\n".join([*(mark + line for line in head if legend), header, mark, body])


def knmi_json():
    hours = zip(TIMES, (AIR * 10).round(), GHI * 0.36, WIND * 10, strict=True)
    return json.dumps(
        [
            {"station_code": 260, "date": f"{time:%Y-%m-%d}T00:00:00.000Z", "hour": time.hour + 1}
            | {"FH": wind, "T": air, "T10N": None, "Q": light}
            for time, air, light, wind in hours
        ],
        indent=2,
    )


def dwd():
    columns = {"STATIONS_ID": 3, "MESS_DATUM": ENDS.strftime("%Y%m%d%H"), "QN_9": 3, "TT_TU": AIR}
    columns |= {"ATMO_LBERG": -999, "FD_LBERG": DHI * 0.36, "FG_LBERG": GHI * 0.36}
    return table(columns | {"   F": WIND, "   D": 240, "eor": "eor"}, ";")


def smhi():
    head = (
        "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\nRom;1;SMHI;2.0\n\n"
        "Parameternamn;Beskrivning;Enhet\nLufttemperatur;momentanvärde, 1 gång/tim;celsius\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);"
        "Longitud (decimalgrader)\n1983-01-01 00:00:00;2020-10-14 22:20:26;41.0;41.89;12.5\n\n"
    )
    columns = {"Datum": ENDS.strftime("%Y-%m-%d"), "Tid (UTC)": ENDS.strftime("%H:%M:%S")}
    columns |= {"Lufttemperatur": AIR, "Global Irradians (svenska stationer)": GHI}
    remarks = ["Tidsperiod (fr.o.m.) = 1983-01-01 00:00:00 (UTC)", *[""] * 8759]
    columns |= {"Vindhastighet": WIND, "Kvalitet": "G", "": "", "Tidsutsnitt:": remarks}
    return head + table(columns, ";")


def fmi():
    columns = {"Vuosi": ENDS.year, "Kk": ENDS.month, "Pv": ENDS.day, "Klo": ENDS.strftime("%H:%M")}
    columns |= {"Aikavyöhyke": "UTC", "Ilman lämpötila (degC)": AIR}
    columns |= {"Kastepistelämpötila (degC)": AIR - 3, "Puuskanopeus (m/s)": 2 * WIND}
    return table(columns | {"Tuulen nopeus (m/s)": WIND, "Kokonaissäteily (W/m2)": GHI})


def fmi_in_english():
    columns = {"Observation station": "Rooma", "Year": ENDS.year, "Month": ENDS.month}
    columns |= {"Day": ENDS.day, "Time [UTC]": ENDS.strftime("%H:%M")}
    columns |= {"Maximum temperature [°C]": AIR + 1, "Average temperature [°C]": AIR}
    columns |= {"Wind speed [m/s]": WIND, "Direct solar radiation mean [W/m2]": DNI}
    return table(columns | {"Global radiation mean [W/m2]": GHI})


def _open_meteo_hours():
    # Asked for in summer, its times are on summer time all year.
    return {
        ("time", "iso8601"): list((ENDS + pd.Timedelta(hours=2)).strftime("%Y-%m-%dT%H:%M")),
        ("apparent_temperature", "°C"): AIR - 2,
        ("temperature_2m", "°C"): AIR,
        ("wind_speed_100m", "km/h"): WIND * 6,
        ("wind_speed_10m", "km/h"): WIND * 3.6,
        ("terrestrial_radiation", "W/m²"): TOP,
        ("shortwave_radiation_instant", "W/m²"): GHI / 2,
        ("shortwave_radiation", "W/m²"): GHI,
        ("direct_radiation", "W/m²"): GHI - DHI,
    }


def open_meteo():
    head = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    columns = {n if n == "time" else f"{n} ({u})": v for (n, u), v in _open_meteo_hours().items()}
    return f"{head}41.89,12.5,49.0,7200,Europe/Rome,GMT+2\n\n{table(columns)}"


def open_meteo_in_unix_time():
    head = "latitude,longitude,utc_offset_seconds\n41.89,12.5,7200\n\n"
    columns = {"time": ENDS.as_unit("s").astype("int64"), "temperature_2m (°C)": AIR}
    return head + table(columns | {"shortwave_radiation (W/m²)": GHI, "wind_speed_10m (m/s)": WIND})


def open_meteo_json():
    hours = _open_meteo_hours()
    hourly = {name: list(values) for (name, _), values in hours.items()}
    reply = AT_ROME | {"utc_offset_seconds": 7200, "hourly_units": dict(list(hours))}
    return json.dumps(reply | {"hourly": hourly})


def nasa_power(clock="LST"):
    head = (
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data\n"
        f"Dates (month/day/year): 01/01/2019 through 12/31/2019 in {clock}\n"
        "Location: Latitude  41.89   Longitude 12.5\nThe value for missing source data: -999\n"
        "Parameter(s):\nALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Irradiance (MJ/hr)\n"
        "T2M                   MERRA-2 Temperature at 2 Meters (C)\n-END HEADER-\n"
    )
    air, ghi, _, _, wind = (LOCAL if clock == "LST" else UTC).T
    ghi = np.where(np.arange(8760) == 2, -999, ghi * 0.0036)
    columns = {"YEAR": 2019, "MO": TIMES.month, "DY": TIMES.day, "HR": TIMES.hour}
    columns |= {"CLRSKY_SFC_SW_DWN": TOP, "TOA_SW_DWN": TOP, "ALLSKY_SFC_SW_DWN": ghi}
    return head + table(columns | {"T2MDEW": air - 3, "T2M": air, "WS50M": 9, "WS10M": wind})


def nasa_power_json():
    series = {"T2M": ("C", AIR), "ALLSKY_SFC_SW_DWN": ("Wh/m^2", GHI), "WS10M": ("m/s", WIND)}
    times = TIMES.strftime("%Y%m%d%H")
    hours = {name: dict(zip(times, values, strict=True)) for name, (_, values) in series.items()}
    return json.dumps(
        {
            "geometry": {"coordinates": [12.5, 41.89, 49.0]},
            "properties": {"parameter": hours},
            "header": {"time_standard": "UTC"},
            "parameters": {name: {"units": unit} for name, (unit, _) in series.items()},
        }
    )


def era5(ssrd=GHI * 3600):
    columns = {"valid_time": ENDS, "u10": -0.6 * WIND, "v10": 0.8 * WIND, "d2m": AIR + 270}
    columns |= {"t2m": AIR + 273.15, "tisr": TOP * 3600, "ssrdc": TOP * 2700, "ssrd": ssrd}
    return table(columns | AT_ROME)


def era5_land():
    return era5((GHI * 3600).reshape(-1, 24).cumsum(axis=1).ravel())


def ninja():
    head = (
        "# Renewables.ninja Weather (Point API) - 41.890, 12.500 - Version: 1.0\n"
        "# Units: time in UTC, local_time in Europe/Rome, radiation_surface in W/m²\n"
        '# {"params": {"local_time": true, "lat": "41.89", "lon": "12.5"}}\n'
    )
    local = TIMES.tz_localize("UTC").tz_convert("Europe/Rome").strftime("%Y-%m-%d %H:%M")
    columns = {"time": TIMES, "local_time": local, "temperature": AIR, "radiation_toa": TOP}
    return head + table(columns | {"radiation_surface": GHI, "wind_speed": WIND})


def opsd():
    columns = {"utc_timestamp": TIMES.strftime("%Y-%m-%dT%H:%M:%SZ")}
    for country, share in (("AT", 0.8), ("IT", 1)):
        columns |= {
            f"{country}_windspeed_10m": WIND * share,
            f"{country}_temperature": AIR * share,
            f"{country}_radiation_direct_horizontal": (GHI - DHI) * share,
            f"{country}_radiation_diffuse_horizontal": DHI * share,
        }
    return table(columns)


@pytest.mark.parametrize(
    ("write", "service", "keys"),
    [
        (knmi, "KNMI", AT_ROME),
        (lambda: knmi(mark=""), "KNMI", AT_ROME),
        (lambda: knmi(legend=False), "KNMI", AT_ROME),
        (lambda: knmi(legend=False).replace("# STN,", "").replace("\n260,", "\n"), "KNMI", AT_ROME),
        (knmi_json, "KNMI", AT_ROME),
        (dwd, "DWD", AT_ROME),
        (smhi, "SMHI", {}),
        (fmi, "FMI", AT_ROME),
        (fmi_in_english, "FMI", AT_ROME),
        (open_meteo, "Open-Meteo", {}),
        (open_meteo_json, "Open-Meteo", {}),
        (open_meteo_in_unix_time, "Open-Meteo", {}),
        (nasa_power_json, "NASA POWER", {}),
        (nasa_power, "NASA POWER", {}),
        (lambda: nasa_power("UTC"), "NASA POWER", {}),
        (era5, "ERA5", {}),
        (era5_land, "ERA5", {}),
        (ninja, "renewables.ninja", {}),
        (opsd, "Open Power System Data", AT_ROME | {"column": "IT_temperature"}),
    ],
)
def test_each_service_s_table_gives_the_same_year(write, service, keys):
    found = read(write(), **keys)
    weather = found.weather
    assert (found.format, found.year, weather.no_sun) == (service, 2019, "")
    assert (weather.latitude, weather.utc_offset_hours, weather.sun_hours) == (41.89, 1, 0.5)
    for name in ("temperature_c", "ghi_w_per_m2", "wind_m_per_s"):
        assert np.abs(getattr(weather, name) - getattr(ROME, name)).max() < 0.01, name
    assert weather.dni_w_per_m2.sum() == approx(ROME.dni_w_per_m2.sum(), rel=0.12)
    # The layout gave the right clock, and the sun did not have to.
    assert not any("corrected" in note for note in found.notes)


def test_a_faulty_first_row_is_not_taken_for_a_known_header():
    found = read(knmi().replace("260,20190101,", "260,,", 1), **AT_ROME)
    assert np.allclose(found.weather.temperature_c[2:], ROME.temperature_c[2:])
    assert "Row 8 was left out" in found.notes[0]


def test_a_service_s_exports_may_be_joined():
    lines = dwd().splitlines()
    found = read("\n".join([*lines[:4000], lines[0], *lines[4000:]]), **AT_ROME)
    assert np.allclose(found.weather.wind_m_per_s, ROME.wind_m_per_s)


def test_knmi_s_header_places_a_lone_station():
    text = f"# STN  LON(east)  LAT(north)  ALT(m)  NAME\n# 260:  5.180  52.100  1.90  X\n{knmi()}"
    weather = read(text).weather
    assert (weather.latitude, weather.longitude) == (52.1, 5.18)


def test_a_legend_names_the_columns_and_their_units_in_any_table():
    legend = "# A: air temperature, in 0.1 degrees Celsius\n# B: global radiation, in J/cm2\n"
    found = read(legend + writing.plain(LOCAL * [10, 0.36, 1, 1, 1], ("A", "B")), **AT_ROME)
    assert np.allclose(found.weather.temperature_c, ROME.temperature_c)
    assert np.allclose(found.weather.ghi_w_per_m2, ROME.ghi_w_per_m2)
    assert any('"B" in J/cm² as ghi' in note for note in found.notes)


def test_the_light_on_a_ninja_s_panel_is_not_taken_for_the_horizontal():
    names = ("temperature", "electricity", "irradiance_direct", "irradiance_diffuse")
    assert "tilted" in read(writing.plain(UTC, names), **AT_ROME).weather.no_sun


@pytest.mark.parametrize(
    ("variable", "names"),
    [
        (
            "temperature",
            "OutdoorTemp; station1_t2m; Außentemperatur; 2m_temperature; Utetemperatur",
        ),
        ("temperature", "Ta degF; T in 0.1 C; Lämpötilan keskiarvo [°C]"),
        ("ghi", "radiation_surface; irradiance_surface; site_ghi_w_m2; Globalstrahlung [W/m²]"),
        ("ghi", "surface_solar_radiation_downwards; GlobalRadiation; Radiación global; GS_10"),
        ("dni", "direct_normal_irradiance; ALLSKY_SFC_SW_DNI; Suora säteily (W/m2)"),
        ("dhi", "Diffuse solar radiation; DE_radiation_diffuse_horizontal; Hajasäteily; DS_10"),
        ("beam", "fdir; DE_radiation_direct_horizontal"),
        ("wind", "WindSpeed10m; FF_10; Mean wind speed"),
        (None, "Clearsky GHI; ghi_cs; radiation_toa; swtdn; ssrdc; Extraterrestrial radiation"),
        (None, "surface_solar_radiation_downward_clear_sky; Net radiation; Reflected radiation"),
        (None, "Long wave solar radiation; global_tilted_irradiance; GHI uncert (%); poa_global"),
        (None, "supply_temperature; soil_temperature_0_to_7cm; Dew-point temperature; T2M_MAX"),
        (None, "wind_direction_10m; Maximum gust speed; wind_speed_100m; temperature_80m"),
    ],
)
def test_what_a_name_means(variable, names):
    for name in names.split("; "):
        assert getattr(meaning_of(name), "variable", None) == variable, name


@pytest.mark.parametrize(
    ("variable", "text", "unit"),
    [
        ("ghi", "ssrd (J m**-2)", "J/m²"),
        ("ghi", "ghi_kwh_per_m2", "kWh/m²"),
        ("ghi", "Irradiance (Wh/m^2)", "Wh/m²"),
        ("ghi", "kJ/m²/h", "kJ/m²/h"),
        ("ghi", "W m-2", "W/m²"),
        ("temperature", "T [1/10 °C]", "0.1 °C"),
        ("temperature", "tenths of a degree Celsius", "0.1 °C"),
        ("temperature", "at 0.1 m, in ℉", "°F"),
        ("wind", "(in 0.1 m/s)", "0.1 m/s"),
        ("wind", "kph", "km/h"),
    ],
)
def test_what_unit_a_text_names(variable, text, unit):
    assert unit_in(text, variable).name == unit
