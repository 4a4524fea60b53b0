"""The values that a calculation uses: a catalogue's defaults, with the user's on top."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from heatfront.base.errors import InputError
from heatfront.catalogue.countries import country_entry, country_names
from heatfront.catalogue.entries import Entry, Quantity, data_file, entries_in, quantity
from heatfront.catalogue.technologies import Technology, TechnologySet, carriers, technologies
from heatfront.catalogue.terms import terms_of

# The values that follow the country: by their name in a catalogue's `columns`, key and noun.
_BY_COUNTRY = {
    "gas_price": ("carriers.gas.price_eur_per_mwh", "gas price"),
    "electricity_price": ("carriers.electricity.price_eur_per_mwh", "electricity price"),
    "grid_co2": ("carriers.electricity.co2_kg_per_mwh", "grid CO2 factor"),
    "hot_water": ("heat.hot_water_share", "hot water share"),
}


@dataclass(frozen=True)
class Parameters:
    """Values by dotted scenario key, such as `carriers.gas.price_eur_per_mwh`."""

    entries: Mapping[str, Entry]
    gaps: Mapping[str, str] = field(default_factory=dict)
    """For each key whose default is only a stand-in, the warning that says so."""
    technologies: TechnologySet = field(default_factory=technologies)
    carriers: tuple[str, ...] = field(default_factory=carriers)
    biomass: frozenset[str] = frozenset({"biomass"})
    """The carriers that a limit on biomass counts."""
    waste: frozenset[str] = frozenset({"waste_heat"})
    """The carriers that a law counts with the renewables, although they are none."""
    uncharged: frozenset[str] = frozenset()
    """The carriers on whose emissions a CO2 price does not fall."""
    idle: Mapping[str, str] = field(default_factory=dict)
    """The technologies that cannot work at the network's temperatures, each with the reason."""

    def __getitem__(self, key: str) -> float:
        return float(self.entries[key].value)

    def value(self, key: str) -> Any:
        """The value as it stands, which may be a list or a word; None if there is none."""
        entry = self.entries.get(key)
        return None if entry is None else entry.value

    def quantity(self, key: str) -> Quantity:
        """The kind of a value. A planner's own unit has the kinds of the one that it is like."""
        section, name, *rest = key.split(".")
        like = self.technologies[name].like if section == "technologies" else None
        return quantity(".".join([section, like, *rest]) if like else key)

    def section(self, prefix: str) -> dict[str, Any]:
        return {
            key.removeprefix(f"{prefix}."): entry.value
            for key, entry in self.entries.items()
            if key.startswith(f"{prefix}.")
        }

    def with_values(self, given: Mapping[str, Any]) -> "Parameters":
        for key in given:
            if key.startswith("heat.") and key not in (
                *self.entries,
                "heat.supply_curve",
                "heat.cooler",
            ):
                method = self.value("heat.method")
                raise InputError(
                    key, f"the {method} method does not use it. Remove it, or set heat.method."
                )
        entries = {key: Entry(value, "given", "Your input") for key, value in given.items()}
        # A heat pump's own COP makes the temperature of its source needless.
        settled = {*given, *(key[:-3] + "source_c" for key in given if key.endswith(".cop"))}
        gaps = {key: warning for key, warning in self.gaps.items() if key not in settled}
        kept = {key: entry for key, entry in self.entries.items() if not _overruled(key, given)}
        changed = replace(self, entries=kept | entries, gaps=gaps)
        if {"heat.supply_curve", "heat.supply_c"} <= given.keys():
            raise InputError("heat.supply_c", "supply_curve gives this too. Remove one of them.")
        key = "heat.supply_curve" if "heat.supply_curve" in given else "heat.supply_c"
        supply_c = min(
            (c for _, c in given.get("heat.supply_curve", ())), default=changed["heat.supply_c"]
        )
        if supply_c <= changed["heat.return_c"]:
            raise InputError(
                key,
                f"{supply_c:g} °C is not above the return temperature of "
                f"{changed['heat.return_c']:g} °C. Raise it, or lower heat.return_c.",
            )
        return changed

    def with_derived(self, key: str, value: float, how: str) -> "Parameters":
        gaps = {other: warning for other, warning in self.gaps.items() if other != key}
        return replace(self, entries={**self.entries, key: Entry(value, "given", how)}, gaps=gaps)

    def without(self, key: str) -> "Parameters":
        return replace(self, entries={k: entry for k, entry in self.entries.items() if k != key})

    def chosen(self, wanted: Callable[[str], bool]) -> dict[str, Any]:
        """The values whose keys are `wanted`, as plain JSON."""
        return {key: _plain(entry.value) for key, entry in self.entries.items() if wanted(key)}

    def existing(self, unit: Technology) -> float:
        """The size of it that stands already."""
        return float(self.value(unit.sized_key("existing")) or 0)

    def lifetime_years(self, unit: Technology) -> float:
        return float(self.value(unit.key("lifetime_years")) or self["economics.lifetime_years"])

    def concerns(self, key: str, used: Collection[str], *, with_cold: bool) -> bool:
        """Whether a key can affect plants that are made of the technologies named."""
        section, name, *_ = key.split(".")
        if section == "technologies":
            return name in used
        if section == "carriers":
            takers = [unit for unit in self.technologies if unit.takes(name)]
            return any(unit.name in used or (unit.rule and not unit.needs) for unit in takers)
        if name == "chp_allocation":
            return any(unit.sells_power and unit.name in used for unit in self.technologies)
        return with_cold or section != "cold"


def _overruled(key: str, given: Mapping[str, Any]) -> bool:
    """Whether a unit's default life or O&M gives way to one that the user set by another key."""
    prefix, _, name = key.rpartition(".")
    if not key.startswith("technologies."):
        return False
    if name.startswith("fixed_om_eur"):
        return "economics.fixed_om_share" in given or f"{prefix}.fixed_om_share" in given
    return name == "lifetime_years" and "economics.lifetime_years" in given


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if isinstance(value, str) else float(value)


def _with_unit(key: str, entry: Entry) -> str:
    unit = quantity(key).unit
    return f"{entry.value * 100:g} %" if unit == "share" else f"{entry.value:g} {unit}"


@lru_cache(maxsize=256)
def defaults(
    catalogue: str,
    country: str,
    location: str | None = None,
    home_country: str | None = None,
    heat_method: str = "degree-days",
) -> Parameters:
    """A catalogue's defaults at `country`'s prices.

    The hot water share belongs to the place, so it follows `location` and the country that it
    lies in, whichever country's prices are asked for.
    """
    terms, costs = terms_of(catalogue), dict(data_file(catalogue))
    del costs["terms"]
    by_country = costs.pop("countries", {})
    entries = dict(entries_in(data_file("common")))
    for technology in technologies():
        entries |= entries_in(technology.defaults, technology.key(""))

    gaps = {}
    for name, (key, what) in _BY_COUNTRY.items():
        where = (home_country or country) if key.startswith("heat.") else country
        entries[key], is_own = country_entry(where, **terms.columns[name])
        if not is_own:
            gaps[key] = (
                f"The catalogue has no {what} for {country_names()[where]}, so the EU's "
                f"({_with_unit(key, entries[key])}) is used. Set {key} to use your own."
            )

    if terms.published_base_load and location in data_file("base_load"):
        losses = entries["heat.loss_share"].value
        share = (data_file("base_load")[location] - losses) / (1 - losses)
        entries["heat.hot_water_share"] = Entry.cited(round(share, 4), "published_sizes")
    for key, entry in entries_in(data_file("heat_methods")[heat_method], "heat."):
        entries[key] = entry
        gaps.pop(key, None)
    entries["heat.method"] = Entry.cited(heat_method, "assumed")
    entries |= entries_in(costs, price_index=terms.price_index)
    entries |= entries_in(by_country.get(country, {}), price_index=terms.price_index)
    for key, entry in entries.items():
        if entry == Entry.cited(entry.value, "placeholder"):
            gaps[key] = f"{key} is not given, so {_with_unit(key, entry)} is used. Set it."
    return Parameters(entries, gaps, uncharged=frozenset(terms.co2_price_spares))
