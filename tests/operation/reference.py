"""The dispatch as the manual states it, in plain Python with branches.

It shares no code with the kernel. It finds what is cyclic by living through the same year again and
again until it repeats.
"""

from collections import Counter

FIELDS = ("trough", "fresnel", "flat_plate")
HEAT_PUMPS = ("water_heat_pump", "air_heat_pump")


def reference_year(year, plant, values):
    model = Reference(year, Counter(plant), values)
    totals = settle(model.run)
    return {f"{name}_mwh": kwh / 1000 for name, kwh in totals.items()}


def settle(lap):
    level = 0.0
    for _ in range(20_000):
        result, end = lap(level)
        if abs(end - level) < 1e-8:
            return result
        level = end
    raise AssertionError("the reference did not settle")


class Reference:
    def __init__(self, year, plant, values):
        self.year, self.plant, self.values = year, plant, values
        self.cop = values["technologies.absorption_chiller.cop"]
        volume = plant["tank_m3"] + plant["pit_m3"]
        self.capacity = volume * 22.7
        lost = sum(
            plant[f"{s}_m3"] * values[f"technologies.{s}.loss_share_per_day"]
            for s in ("tank", "pit")
        )
        self.loss_share = lost / volume / 24 if volume else 0
        self.peak_kw = plant["gas_boiler_kw"] + plant["electric_boiler_kw"]
        self.hours = range(len(year.heat_kw))
        nothing = [0.0 for _ in self.hours]
        self.useful = self.plan(lambda hour: 0)
        ahead = plant["charge_ahead"]
        self.to_spare_peak = self.plan(self.base_kw) if ahead else nothing
        self.to_meet_load = (
            self.plan(lambda h: self.base_kw(h) + self.peak_kw) if ahead else nothing
        )

    def solar(self, hour):
        return sum(self.plant[f"{k}_m2"] * self.year.yield_kw_per_m2[k][hour] for k in FIELDS)

    def waste_kw(self, hour):
        return min(self.plant["waste_heat_kw"], self.year.offered_kw["waste_heat"][hour])

    def pump_kw(self, pump, hour):
        share = self.year.output_share[pump][hour] if pump in self.year.output_share else 1
        return self.plant[f"{pump}_kw"] * share

    def pumps_kw(self, hour):
        return sum(self.pump_kw(pump, hour) for pump in HEAT_PUMPS)

    def base_kw(self, hour):
        return self.waste_kw(hour) + self.pumps_kw(hour) + self.plant["biomass_boiler_kw"]

    def least_absorption(self, hour):
        cold = self.year.cold_kw[hour]
        if self.plant["absorption_on_surplus"]:
            cold = max(cold - self.plant["compression_chiller_kw"], 0)
        return min(cold, self.plant["absorption_chiller_kw"])

    def plan(self, supply_kw):
        """The least level at the end of each hour with which `supply_kw` gets through the year."""

        def lap(level):
            levels = {}
            for hour in reversed(self.hours):
                levels[hour] = level
                load = self.year.heat_kw[hour] + self.least_absorption(hour) / self.cop
                level = (level + load - self.solar(hour) - supply_kw(hour)) / (1 - self.loss_share)
                level = min(max(level, 0), self.capacity)
            return levels, level

        return settle(lap)

    def biomass(self, load):
        minimum = (
            self.plant["biomass_boiler_kw"] * self.values["technologies.biomass_boiler.min_load"]
        )
        seen = load + (self.capacity / 3 if self.plant["cycle_biomass"] else 0)
        if seen >= 1.25 * minimum:
            share = 1.0
        elif seen <= 0.75 * minimum:
            share = 0.0
        else:
            share = (seen / minimum - 0.75) / 0.5
        return share * min(load, self.plant["biomass_boiler_kw"])

    def base_units(self, hour, load):
        out = {"waste_heat": min(load, self.waste_kw(hour))}
        load -= out["waste_heat"]
        out["biomass_boiler"] = self.biomass(
            load if self.plant["biomass_first"] else max(load - self.pumps_kw(hour), 0)
        )
        load -= out["biomass_boiler"]
        for pump in HEAT_PUMPS:
            out[pump] = min(load, self.pump_kw(pump, hour))
            load -= out[pump]
        return out

    def run(self, level):
        totals = Counter()
        for hour in self.hours:
            heat, cold = self.year.heat_kw[hour], self.year.cold_kw[hour]
            loss = level * self.loss_share
            level += self.solar(hour) - loss - heat
            absorption = self.least_absorption(hour)
            if level > self.useful[hour]:
                spare = (level - self.useful[hour]) * self.cop
                absorption = max(absorption, min(spare, cold, self.plant["absorption_chiller_kw"]))
            level -= absorption / self.cop

            out = self.base_units(hour, max(self.to_spare_peak[hour] - level, 0))
            level += sum(out.values())
            for boiler in ("gas_boiler", "electric_boiler"):
                out[boiler] = min(
                    max(self.to_meet_load[hour] - level, 0), self.plant[f"{boiler}_kw"]
                )
                level += out[boiler]

            unmet = dumped = 0.0
            if level < 0:
                unmet, level = -level, 0.0
            elif level > self.capacity:
                dumped, level = level - self.capacity, self.capacity
            if unmet > heat:
                absorption -= (unmet - heat) * self.cop
                unmet = heat
            compression = min(cold - absorption, self.plant["compression_chiller_kw"])
            totals.update(out, store_loss=loss, solar_dumped=dumped, unmet_heat=unmet)
            totals.update(absorption_chiller=absorption, compression_chiller=compression)
            totals.update(unmet_cold=cold - absorption - compression)
            for pump in HEAT_PUMPS:
                totals[f"{pump}_input"] += out[pump] * self.year.input_share[pump][hour]
        return totals, level
