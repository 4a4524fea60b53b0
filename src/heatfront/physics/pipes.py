"""The length and width of a network's pipes, from the density of its town."""

from math import log

_GJ_PER_MWH = 3.6
_THINNEST_M = 0.02


def pipe_diameter_m(density_mwh_per_m: float) -> float:
    """The mean diameter for the heat sold in a year along each metre of trench.

    From Persson and Werner, Heat distribution and the future competitiveness of district heating.
    """
    return max(0.0486 * log(density_mwh_per_m * _GJ_PER_MWH) + 0.0007, _THINNEST_M)


def trench_length_m(land_area_m2: float, plot_ratio: float) -> float:
    """For an area whose buildings have `plot_ratio` m² of floor on each m² of land.

    From the effective width of Persson and others, 2019.
    """
    return land_area_m2 / (137.5 * plot_ratio + 5 if plot_ratio <= 0.4 else 60)
