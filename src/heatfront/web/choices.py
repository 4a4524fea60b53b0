"""What the optimiser's page needs to know, beyond the public defaults."""

from heatfront.base.errors import InputError
from heatfront.base.schema import Model, validate
from heatfront.catalogue.overrides import technology_table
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


class Choices(Model):
    kinds: dict[str, UnitKind]
    carriers: list[str]
    zones: dict[str, str]
    """Every bidding zone, bundled or not."""
    far_end_eur_per_t: float = FAR_EUR_PER_T
    most_listed: int = MOST_LISTED


def choices() -> Choices:
    return Choices(
        kinds={unit.name: _kind(unit) for unit in technologies()},
        carriers=list(carriers()),
        zones={key: zone.name for key, zone in ALL_ZONES.items()},
    )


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
