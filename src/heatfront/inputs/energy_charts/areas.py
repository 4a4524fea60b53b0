"""The bidding zones and the countries that Energy-Charts has, and what it calls them."""

from typing import NamedTuple

from heatfront.base.errors import InputError, quoted
from heatfront.catalogue.countries import country_code, country_names


class Area(NamedTuple):
    name: str
    code: str
    """As the service spells it."""
    utc_offset_hours: int = 1
    """Of its standard time."""


def _numbered(country: str, code: str, count: int) -> list[Area]:
    return [Area(f"{country} {number}", f"{code}{number}") for number in range(1, count + 1)]


_JOINT_ZONE = Area("Germany, Austria and Luxembourg", "DE-AT-LU")
_JOINT_ZONE_SPLIT_IN = 2018
_ZONES = (
    Area("Austria", "AT"),
    Area("Belgium", "BE"),
    Area("Bulgaria", "BG", 2),
    Area("Switzerland", "CH"),
    Area("Czech Republic", "CZ"),
    Area("Germany", "DE-LU"),
    _JOINT_ZONE,
    *_numbered("Denmark", "DK", 2),
    Area("Estonia", "EE", 2),
    Area("Spain", "ES"),
    Area("Finland", "FI", 2),
    Area("France", "FR"),
    Area("Greece", "GR", 2),
    Area("Croatia", "HR"),
    Area("Hungary", "HU"),
    Area("Ireland and Northern Ireland", "IE(SEM)", 0),
    Area("Brindisi", "IT-Brindisi"),
    Area("Calabria", "IT-Calabria"),
    Area("Central Northern Italy", "IT-Centre-North"),
    Area("Central Southern Italy", "IT-Centre-South"),
    Area("Foggia", "IT-Foggia"),
    Area("Italy's link to Greece", "IT-GR"),
    Area("Northern Italy", "IT-North"),
    Area("Italy's link to Austria", "IT-North-AT"),
    Area("Italy's link to Switzerland", "IT-North-CH"),
    Area("Italy's link to France", "IT-North-FR"),
    Area("Italy's link to Slovenia", "IT-North-SI"),
    Area("Priolo", "IT-Priolo"),
    Area("Rossano", "IT-Rossano"),
    Area("Italy's AC link to Corsica", "IT-SACOAC"),
    Area("Italy's DC link to Corsica", "IT-SACODC"),
    Area("Sardinia", "IT-Sardinia"),
    Area("Sicily", "IT-Sicily"),
    Area("Southern Italy", "IT-South"),
    Area("Lithuania", "LT", 2),
    Area("Latvia", "LV", 2),
    Area("Montenegro", "ME"),
    Area("Netherlands", "NL"),
    *_numbered("Norway", "NO", 5),
    Area("Norway's North Sea Link", "NO2NSL"),
    Area("Poland", "PL"),
    Area("Portugal", "PT", 0),
    Area("Romania", "RO", 2),
    Area("Serbia", "RS"),
    *_numbered("Sweden", "SE", 4),
    Area("Slovenia", "SI"),
    Area("Slovakia", "SK"),
    Area("Ukraine's Burshtyn island", "UA-BEI", 2),
    Area("Ukraine", "UA-IPS", 2),
)
_SHORT_KEYS = {"DE-LU": "DE", "IE(SEM)": "IE"}
ALL_ZONES = {_SHORT_KEYS.get(zone.code, zone.code.upper()): zone for zone in _ZONES}
"""By the value that `zone` takes."""
_OTHER_SPELLINGS = (
    {zone.name.upper(): key for key, zone in ALL_ZONES.items()}
    | _SHORT_KEYS
    | {"LU": "DE", "LUXEMBOURG": "DE", "IRELAND": "IE"}
)

_COUNTRIES_BY_UTC_OFFSET = {
    0: "GB IE PT",
    1: "AT BA BE CH CZ DE DK ES FR HR HU IT LU ME MK NL NO PL RS SE SI SK XK",
    2: "BG CY EE FI GR LT LV MD RO UA",
    4: "GE",
}
_COUNTRIES = {
    code: hours for hours, codes in _COUNTRIES_BY_UTC_OFFSET.items() for code in codes.split()
}
# ISO 3166 gives Kosovo no code, so the list of countries lacks it.
_KOSOVO = ("XK", "KOSOVO")


def zone_key(text: object) -> object:
    """A zone's key, from its code or its name in any case. Anything else is left to be refused."""
    if not isinstance(text, str):
        return text
    typed = text.strip().upper().replace("_", "-")
    return _OTHER_SPELLINGS.get(typed, typed)


def zone_in(key: str, year: int) -> Area:
    """Germany and Austria were one zone until October 2018."""
    return _JOINT_ZONE if key in ("DE", "AT") and year < _JOINT_ZONE_SPLIT_IN else ALL_ZONES[key]


def country_key(text: str) -> str:
    """The code of a country whose load the service has, from its code or its English name."""
    code = "XK" if text.strip().upper() in _KOSOVO else country_code(text)
    if code not in _COUNTRIES:
        raise InputError(
            "",
            f"Energy-Charts has no load for {quoted(text)}. Give the load as a file, or use one "
            f"of: {', '.join(sorted(_COUNTRIES))}.",
        )
    return code


def country_area(key: str) -> Area:
    name = "Kosovo" if key == "XK" else country_names()[key]
    return Area(name, "uk" if key == "GB" else key.lower(), _COUNTRIES[key])
