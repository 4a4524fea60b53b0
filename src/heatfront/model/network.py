"""The `[network]` and `[individual_heating]` tables, and the defaults that follow from a size."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import Number, Switch
from heatfront.catalogue.entries import Entry, data_file, entries_in
from heatfront.catalogue.overrides import NetworkValues
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.terms import terms_of
from heatfront.physics.pipes import pipe_diameter_m, trench_length_m

PIPE_COST = "network.cost_eur_per_m"
_SPARSE_MWH_PER_M = 0.75
# What a metre of trench loses in a year: thin new twin pipes, usual ones, and wide old ones.
_LEAST_LOSS_MWH, _USUAL_LOSS_MWH, _MOST_LOSS_MWH = 0.08, 0.25, 0.6


class Network(NetworkValues):
    """The pipes and connections, which give each plant a heat price."""

    trench_m: Annotated[Number, Field(ge=1, le=1e8)] | None = None
    """The length of the route, without service pipes. Supply and return count once."""
    land_area_m2: Annotated[Number, Field(ge=100, le=1e11)] | None = None
    """The land that the network serves. With `plot_ratio`, it stands in for `trench_m`."""
    plot_ratio: Annotated[Number, Field(gt=0, le=20)] | None = None
    """The floor area of the buildings, divided by the land area."""
    connections: Annotated[Number, Field(ge=1, le=1e7)] | None = None
    """How many buildings are connected. Left out, none are costed."""
    new: Switch = False
    """Whether the network is still to be built. A law may ask more of such a one."""

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        estimate = {"land_area_m2": self.land_area_m2, "plot_ratio": self.plot_ratio}
        given = [key for key, value in estimate.items() if value]
        if self.trench_m and given:
            raise InputError(given[0], "trench_m gives the length too. Remove one of them.")
        if not self.trench_m and not given:
            raise InputError(
                "trench_m",
                "missing, so the network has no length. Give it, or land_area_m2 and plot_ratio "
                "to estimate it from.",
            )
        for key in estimate.keys() - given if given else ():
            raise InputError(
                key, f"missing, and {given[0]} alone gives no length. Add it, or give trench_m."
            )
        return self

    @property
    def length_m(self) -> float:
        return self.trench_m or trench_length_m(self.land_area_m2 or 0, self.plot_ratio or 0)


def heat_sold_mwh(sent_mwh: float, parameters: Parameters) -> float:
    return sent_mwh * (1 - parameters["heat.loss_share"])


def estimated_eur_per_m(density_mwh_per_m: float, country: str) -> float:
    *listed, elsewhere = data_file("network")["pipes"]
    costs = next((each for each in listed if country in each["countries"]), elsewhere)
    diameter_m = pipe_diameter_m(density_mwh_per_m)
    return float(costs["base_eur"] + costs["eur_per_m_of_diameter"] * diameter_m)


def building_kw(network: Network, sold_mwh: float, parameters: Parameters) -> float:
    """The peak of the mean connection."""
    return 1000 * sold_mwh / (network.connections or 1) / parameters["network.full_load_hours"]


def with_plain_defaults(parameters: Parameters) -> Parameters:
    """With those of any network, whatever its size."""
    usual = dict(entries_in(data_file("network")["plain"]))
    return replace(parameters, entries=usual | dict(parameters.entries))


def with_network(
    parameters: Parameters, network: Network, sent_mwh: float, country: str, catalogue: str
) -> Parameters:
    """With the defaults that follow from the network's density and the size of its buildings."""
    sold_mwh = heat_sold_mwh(sent_mwh, parameters)
    if sold_mwh < 1e-3 * sent_mwh:
        raise InputError(
            "heat.loss_share", "with such losses no heat is sold, so it has no price. Lower it."
        )
    parameters, density = with_plain_defaults(parameters), sold_mwh / network.length_m
    note = f"{country}, for a mean pipe of {1000 * pipe_diameter_m(density):.0f} mm"
    usual = {PIPE_COST: Entry.cited(estimated_eur_per_m(density, country), "seenergies", note)}
    if network.connections:
        usual |= _for_building(building_kw(network, sold_mwh, parameters), catalogue)
    return replace(parameters, entries=usual | dict(parameters.entries))


def _for_building(kw: float, catalogue: str) -> dict[str, Entry]:
    data = data_file("network")["buildings"]
    index = terms_of(catalogue).price_index.get(str(data["euros_of"]), 1)
    note = f"for a building of {kw:,.0f} kW"
    money_note = f"{note}; euros of {data['euros_of']}" + (f" × {index:g}" if index != 1 else "")
    scale = index * max(kw / data["sizes_kw"][-1], 1)
    return {
        key: Entry.cited(factor * float(np.interp(kw, data["sizes_kw"], ends)), "agency", remark)
        for kind, factor, remark in (("money", scale, money_note), ("others", 1, note))
        for key, ends in data[kind].items()
    }


def network_doubts(network: Network, sent_mwh: float, parameters: Parameters) -> Iterator[str]:
    sold_mwh = heat_sold_mwh(sent_mwh, parameters)
    density, lost_mwh = sold_mwh / network.length_m, (sent_mwh - sold_mwh) / network.length_m
    if density < _SPARSE_MWH_PER_M:
        yield (
            f"The network sells {density:.2g} MWh a year for each metre of trench. Below "
            f"{_SPARSE_MWH_PER_M} a network seldom pays. Check its length and the demand."
        )
    if not _LEAST_LOSS_MWH <= lost_mwh <= _MOST_LOSS_MWH:
        fitting = _USUAL_LOSS_MWH / (_USUAL_LOSS_MWH + density)
        yield (
            f"A loss of {parameters['heat.loss_share'] * 100:.3g} % does not fit the network's "
            f"density: it is {lost_mwh:.2g} MWh a year for each metre of trench, and pipes lose "
            f"about {_LEAST_LOSS_MWH} to {_MOST_LOSS_MWH}. About {fitting * 100:.0f} % would be "
            "usual here. Check heat.loss_share and the network's length."
        )
    if parameters.entries[PIPE_COST].basis != "given":
        yield (
            f"The pipes are estimated at {parameters[PIPE_COST]:,.0f} € a metre, which is low: "
            "paved German streets are now quoted at 1,200 to 1,500 €. "
            f"Set {PIPE_COST} from an offer."
        )
    if not network.connections:
        yield (
            "The heat price leaves out substations and service pipes, and is not compared with "
            "heating each building alone. For both, set network.connections."
        )
