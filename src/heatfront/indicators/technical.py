"""Heat pumps, stores and their control. A series is mean kW in equal steps."""

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.indicators.indicator import indicator, quotient, unavailable

_KJ_PER_KWH = 3600


@indicator("TECH 1.1, 1.2, 1.3, 1.4", "COP", "")
def cop(useful_energy: float, electricity: float) -> float:
    """Useful energy ÷ electricity, auxiliaries included.

    Source: HYSTORE D1.2, TECH 1.1 to 1.4.

    Args:
        useful_energy: The heat or cold delivered, in any unit of energy.
        electricity: The electricity used, in the same unit.

    Returns:
        The coefficient of performance, which has no unit.
    """
    return quotient(useful_energy, electricity, "the electricity used")


@indicator("TECH 2.1", "Compactness", "share")
def compactness(material_m3: float, outer_m3: float) -> float:
    """The material's volume ÷ the outer volume without insulation.

    Source: HYSTORE D1.2, TECH 2.1.

    Args:
        material_m3: The volume of the storage material.
        outer_m3: The store's outer volume.

    Returns:
        A fraction.
    """
    return quotient(material_m3, outer_m3, "the outer volume")


@indicator("TECH 2.2", "Capacity", "kWh")
def phase_change_capacity(
    mass_kg: float,
    latent_kj_per_kg: float,
    solid_kj_per_kgk: float,
    liquid_kj_per_kgk: float,
    melting_c: float,
    low_c: float,
    high_c: float,
    components_kj_per_k: float = 0,
) -> float:
    """The material's latent and sensible heat between two temperatures, plus the components'.

    Source: HYSTORE D1.2, TECH 2.2.

    Args:
        mass_kg: The mass of the phase-change material.
        latent_kj_per_kg: Its heat of melting.
        solid_kj_per_kgk: Its specific heat as a solid.
        liquid_kj_per_kgk: Its specific heat as a liquid.
        melting_c: Its melting point.
        low_c: The temperature of the empty store.
        high_c: The temperature of the full store.
        components_kj_per_k: The heat capacity of the vessel and the other parts.

    Returns:
        The capacity in kWh.
    """
    melts_c = min(max(melting_c, low_c), high_c)
    sensible = solid_kj_per_kgk * (melts_c - low_c) + liquid_kj_per_kgk * (high_c - melts_c)
    latent = latent_kj_per_kg if low_c <= melting_c <= high_c else 0
    return (mass_kg * (latent + sensible) + components_kj_per_k * (high_c - low_c)) / _KJ_PER_KWH


@indicator("TECH 3.2", "Capacity", "kWh")
def sorption_capacity(
    mass_kg: float,
    uptake_kg_per_kg: float,
    sorption_kj_per_kg: float,
    sorbent_kj_per_kgk: float,
    low_c: float,
    high_c: float,
    components_kj_per_k: float = 0,
) -> float:
    """The sorbent's sorption and sensible heat between two temperatures, plus the components'.

    Source: HYSTORE D1.2, TECH 3.2.

    Args:
        mass_kg: The mass of the sorbent.
        uptake_kg_per_kg: The mass that each kg of it takes up in a cycle.
        sorption_kj_per_kg: The heat of sorption, for each kg that is taken up.
        sorbent_kj_per_kgk: The sorbent's specific heat.
        low_c: The temperature of the empty store.
        high_c: The temperature of the full store.
        components_kj_per_k: The heat capacity of the vessel and the other parts.

    Returns:
        The capacity in kWh.
    """
    sensible = (mass_kg * sorbent_kj_per_kgk + components_kj_per_k) * (high_c - low_c)
    return (mass_kg * uptake_kg_per_kg * sorption_kj_per_kg + sensible) / _KJ_PER_KWH


@indicator("TECH 2.3", "Density", "kWh/m³")
def storage_density(capacity_kwh: float, outer_m3: float) -> float:
    """Capacity ÷ outer volume.

    Source: HYSTORE D1.2, TECH 2.3.

    Args:
        capacity_kwh: The heat that the store holds.
        outer_m3: The store's outer volume.

    Returns:
        The density in kWh/m³.
    """
    return quotient(capacity_kwh, outer_m3, "the outer volume")


@indicator("TECH 2.4, 3.3", "Efficiency", "share")
def storage_efficiency(discharged_kwh: float, charged_kwh: float, auxiliary_kwh: float) -> float:
    """Discharged ÷ (charged + auxiliary energy).

    Source: HYSTORE D1.2, TECH 2.4 and 3.3.

    Args:
        discharged_kwh: The energy taken out.
        charged_kwh: The energy put in.
        auxiliary_kwh: The energy used by pumps and other auxiliaries.

    Returns:
        A fraction.
    """
    return quotient(discharged_kwh, charged_kwh + auxiliary_kwh, "the energy put in")


@indicator("TECH 2.5", "Hot water cycles", "a day")
def hot_water_cycles(
    daily_hot_water_kwh: float, capacity_kwh: float, loss_per_cycle_kwh: float
) -> float:
    """The daily need ÷ (capacity − loss per cycle).

    Source: HYSTORE D1.2, TECH 2.5.

    Args:
        daily_hot_water_kwh: A day's demand for hot water.
        capacity_kwh: The heat that the store holds.
        loss_per_cycle_kwh: The heat that it loses in one cycle.

    Returns:
        The number of cycles a day.
    """
    if loss_per_cycle_kwh >= capacity_kwh:
        raise unavailable("It is undefined, because a cycle loses all that the store holds.")
    return daily_hot_water_kwh / (capacity_kwh - loss_per_cycle_kwh)


@indicator("TECH 2.6, 3.5", "Time", "h")
def transfer_time(capacity_kwh: float, power_kw: float) -> float:
    """Capacity ÷ nominal power.

    Source: HYSTORE D1.2, TECH 2.6 and 3.5.

    Args:
        capacity_kwh: The heat that the store holds.
        power_kw: Its nominal power of charging or of discharging.

    Returns:
        The time in hours.
    """
    return quotient(capacity_kwh, power_kw, "the nominal power")


@indicator("TECH 3.1", "Temperature", "°C")
def sorption_temperature(measured_c: float) -> float:
    """As measured.

    Source: HYSTORE D1.2, TECH 3.1.

    Args:
        measured_c: The sorption store's temperature.

    Returns:
        The same temperature in °C.
    """
    return measured_c


@indicator("TECH 3.4", "Power", "kW")
def sorption_power(measured_kw: float) -> float:
    """As measured.

    Source: HYSTORE D1.2, TECH 3.4.

    Args:
        measured_kw: The sorption store's power.

    Returns:
        The same power in kW.
    """
    return measured_kw


@indicator("TECH 4", "Control cost", "")
def control_cost(
    load_kwh: Floats,
    cop: float,
    pv_kwh: Floats,
    import_eur: float,
    export_eur: float,
    weights: tuple[float, float, float] = (1, 1, 1),
) -> float:
    """a × Σ (load ÷ COP − PV)² + b × import cost − c × export revenue, in kWh and €.

    Source: HYSTORE D1.2, TECH 4.

    Args:
        load_kwh: The thermal load in each step.
        cop: The heat pump's coefficient of performance.
        pv_kwh: The PV output in each step.
        import_eur: The cost of the power imported.
        export_eur: The revenue from the power exported.
        weights: The weights a, b and c.

    Returns:
        The weighted sum, which has no unit.
    """
    mismatch = np.sum((load_kwh * quotient(1, cop, "the COP") - pv_kwh) ** 2)
    return float(weights[0] * mismatch + weights[1] * import_eur - weights[2] * export_eur)


@indicator("TECH 5.1", "Peak", "kW")
def peak(power_kw: Floats) -> float:
    """The largest step of a period.

    Source: HYSTORE D1.2, TECH 5.1.

    Args:
        power_kw: The mean power in each step.

    Returns:
        The peak in kW.
    """
    return float(np.max(power_kw))


@indicator("TECH 5.2", "Controller computing time", "s")
def computing_time(logged_seconds: Floats) -> float:
    """The mean of the times logged.

    Source: HYSTORE D1.2, TECH 5.2.

    Args:
        logged_seconds: The time that each run of the controller took.

    Returns:
        The mean in seconds.
    """
    return quotient(np.sum(logged_seconds), len(logged_seconds), "the number of runs")


@indicator("TECH 5.3", "Prediction error", "share")
def prediction_error(predicted: Floats, real: Floats) -> float:
    """Σ abs(predicted − real) ÷ Σ predicted.

    Source: HYSTORE D1.2, TECH 5.3.

    Args:
        predicted: The predicted value of each step, in any unit.
        real: The measured value of each step, in the same unit.

    Returns:
        A fraction.
    """
    return quotient(np.abs(np.subtract(predicted, real)).sum(), np.sum(predicted), "the prediction")
