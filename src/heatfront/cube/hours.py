"""The hours that a cube carries for a site: the drivers, and the weather behind them."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Series
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.columns import drivers_from, stored_drivers
from heatfront.cube.jobs import SiteJob
from heatfront.cube.manifest import StoredFile, StoredPlace
from heatfront.cube.reader import read_columns
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.place import Place
from heatfront.inputs.weather import Weather
from heatfront.physics.drivers import Drivers, cold_shape, heat_shape, make_drivers

_WEATHER = ("temperature_c", "ghi_w_per_m2", "dni_w_per_m2", "dhi_w_per_m2")


def reference_drivers(job: SiteJob) -> Drivers:
    weather, kwh = job.place.weather, REFERENCE_MWH * 1000
    heat_kw = heat_shape(weather, job.parameters) * kwh
    cold_kw = cold_shape(weather, job.parameters) * kwh if any(job.recipe.beta) else np.zeros(HOURS)
    return make_drivers(weather, job.parameters, heat_kw, cold_kw)


def hours_of(job: SiteJob) -> Series:
    weather = {name: getattr(job.place.weather, name) for name in _WEATHER}
    return stored_drivers(reference_drivers(job)) | weather


def stored_place(place: Place) -> StoredPlace:
    weather = place.weather
    return StoredPlace(
        label=place.label,
        source=place.source,
        year=place.year,
        country=place.country,
        latitude=weather.latitude,
        longitude=weather.longitude,
        utc_offset_hours=weather.utc_offset_hours,
        sun_hours=weather.sun_hours,
        warnings=place.warnings,
    )


@lru_cache(maxsize=32)
def read_drivers(folder: Path, file: StoredFile, place: StoredPlace) -> Drivers:
    return drivers_from(read_columns(folder, [file]), place.latitude)


@lru_cache(maxsize=32)
def read_place(folder: Path, file: StoredFile, place: StoredPlace) -> Place:
    series = read_columns(folder, [file])
    temperature, ghi, dni, dhi = (series[name] for name in _WEATHER)
    weather = Weather(
        place.latitude,
        place.longitude,
        place.utc_offset_hours,
        temperature,
        ghi,
        dni,
        dhi,
        None,
        place.sun_hours,
    )
    return Place(
        place.label, weather, place.source, place.year, place.country, None, place.warnings
    )
