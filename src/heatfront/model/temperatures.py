"""A network's supply and return temperatures, where files give them for each hour."""

from dataclasses import dataclass, field

import numpy as np

from heatfront.base.arrays import Series
from heatfront.base.errors import InputError
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.parameters import Parameters
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.inputs.place import Place
from heatfront.model.scenario import Heat
from heatfront.physics.drivers import supply_temperature_c


@dataclass(frozen=True)
class Measured:
    hours: Series = field(default_factory=dict)
    """By `supply_c` and `return_c`."""
    warnings: list[str] = field(default_factory=list)

    def means(self) -> dict[str, float]:
        """Stores are rated at these."""
        return {f"heat.{name}": round(float(c.mean()), 3) for name, c in self.hours.items()}

    def checked(self, place: Place, parameters: Parameters) -> Parameters:
        """The parameters, now saying where the means are from."""
        for name in self.hours:
            key = f"heat.{name}"
            parameters = parameters.with_derived(key, parameters[key], "The mean of your file")
            supply_c = self.hours.get("supply_c", supply_temperature_c(place.weather, parameters))
            too_cool = supply_c <= self.hours.get("return_c", parameters["heat.return_c"])
            for hour in np.flatnonzero(too_cool):
                raise InputError(
                    f"heat.hourly_{name}",
                    f"at {_when(hour)} the supply is no warmer than the return, as in "
                    f"{too_cool.sum():,} hours in all. Correct those cells, or empty them.",
                )
        return parameters


def _when(hour: np.intp) -> str:
    return f"{HOUR_STARTS[hour].item():%H:%M on %d %B}"


def measured_temperatures(heat: Heat, place: Place) -> Measured:
    found = Measured()
    for name, keys in (("supply_c", heat.hourly_supply_c), ("return_c", heat.hourly_return_c)):
        if keys is None:
            continue
        from heatfront.inputs.series.reader import read_series

        series = read_series(keys, "temperature").on_clock(place.weather.utc_offset_hours)
        low, high = (quantity(f"heat.{name}").bounds[end] for end in ("ge", "le"))
        for hour in np.flatnonzero((series.values < low) | (series.values > high)):
            raise InputError(
                f"heat.hourly_{name}",
                f"{series.name} has {series.values[hour]:.4g} °C at {_when(hour)}, which is not "
                f"within {low:g} to {high:g} °C. Check the column, or empty that cell.",
            )
        found.hours[name] = series.values
        found.warnings.extend(series.warnings)
    return found
