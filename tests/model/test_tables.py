"""Designs, flows and hours have types, and a missing column is an error."""

from dataclasses import replace

import numpy as np
import pytest

from heatfront.appraisal.figures import Appraisal
from heatfront.model.flows import Flows
from heatfront.operation.rules.simulate import simulate
from heatfront.search.limits import Ranking
from tests.cases import drivers, parameters, table


@pytest.fixture(scope="module")
def flows():
    plants = table({"air_heat_pump_kw": 100}, {"gas_boiler_kw": 100, "charge_ahead": True})
    return simulate(drivers(100), plants, parameters())


def test_stacking_and_taking_keep_every_plant_whole(flows):
    again = Flows.stack([flows, flows]).take([3, 0])
    assert again.output_mwh["gas_boiler"].tolist() == [876, 0]
    assert again.input_mwh["air_heat_pump"].tolist() == [0, 219]
    assert [dispatch.charge_ahead for dispatch in again.designs.dispatch] == [True, False]


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_tables_with_different_columns_do_not_stack(flows, order):
    with pytest.raises(KeyError, match="input_mwh of air_heat_pump"):
        Flows.stack([flows, replace(flows, input_mwh={})][order])


def test_a_heat_pump_with_no_input_is_not_priced_at_a_cop_of_one(flows):
    with pytest.raises(KeyError, match="air_heat_pump"):
        Appraisal(replace(flows, input_mwh={}), parameters())


def test_a_size_cannot_be_given_to_an_unknown_technology(flows):
    with pytest.raises(KeyError, match="gas_boiler_kw"):
        flows.designs.with_sizes({"gas_boiler_kw": np.ones(2)})


def test_overwriting_a_ranking_replaces_the_values_of_its_limits_too():
    def ranking(*values):
        column = np.array(values, float)
        column.flags.writeable = False
        return Ranking(column, 2 * column, {("search.max_biomass_mwh", 4.0, 1): column})

    new = ranking(1, 2, 3).overwritten(np.array([1]), ranking(8))
    assert (new.cost.tolist(), new.co2.tolist()) == ([1, 8, 3], [2, 16, 6])
    assert new.excess() == pytest.approx([0, 1, 0])
