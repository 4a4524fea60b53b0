"""What the page needs to know, beyond the public defaults."""

from functools import cache

from heatfront.base.errors import InputError
from heatfront.base.schema import Model, validate
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.overrides import IndividualHeatingValues, NetworkValues, technology_table
from heatfront.catalogue.rule_sets import rule_sets
from heatfront.catalogue.technologies import Technology, carriers, technologies
from heatfront.inputs.energy_charts.areas import ALL_ZONES
from heatfront.model.own_units import OwnTechnologies
from heatfront.reports.selection import MOST_LISTED
from heatfront.search.listing import FAR_EUR_PER_T


class UnitKind(Model):
    keys: list[str]
    """Those that its table can have."""
    repeatable: bool
    """Whether a planner's own unit can be like it."""
    carrier: str | None
    """What it runs on, if such a unit can run on something else."""


class Law(Model):
    name: str
    title: str
    short_title: str
    country: str | None
    """Whose law it is, if it is one country's."""


class Amount(Model):
    key: str
    label: str
    unit: str


class Choices(Model):
    kinds: dict[str, UnitKind]
    carriers: list[str]
    zones: dict[str, str]
    """Every bidding zone, bundled or not."""
    laws: list[Law]
    network_values: list[Amount]
    """Many have no default until the network's size is known, so the defaults do not list them."""
    far_end_eur_per_t: float = FAR_EUR_PER_T
    most_listed: int = MOST_LISTED


@cache
def choices() -> Choices:
    return Choices(
        kinds={unit.name: _kind(unit) for unit in technologies()},
        carriers=list(carriers()),
        zones={key: zone.name for key, zone in ALL_ZONES.items()},
        laws=[
            Law(name=law.name, title=law.title, short_title=law.short_title, country=law.country)
            for law in rule_sets().values()
        ],
        network_values=[
            *_amounts("network", NetworkValues),
            *_amounts("individual_heating", IndividualHeatingValues),
        ],
    )


def _amounts(section: str, table: type[Model]) -> list[Amount]:
    keys = (f"{section}.{name}" for name in table.model_fields)
    return [Amount(key=key, label=quantity(key).label, unit=quantity(key).unit) for key in keys]


def _kind(unit: Technology) -> UnitKind:
    carrier = next((exchange.carrier for exchange in unit.exchanges if not exchange.sold), None)
    return UnitKind(
        keys=list(technology_table(unit).model_fields),
        repeatable=_is_accepted(like=unit.name),
        carrier=carrier if _is_accepted(like=unit.name, carrier=carrier) else None,
    )


def _is_accepted(**keys: str | None) -> bool:
    """The scenario's own check decides, so the form offers nothing that it would refuse."""
    try:
        validate(OwnTechnologies, {"own": keys})
    except InputError:
        return False
    return True
