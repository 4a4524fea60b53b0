"""The best year with foresight, as a linear programme.

In some hours, as at negative prices, it would pay to charge and discharge at once. The programme
is first solved with such an hour shared between the two, which bounds what any operation can earn.
Each of those hours is then given to one machine, and it is solved again.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import ServiceError
from heatfront.studies.carnot.operation import Operation


def optimal(rule: Operation) -> tuple[Operation, float]:
    """The operation, and the most by which its revenue can be short of the true optimum."""
    machine, year = rule.machine, rule.year
    heat_eur = machine.study.heat.price_eur_per_mwh if machine.study.heat else 0
    cost = _charging_cost(rule) / machine.stored_per_power_in
    worth = year.selling + heat_eur * machine.rejected_per_power_out * (year.servable_heat > 0)
    torn = worth / machine.taken_per_power_out > cost
    always = np.ones(len(torn), dtype=bool)
    shared = _solve(rule, always, always)
    if not np.any(torn & (shared.power_in > 0) & (shared.power_out > 0)):
        return max(_netted(shared), rule, key=lambda run: run.revenue_eur), 0.0

    # Rounding the running sum gives each machine as many of these hours as it had in parts.
    charging, discharging = (
        shared.power_in / machine.heat_pump_mw,
        shared.power_out / machine.orc_mw,
    )
    part = torn * charging / np.maximum(charging + discharging, 1e-12)
    charges = np.diff(np.round(np.cumsum(part)), prepend=0) > 0
    best = _netted(_solve(rule, ~torn | charges, ~torn | ~charges))
    if best.revenue_eur < rule.revenue_eur:
        charges = rule.power_in > 0
        best = _netted(_solve(rule, ~torn | charges, ~torn | ~charges))
    return best, max(shared.revenue_eur - best.revenue_eur, 0)


def _charging_cost(run: Operation) -> Floats:
    return (
        run.year.buying
        + run.machine.study.source.price_eur_per_mwh * run.machine.source_per_power_in
    )


def _solve(like: Operation, may_charge: Mask, may_discharge: Mask) -> Operation:
    """Variables, in MW for each MW of ORC: power in, power out, level, heat sold and buffer."""
    machine, year, study = like.machine, like.year, like.machine.study
    hours, scale = len(year.buying), machine.orc_mw
    ones, same = np.ones(hours), sparse.eye_array(hours)
    step = same - sparse.eye_array(hours, k=-1) - sparse.eye_array(hours, k=hours - 1)
    limited = year.source is not None and study.source.limits_charging
    rows = sparse.block_array(
        [
            [
                -machine.stored_per_power_in * same,
                machine.taken_per_power_out * same,
                step,
                None,
                None,
            ],
            [same * (scale / machine.heat_pump_mw), same, None, None, None],
            [None, -machine.rejected_per_power_out * same, None, same, None],
            [machine.source_per_power_in * same, None, None, None, step],
        ],
        format="csr",
    )
    offered = year.source / scale if year.source is not None and limited else np.inf * ones
    limits = LinearConstraint(
        rows,
        np.repeat([0, -np.inf, -np.inf, -np.inf], hours),
        np.concatenate([0 * ones, ones, 0 * ones, offered]),
    )
    most = [
        machine.heat_pump_mw * may_charge,
        machine.orc_mw * may_discharge,
        machine.store_mwh * ones,
        year.servable_heat,
        year.buffer_mwh * limited * ones,
    ]
    heat_eur = study.heat.price_eur_per_mwh if study.heat else 0
    costs = [_charging_cost(like), -year.selling, 0 * ones, -heat_eur * ones, 0 * ones]
    solved = milp(
        np.concatenate(costs), constraints=limits, bounds=Bounds(0, np.concatenate(most) / scale)
    )
    if solved.x is None:
        raise ServiceError(f"The solver found no optimum: {solved.message}")
    values = np.clip(np.where(solved.x > 1e-9, solved.x, 0).reshape(5, hours) * scale, 0, most)
    return Operation(machine, year, *values[:3])


def _netted(run: Operation) -> Operation:
    """Where doing both earns nothing, the solver may still do it. Only the difference is kept."""
    stored, taken = run.machine.stored_per_power_in, run.machine.taken_per_power_out
    change = run.power_in * stored - run.power_out * taken
    return Operation(
        run.machine,
        run.year,
        np.maximum(change, 0) / stored,
        np.maximum(-change, 0) / taken,
        run.level,
    )
