// A system's meters, for the indicators. Each is a file of its own, or a column of a file that they share.

import { el } from "../dom.js";
import { fileField } from "../file-field.js";
import { folded } from "../form.js";
import { cleared } from "../keys.js";
import { block } from "../lists.js";

const MAIN_METERS = { heat_use: "Heat use", power_use: "Power use", gas: "Gas bought", power_import: "Power bought" };
const MORE_METERS = {
  heat_production: "Own heat", power_production: "Own power", power_export: "Power sold", biomass: "Biomass bought",
  other_fuel: "Other fuel bought", heat_import: "Heat bought", power_forecast: "Power use as forecast",
  heating_output: "Heat pump output", heating_electricity: "Heat pump electricity",
  cooling_output: "Cooling output", cooling_electricity: "Cooling electricity",
  hot_water_tap: "Hot water at the tap", hot_water_stored: "Hot water stored", hot_water_electricity: "Hot water electricity",
};

/** `replaces` gives the keys that a first meter makes redundant. */
export function meterFields(form, side, replaces) {
  const { keys } = form;
  const table = `${side}.meters`;
  const has = (key) => keys.get(key) !== undefined;
  const isShared = () => has(`${table}.file`);
  const meter = (key, label) => [
    form.when(() => isShared() && !has(`${key}.file`), form.text(`${key}.column`, `Column of ${label}`, { placeholder: "none" })),
    form.when(() => !isShared() || has(`${key}.file`), fileField(form, key, "heat", `A file of ${label}`, { removable: true, titled: true, replaces })),
  ];
  const meters = (listed) => Object.entries(listed).map(([name, label]) => meter(`${table}.${name}`, label.toLowerCase()));
  const zones = () => [...new Set([...Object.keys(keys.get(`${table}.zones`) ?? {}), ...(keys.get(`${side}.units`) ?? []).map(({ zone }) => zone)])]
    .filter((name) => name && !String(name).includes('"'));
  const zone = (name) => {
    const key = `${table}.zones."${name}"`;
    return block(form, key, () => `Zone ${name}`, () => keys.set(cleared(key)), meter(key, "its net load"));
  };
  const sharedFile = fileField(form, table, "heat", `The ${side}'s meter file`, { shared: true, removable: true, replaces });
  return [
    el("p", { class: "hint" }, "Drop one file with a column for each meter, or a file for each."),
    sharedFile,
    meters(MAIN_METERS),
    folded("More meters", [meters(MORE_METERS), form.each(el("div", { class: "fields" }), zones, zone)]),
  ];
}
