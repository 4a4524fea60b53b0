import subprocess
import sys
from pathlib import Path

import httpx
from hypothesis import given, settings
from hypothesis import strategies as st

from heatfront import Evaluation, Optimisation, Sensitivity
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.technologies import technologies
from tests.cases import nested


def test_schemathesis_finds_no_server_error(server, tmp_path):
    command = [
        Path(sys.executable).with_name("schemathesis"),
        *("run", f"{server}/openapi.json", "--checks", "not_a_server_error", "--phases", "fuzzing"),
        *("--max-examples", "6", "--generation-deterministic", "--request-timeout", "120"),
        *("--suppress-health-check", "all"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def extremes(key):
    bounds = quantity(key).bounds
    low = bounds.get("ge", bounds.get("gt", 0) + 1e-300)
    return st.tuples(st.just(key), st.sampled_from([low, low + 1e-300, bounds.get("le", 0.999)]))


# Random bodies are nearly all refused. These are valid, and so reach the arithmetic.
NUMBERS = [
    key
    for key, entry in defaults("dea", "IT").entries.items()
    if isinstance(entry.value, int | float)
]
# A key of one of these units turns a search to the exact one, which has a test of its own below.
EXACT_ONLY = tuple(unit.key("") for unit in technologies() if unit.rule is None)
RESULTS = {"evaluate": Evaluation, "optimise": Optimisation, "sensitivity": Sensitivity}
SIZES = st.fixed_dictionaries(
    {t.size_key: st.sampled_from([0, 1e-300, 900, 1e10]) for t in technologies()}
)


@settings(max_examples=40)
@given(
    st.lists(
        st.one_of(*(extremes(k) for k in NUMBERS if not k.startswith(EXACT_ONLY))), max_size=12
    ),
    st.sampled_from([0.001, 1e4, 1e9]),
    st.sampled_from([0, 0.001, 1e9]),
    SIZES,
)
def test_extreme_but_valid_values_give_numbers_or_a_refusal(server, changes, heat, cold, sizes):
    body = nested(
        dict(changes) | {"site.location": "rome", "heat.annual_mwh": heat, "cold.annual_mwh": cold}
    )
    body |= {"plants": [sizes], "search": {"grid": "classic"}, "sensitivity": {"samples": 10}}
    check_replies(server, body, RESULTS)


@settings(max_examples=12)
@given(
    st.lists(st.one_of(*map(extremes, NUMBERS)), max_size=12),
    st.sampled_from([0.001, 1e4, 1e9]),
    SIZES,
)
def test_and_so_they_do_in_the_exact_search(server, changes, heat, sizes):
    given = {"site.location": "rome", "carriers.electricity.export_price_eur_per_mwh": 60}
    body = nested(dict(changes) | given | {"heat.annual_mwh": heat})
    units = ["gas_boiler", "gas_chp", "biomass_chp", "air_heat_pump", "tank", "pit"]
    body |= {"plants": [sizes], "search": {"method": "exact", "technologies": units}}
    check_replies(server, body, ["evaluate", "optimise"])


def check_replies(server, body, routes):
    for route in routes:
        reply = httpx.post(f"{server}/v1/{route}", json=body, timeout=120)
        assert reply.status_code in (200, 422)
        if reply.status_code == 422:
            assert all(fault["field"] and fault["msg"] for fault in reply.json()["detail"])
        else:
            # A NaN or an infinity is sent as null, which no number of a result may be.
            RESULTS[route].model_validate(reply.json())
