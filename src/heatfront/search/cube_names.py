"""A cube's name: that of its grid, with the catalogue and the weather where they are not usual."""

from typing import get_args

from heatfront.catalogue.terms import DEFAULT_CATALOGUE, Catalogue, terms_of
from heatfront.inputs.sites import WeatherYear

# No grid's own name can hold this, so a name is never read in two ways.
_JOINT = "+"


def cube_name(grid_name: str, catalogue: Catalogue, weather: WeatherYear | None = None) -> str:
    """Such as `standard`, `standard+europe-2025` or `towns+typical`."""
    terms, parts = terms_of(catalogue), [grid_name]
    if terms.own_cube:
        parts.append(catalogue)
    if weather is not None and weather != terms.weather:
        parts.append(weather)
    return _JOINT.join(parts)


def grid_and_catalogue(name: str) -> tuple[str, Catalogue]:
    """What a cube of this name was built from."""
    grid_name, *others = name.split(_JOINT)
    catalogues: tuple[Catalogue, ...] = get_args(Catalogue)
    return grid_name, next((c for c in catalogues if c in others), DEFAULT_CATALOGUE)
