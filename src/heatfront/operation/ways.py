"""The ways of operating. A plant carries its way, and is only ever run through this module."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from heatfront.catalogue.parameters import Parameters
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.model.hours import Hours
from heatfront.model.plant import Strategy
from heatfront.physics.drivers import Drivers


class Runner(NamedTuple):
    flows: Callable[[Drivers, Designs, Parameters], Flows]
    hours: Callable[[Drivers, Designs, Parameters], Hours]
    """Of a table's only plant."""


class Way(NamedTuple):
    depends_on: Callable[[str, Parameters], bool]
    """Whether the value of this key can move the flows of a plant that is run in this way."""
    load: Callable[[], Runner]
    """Imports its kernel, which takes a second that a query to the cube does without."""

    def inputs(self, parameters: Parameters) -> dict[str, Any]:
        """The values that its flows depend on, as plain JSON."""
        return parameters.chosen(lambda key: self.depends_on(key, parameters))


def _moves_ruled_flows(key: str, parameters: Parameters) -> bool:
    section, name, *_ = key.split(".")
    is_ruled = section != "technologies" or parameters.technologies[name].rule is not None
    return is_ruled and parameters.quantity(key).hourly


def _rules() -> Runner:
    from heatfront.operation.rules.simulate import replay_hours, simulate

    return Runner(simulate, replay_hours)


def _moves_optimal_flows(key: str, parameters: Parameters) -> bool:
    """Everything does, but for what a plant costs whether it runs or not."""
    section, *_, name = key.split(".")
    if section in ("network", "individual_heating"):
        return False
    if name in ("lifetime_years", "discount_rate"):
        # They spread the aid of a few years over a unit's life.
        return any(parameters.value(unit.key("aid_years")) for unit in parameters.technologies)
    fixed = ("cost_", "fixed_om_", "grant_share", "connection_", "land_", "cold_day_", "firm_")
    return not name.startswith(fixed)


def _optimal() -> Runner:
    from heatfront.operation.optimal.simulate import optimal_flows, optimal_hours

    return Runner(optimal_flows, optimal_hours)


def beyond_the_rules(used: Iterable[str], parameters: Parameters) -> str | None:
    """The first of these technologies, or of their keys, that only optimal operation can run."""
    given = [key for key, entry in parameters.entries.items() if entry.basis == "given"]
    for unit in map(parameters.technologies.__getitem__, used):
        if unit.rule is None:
            return f"technologies.{unit.name}"
        for key in (key for key in given if key.startswith(unit.key(""))):
            if parameters.quantity(key).optimal_only and parameters.value(key):
                return key
    return None


RULES = Way(_moves_ruled_flows, _rules)
WAYS: dict[Strategy, Way] = {"rules": RULES, "optimal": Way(_moves_optimal_flows, _optimal)}


def run(drivers: Drivers, designs: Designs, parameters: Parameters) -> Flows:
    """The yearly flows of each plant, run in its own way."""
    groups, running = _by_way(designs), designs.without_reserve()
    tables = [
        WAYS[strategy].load().flows(drivers, running.take(rows), parameters)
        for strategy, rows in groups.items()
    ]
    flows = tables[0]
    if len(tables) > 1:
        flows = Flows.stack(tables).take(np.argsort(np.concatenate(list(groups.values()))))
    return replace(flows, designs=designs)


def run_hours(drivers: Drivers, design: Designs, parameters: Parameters) -> Hours:
    """Every hour of a table's only plant, run in its own way."""
    (dispatch,) = design.dispatch
    hours = WAYS[dispatch.strategy].load().hours(drivers, design.without_reserve(), parameters)
    return replace(hours, design=design)


def moves_flows(key: str, designs: Designs, parameters: Parameters) -> bool:
    """Whether any of these plants would have to be run again for another value of this key."""
    return any(WAYS[strategy].depends_on(key, parameters) for strategy in _by_way(designs))


def _by_way(designs: Designs) -> dict[Strategy, list[int]]:
    groups: dict[Strategy, list[int]] = {}
    for row, dispatch in enumerate(designs.dispatch):
        groups.setdefault(dispatch.strategy, []).append(row)
    return groups
