// The sizes of each pinned or own plant, and how it is run.

import { el } from "../dom.js";
import { folded } from "../form.js";
import { cleared } from "../keys.js";
import { addButton, picker, tableList } from "../lists.js";
import { goTo } from "../live-form.js";
import { allUnits } from "./units.js";

const SWITCHES = {
  biomass_first: "Biomass runs before the heat pumps",
  charge_ahead: "The store is charged ahead of a peak",
  cycle_biomass: "At low load, biomass runs by turns",
  absorption_on_surplus: "Absorption runs only on spare solar heat",
};
const AIMS = {
  co2_value_eur_per_t: ["Counts a tonne at", "€/t"],
  max_biomass_mwh: ["Burns at most", "MWh/year"],
  max_co2_kg_per_mwh: ["Emits at most", "kg/MWh"],
  min_renewable_heat_share: ["Renewable heat, at least", "share"],
  min_renewable_share: ["Renewable primary energy, at least", "share"],
};

function dispatchFields(form, key) {
  const isOptimal = () => form.keys.get(`${key}.strategy`) === "optimal";
  const within = (table) => Object.keys(table).map((name) => `${key}.${name}`);
  return [
    form.select(`${key}.strategy`, "It is run", [[undefined, "By rules, if they can"], ["optimal", "By the hour's prices"]],
      { also: (strategy) => cleared(...within(strategy ? SWITCHES : AIMS)) }),
    form.when(() => !isOptimal(), Object.entries(SWITCHES).map(([name, label]) => form.check(`${key}.${name}`, label))),
    form.when(isOptimal, Object.entries(AIMS).map(([name, [label, unit]]) => form.number(`${key}.${name}`, label, { unit, min: 0, placeholder: "any" }))),
  ];
}

export function plantFields(form, shared, own) {
  const { keys } = form;
  const fields = (key, number) => {
    const unitsThat = (has) => allUnits(form, shared).filter(({ size_key }) => (keys.get(`${key}.${size_key}`) !== undefined) === has);
    const size = (sizeKey) => {
      const unit = allUnits(form, shared).find(({ size_key }) => size_key === sizeKey);
      // The reserve was a part of the old size, and may be more than the whole of the new one.
      return form.number(`${key}.${sizeKey}`, unit.label, { unit: unit.size_unit, min: 0, placeholder: "none", also: cleared(`${key}.dispatch.reserve_kw.${unit.name}`) });
    };
    const add = (sizeKey) => {
      keys.set({ [`${key}.${sizeKey}`]: 0 });
      const { node } = form.find(`${key}.${sizeKey}`);
      goTo(node);
      node.querySelector("input").select();
    };
    return [
      form.text(`${key}.name`, "Name", { placeholder: `Your plant ${number}` }),
      form.each(el("div", { class: "fields" }), () => unitsThat(true).map(({ size_key }) => size_key), size),
      picker(form, "A unit to add to this plant", "Add", () => unitsThat(false).map(({ size_key, label }) => [size_key, label]), add),
      folded("How it is run", dispatchFields(form, `${key}.dispatch`)),
    ];
  };
  return [
    el("p", { class: "hint" }, "Pin a plant in the table, or enter your own. Each is priced at the current inputs, drawn against the front, and compared in the report."),
    tableList(form, "plants", { title: (_, number) => own.nameOf(number - 1), fields }),
    addButton("Enter a plant", () => own.enter()),
  ];
}
