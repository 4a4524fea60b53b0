"""From a site to the values that apply there, for scenarios, cubes and forms alike."""

from collections.abc import Callable, Mapping
from typing import Any

from heatfront.base.schema import validate
from heatfront.catalogue.countries import EU
from heatfront.catalogue.parameters import Parameters, defaults
from heatfront.catalogue.terms import DEFAULT_CATALOGUE, terms_of
from heatfront.inputs.place import Place
from heatfront.inputs.site_keys import CUBE_PREFIX, Site
from heatfront.inputs.sites import bundled_sites
from heatfront.physics.drivers import with_mean_supply


def parameters_at(
    place: Place,
    given: Mapping[str, Any],
    *,
    catalogue: str = DEFAULT_CATALOGUE,
    country: str | None = None,
    heat_method: str | None = None,
    with_own: Callable[[Parameters], Parameters] = lambda usual: usual,
) -> Parameters:
    """The catalogue's defaults at a place, with the values `given` on top.

    `country` is the one whose prices apply, if that is not the place's own. `with_own` adds the
    planner's own units and fuels to the defaults.
    """
    found = with_own(_defaults(place.location, place.country, country, catalogue, heat_method))
    return with_mean_supply(place.weather, found.with_values(given))


def site_defaults(
    location: str | None, country: str | None, catalogue: str, heat_method: str | None
) -> Parameters:
    """The defaults at a bundled site, or else in a country. No weather is read."""
    if location and location.startswith(CUBE_PREFIX):
        location = None
    keys: dict[str, Any] = {"location": location} if location else {"latitude": 0, "longitude": 0}
    site = validate(Site, keys | {"country": country})
    home = bundled_sites()[site.location].country if site.location else site.country
    return _defaults(site.location, home, site.country, catalogue, heat_method)


def _defaults(
    location: str | None,
    home: str | None,
    country: str | None,
    catalogue: str,
    heat_method: str | None,
) -> Parameters:
    if heat_method in (None, "schedule"):
        heat_method = terms_of(catalogue).heat_method if location else "inertia"
    return defaults(catalogue, country or home or EU, location, home, heat_method)
