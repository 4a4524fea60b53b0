"""Plants that are optimal at other prices than today's, to compete with an exact front."""

from dataclasses import replace

from heatfront.base.threads import on_every_core
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.operation.ways import run
from heatfront.planning.sensitivity.ranges import prices_among, uncertain_values
from heatfront.search.found import weigh


def challengers(case: Case) -> list[Flows]:
    """The cheapest plant with each price alone at each end of its range, run at today's prices."""
    from heatfront.search.exact.front import cheapest_design

    values = uncertain_values(case.scenario.sensitivity, case.parameters, case.available)
    ends = [{p.key: end} for p in prices_among(values) for end in (p.low, p.high) if end != p.base]
    cases = [replace(case, parameters=case.parameters.with_values(end)) for end in ends]
    designs = (each for each in on_every_core(cheapest_design, cases) if each is not None)
    tables = (run(case.drivers, design, case.parameters) for design in designs)
    return [flows for flows in tables if len(weigh(case, flows).feasible)]
