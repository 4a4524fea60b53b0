"""A network's cost and a plant's heat price, as results report them. All is without VAT."""

from heatfront.base.schema import Model


class IndividualHeating(Model):
    """One way for the mean building to heat itself."""

    name: str
    label: str
    investment_eur: float
    """For one building, before any grant."""
    cost_eur_per_year: float
    price_eur_per_mwh: float
    """The heat price at which the network would cost that building the same."""


class NetworkCost(Model):
    trench_m: float
    heat_sold_mwh: float
    density_mwh_per_m: float
    """The heat sold in a year, for each metre of trench."""
    pipe_diameter_m: float
    cost_eur_per_m: float
    connections: float | None
    building_kw: float | None
    """The peak of the mean connection."""
    investment_eur: float
    """In pipes and connections, less any grant."""
    pipes_eur_per_year: float
    """Their annuity and upkeep."""
    connections_eur_per_year: float
    individual: list[IndividualHeating]
    """Empty unless the number of connections is given."""


class HeatPrice(Model):
    """The four parts add up to the plant's `heat_price_eur_per_mwh`."""

    plant_eur_per_mwh: float
    """What it costs to send out one MWh of heat."""
    losses_eur_per_mwh: float
    """What it costs to make the heat that is lost on the way."""
    pipes_eur_per_mwh: float
    connections_eur_per_mwh: float
    bill_eur_per_year: float | None
    """Of the mean connection."""
    break_even_mwh_per_m: dict[str, float | None]
    """For each way of heating a building alone, the density above which the network is cheaper.
    It is null if no density is enough."""
