"""Rome's bundled year, written out in each format."""

import json

import numpy as np
import pandas as pd

from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import bundled_weather
from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather_files.reader import parse_weather

AT_ROME = {"latitude": 41.89, "longitude": 12.5}
ROME = bundled_weather("rome")
TIMES = pd.date_range("2019", periods=8760, freq="h")
LOCAL = np.column_stack(
    [ROME.temperature_c, ROME.ghi_w_per_m2, ROME.dni_w_per_m2, ROME.dhi_w_per_m2, ROME.wind_m_per_s]
)
UTC = np.roll(LOCAL, -1, axis=0)


def rows(values):
    return zip(TIMES, values.tolist(), strict=True)


def epw(values=LOCAL, place="Roma,LZ,ITA,TMYx,162390", comment="none"):
    head = [
        f"LOCATION,{place},41.89,12.5,1.0,49",
        *["HEADER,0"] * 5,
        f"COMMENTS 2,{comment}",
        "DATA PERIODS,1,1,Data,Sunday,1/1,12/31",
    ]
    # A typical year takes each month from another year.
    return "\n".join(
        head
        + [
            f"{2020 - t.month},{t.month},{t.day},{t.hour + 1},60,?9,{c},5,80,101000,0,0,300,"
            f"{g},{n},{d},0,0,0,0,90,{w}" + ",0" * 13
            for t, (c, g, n, d, w) in rows(values)
        ]
    )


def pvgis_epw():
    return epw(UTC, "unknown,-,unknown,ECMWF/ERA,unknown", "Irradiance Time Offset (h):-0.5")


def pvgis_csv():
    head = (
        "Latitude (decimal degrees): 41.89\nLongitude (decimal degrees): 12.5\nIrradiance Time "
        "Offset (h): 0.5\nmonth,year\n1,2019\n"
    )
    body = "".join(f"{t:%Y%m%d:%H%M},{','.join(map(str, v))}\n" for t, v in rows(UTC))
    return f"{head}time(UTC),T2m,G(h),Gb(n),Gd(h),WS10m\n{body}\nT2m: 2-m air temperature"


def pvgis_json():
    names = ("T2m", "G(h)", "Gb(n)", "Gd(h)", "WS10m")
    hours = [
        {"time(UTC)": f"{t:%Y%m%d:%H%M}", **dict(zip(names, v, strict=True))} for t, v in rows(UTC)
    ]
    location = {"latitude": 41.89, "longitude": 12.5, "irradiance_time_offset": 0.5}
    return json.dumps({"inputs": {"location": location}, "outputs": {"tmy_hourly": hours}})


def nsrdb():
    head = (
        "Source,Location ID,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,7,41.89,12.5,0,1\n"
    )
    body = "".join(f"{t:%Y,%m,%d,%H},30,{','.join(map(str, v))}\n" for t, v in rows(UTC))
    return f"{head}Year,Month,Day,Hour,Minute,Temperature,GHI,DNI,DHI,Wind Speed\n{body}"


def plain(values=LOCAL, names=("temp_air", "ghi", "dni", "dhi", "wind_speed"), **options):
    return pd.DataFrame(values[:, : len(names)], TIMES.rename("time"), list(names)).to_csv(
        **options
    )


def dwd_try():
    beam = (
        ROME.dni_w_per_m2 * np.maximum(np.cos(np.radians(sun_over(ROME).zenith_deg)), 0)
    ).round()
    body = [
        f"3731500 2677500 {t.month:2} {t.day:2} {t.hour + 1:2} {c:5} {w:4} {b:4.0f} {d:4.0f}"
        for (t, (c, _, _, d, w)), b in zip(rows(LOCAL), beam, strict=True)
    ]
    head = [
        "Rechtswert : 4000000 Meter",
        "Hochwert : 2800000 Meter",
        "",
        "RW HW MM DD HH t WG B D",
        "***",
    ]
    return "\n".join(head + body)


def pvgis_6():
    """Its months come from several years, and each variable has its own list of times."""
    times = [f"{2023 - t.month % 3}-{t:%m-%d %H:%M:%S}" for t in TIMES]
    names = {
        "mean_dry_bulb_temperature": 0,
        "mean_global_horizontal_irradiance": 1,
        "mean_direct_normal_irradiance": 2,
        "mean_wind_velocity": 4,
    }
    year = {name: {"time": times, "values": UTC[:, i].tolist()} for name, i in names.items()}
    year["mean_relative_humidity"] = {"time": times, "values": [70.0] * 8760}
    return json.dumps({"source_years": {"January": 2022}, "typical_meteorological_year": year})


def read(text, encoding="utf-8", **keys):
    return parse_weather(text.encode(encoding), "weather", Site(weather_file="weather", **keys))
