// The second step: the units that stand today, and the network that gives the heat a price.

import { el } from "../dom.js";
import { folded, group } from "../form.js";
import { cleared } from "../keys.js";
import { block, picker } from "../lists.js";
import { goTo } from "../live-form.js";
import { allUnits, existingKeyOf } from "./units.js";
import { hourlyOf } from "./value-fields.js";

const SIZE_LABELS = { collector: "Area", store: "Volume", chiller: "Cold output" };
const [PIPE_COST, HEAT_PUMP_COST] = ["network.cost_eur_per_m", "individual_heating.heat_pump_eur"];

function standingUnits(form, shared) {
  const { keys } = form;
  // A unit that has been added has no key until its size is typed.
  const added = new Set();
  const stands = (unit) => added.has(unit.name) || keys.get(existingKeyOf(unit)) !== undefined;
  const units = () => allUnits(form, shared).filter(({ size_unit }) => size_unit);
  const find = (name) => units().find((unit) => unit.name === name);
  const fieldsOf = (name) => {
    const [unit, key] = [find(name), `technologies.${name}`];
    added.add(name);
    const remove = () => (added.delete(name), keys.set(cleared(existingKeyOf(unit), `${key}.retires`)));
    return block(form, key, () => find(name)?.label ?? "", remove, [
      form.number(existingKeyOf(unit), SIZE_LABELS[unit.role] ?? "Heat output", { unit: unit.size_unit, min: 0 }),
      form.number(`${key}.retires`, "Retires in", { unit: "year", min: 0, max: 2200, placeholder: "never" }),
      unit.sells_power && form.when(() => !keys.get(hourlyOf("electricity")), form.number("carriers.electricity.export_price_eur_per_mwh",
        "Price of its power", { unit: "€/MWh", hint: "Or give hourly electricity prices in the next step." })),
    ]);
  };
  // Most networks have a boiler for the peak, so those come first.
  const offered = () => units().filter((unit) => !stands(unit)).sort((a, b) => (b.role === "peak") - (a.role === "peak"));
  const add = (name) => {
    added.add(name);
    form.refresh();
    goTo(form.find(existingKeyOf(find(name))).node);
  };
  return [
    el("p", { class: "hint" }, "Add each unit that you have. It costs no investment, and savings are then against your plant. For a new network, add none."),
    form.each(el("div", { class: "fields" }), () => units().filter(stands).map(({ name }) => name), fieldsOf),
    picker(form, "Kind of the unit that stands", "Add unit", () => offered().map(({ name, label }) => [name, label]), add),
  ];
}

function networkFields(form, shared) {
  const { keys } = form;
  const has = (key) => () => keys.get(key) !== undefined;
  const value = ({ key, label, unit }) => form.number(key, label, { unit, min: 0, placeholder: "default" });
  const values = (section) => shared.network_values.filter(({ key }) => key.startsWith(`${section}.`) && ![PIPE_COST, HEAT_PUMP_COST].includes(key)).map(value);
  return [
    el("p", { class: "hint" }, "With the network's length, each plant gets a heat price that also pays for the pipes."),
    form.ways("How the length is given", [
      {
        label: "Length",
        active: has("network.trench_m"),
        fields: form.number("network.trench_m", "Length of the trench", { unit: "m", min: 1, placeholder: "none",
          also: cleared("network.land_area_m2", "network.plot_ratio") }),
      },
      {
        label: "From the area",
        active: has("network.land_area_m2"),
        fields: [
          form.number("network.land_area_m2", "Land served", { unit: "m²", min: 100, also: cleared("network.trench_m") }),
          form.number("network.plot_ratio", "Plot ratio", { unit: "m²/m²", min: 0, max: 20, hint: "The floor area of the buildings, divided by the land." }),
        ],
      },
    ]),
    form.when(has("network"),
      form.number("network.connections", "Buildings connected", { min: 1, placeholder: "none" }),
      value({ key: PIPE_COST, label: "Cost of the pipes", unit: "€/m" }),
      form.when(has("network.connections"), form.number(HEAT_PUMP_COST, "A building's own heat pump", { unit: "€", min: 0, placeholder: "default",
        hint: "The network is compared with this. Ask a local installer." })),
      form.check("network.new", "The network is still to be built"),
      folded("Pipes and substations", values("network")),
      folded("Heating each building alone", values("individual_heating")),
      el("button", { type: "button", class: "link", onclick: () => keys.set(cleared("network", "individual_heating")) }, "Leave the network out")),
  ];
}

export const todayFields = (form, shared) => [group("Units that stand today", standingUnits(form, shared)), group("Network", networkFields(form, shared))];
