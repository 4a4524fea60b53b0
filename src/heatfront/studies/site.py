"""What a study takes from its site, and the record of where its series came from."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Self

from pydantic import model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Model, Number
from heatfront.catalogue.countries import EU
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.terms import DEFAULT_CATALOGUE
from heatfront.inputs.place import Place, find_place
from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.inputs.weather import Weather
from heatfront.model.loads import Load, load_hours
from heatfront.physics.drivers import collector_yield, heat_shape
from heatfront.studies.settings import setting

# No place where a turbine would be built is this calm, so such a record is at fault.
_CALM_M_PER_S = 2.0


class Panels(Model):
    slope_deg: Number = setting(30.0, "Slope", "°", le=90)
    azimuth_deg: Number = setting(0.0, "Azimuth, 0 south and 90 west", "°", ge=-180, le=180)


class Turbine(Model):
    hub_m: Number = setting(100.0, "Hub height", "m", ge=10, le=300)
    shear: Number = setting(0.2, "Wind shear exponent", "", le=0.6)
    cut_in_m_per_s: Number = setting(3.0, "Cut-in speed", "m/s", le=50)
    rated_m_per_s: Number = setting(12.0, "Rated speed", "m/s", ge=1, le=50)
    cut_out_m_per_s: Number = setting(25.0, "Cut-out speed", "m/s", le=100)

    @model_validator(mode="after")
    def _speeds_rise(self) -> Self:
        if not self.cut_in_m_per_s < self.rated_m_per_s < self.cut_out_m_per_s:
            raise InputError(
                "rated_m_per_s",
                "it must lie between the cut-in and cut-out speeds. Change one of them.",
            )
        return self


class Sources:
    """Gives a study its series, and notes each one's origin and warnings."""

    def __init__(self, site: Site | None) -> None:
        self._site = site
        self._price_years: set[int] = set()
        self.data: list[str] = []
        self.warnings: list[str] = []

    @cached_property
    def place(self) -> Place | None:
        if self._site is None:
            return None
        place = find_place(self._site)
        self.note(f"Weather: {place.label}, {place.source}", place.warnings)
        return place

    @property
    def utc_offset_hours(self) -> float | None:
        return self.place.weather.utc_offset_hours if self.place else None

    def note(self, source: str, warnings: tuple[str, ...] | list[str] = ()) -> None:
        self.data += [source] * (source not in self.data)
        self.warnings += [warning for warning in warnings if warning not in self.warnings]

    def weather(self, purpose: str, *, sunny: bool = False) -> Weather:
        if self.place is None:
            raise InputError(
                "site",
                f'missing, and {purpose} needs its weather. Add [site], with location = "rome" or '
                "the like.",
            )
        if sunny:
            self.place.need_sun(purpose)
        return self.place.weather

    def load_kw(self, load: Load, label: str, shape: Callable[[], Floats]) -> Floats:
        hours = load_hours(load, self.place, shape)
        if hours.source:
            self.note(f"{label}: {hours.source}", hours.warnings)
        return hours.kw

    def shape(self, keys: SeriesKeys, label: str) -> Floats:
        """Each hour's share of a file's year."""
        from heatfront.inputs.series.reader import read_series

        series = read_series(keys, "shape")
        series = series.on_clock(self.place.weather.utc_offset_hours) if self.place else series
        self.note(f"{label}: {series.name}", series.warnings)
        if not series.values.any():
            raise InputError(
                series.name, "every value is zero, so it has no shape. Check the column."
            )
        shares: Floats = series.values / series.values.sum()
        return shares

    def prices(self, prices: Prices, label: str, key: str, *, keep_zeros: bool = False) -> Floats:
        found = hourly_prices(prices, self.utc_offset_hours, key, keep_zeros=keep_zeros)
        unlike = found.beside_weather(self.place.year) if self.place else []
        self.note(f"{label}: {found.source}", [*found.warnings, *unlike])
        if found.year and self._price_years and found.year not in self._price_years:
            listed = " and ".join(map(str, sorted({*self._price_years, found.year})))
            self.warnings.append(
                f"The price series are for different years, {listed}. Gaps between them in one "
                "hour are chance, and no real spread."
            )
        self._price_years |= {found.year} if found.year else set()
        return found.eur_per_mwh

    def heat_shape(self, **values: float) -> Floats:
        """By the `degree-hours` model, with these of its values changed."""
        usual = defaults(DEFAULT_CATALOGUE, EU, heat_method="degree-hours")
        changed = usual.with_values({f"heat.{key}": value for key, value in values.items()})
        try:
            return heat_shape(self.weather("the heat demand"), changed)
        except InputError as error:
            if error.problems[0].place != "heat.limit_c":
                raise
            raise InputError(
                "site", "it is never cool enough to need space heating. Give the demand as a file."
            ) from None

    def solar_kw_per_m2(self, mean_c: float) -> Floats:
        return _collector_yield(self.weather("solar heat", sunny=True), mean_c)

    def pv(self, slope_deg: float, azimuth_deg: float) -> Floats:
        from heatfront.physics.generation import pv_output

        weather = self.weather("PV", sunny=True)
        if weather.latitude < 0 and slope_deg and abs(azimuth_deg) < 90:
            self.warnings.append(
                "The PV faces south, away from the equator. Set pv.azimuth_deg = 180."
            )
        return pv_output(weather, slope_deg, azimuth_deg)

    def wind(self, turbine: Turbine, speed_up: float = 1) -> Floats:
        from heatfront.physics.generation import at_hub_height, turbine_output

        measured = self.weather("wind power").wind_m_per_s
        if measured is None:
            raise InputError(
                "site", "its weather has no wind speeds. Use other weather, or leave wind out."
            )
        if measured.mean() < _CALM_M_PER_S:
            self.warnings.append(
                f"The wind in this weather is implausibly low, at {measured.mean():.1f} m/s on "
                "average, so wind power is understated. Use measured wind if you can."
            )
        speed = at_hub_height(measured * speed_up, turbine.hub_m, turbine.shear)
        return turbine_output(
            speed, turbine.cut_in_m_per_s, turbine.rated_m_per_s, turbine.cut_out_m_per_s
        )


@lru_cache(maxsize=32)
def _collector_yield(weather: Weather, mean_c: float) -> Floats:
    usual = defaults(DEFAULT_CATALOGUE, EU)
    return collector_yield(
        usual.technologies.standing_for("studies", "heat"), weather, usual, mean_c
    )
