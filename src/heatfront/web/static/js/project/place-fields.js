// The first step: where the plant stands, and what it must supply.

import { el } from "../dom.js";
import { fileField, withoutFile } from "../file-field.js";
import { folded, group } from "../form.js";
import { siteFields } from "../site-fields.js";
import { catalogueFields } from "./value-fields.js";

const TEMPERATURES = ["heat.supply_c", "heat.return_c"];

function demand(form, side, label, yearly) {
  const { keys } = form;
  const hasFile = () => keys.get(`${side}.file`) !== undefined;
  const replaces = ["annual_mwh", "schedule", ...(side === "heat" ? ["method"] : [])].map((name) => `${side}.${name}`);
  return form.ways(`${label} demand`, [
    {
      label: `Yearly ${side}`,
      active: () => !hasFile(),
      enter: () => ({ ...withoutFile(side, side), [`${side}.annual_mwh`]: keys.get(`${side}.annual_mwh`) ?? yearly }),
      fields: form.number(`${side}.annual_mwh`, `${label} demand`, {
        unit: "MWh/year", min: side === "heat" ? 0.001 : 0, max: 1e9, required: side === "heat", placeholder: side === "cold" ? "none" : "",
        hint: side === "heat" ? "As sent into the network, losses included." : "Empty it if there is no cooling network.",
      }),
    },
    { label: "Metered file", active: hasFile, fields: fileField(form, side, side, `A ${side} load file`, { replaces }) },
  ]);
}

function varyingTemperatures(form) {
  const file = (name, label, replaces) => fileField(form, `heat.hourly_${name}`, "temperature", label,
    { replaces: [name, ...replaces].map((each) => `heat.${each}`), removable: true, titled: true });
  return [
    form.when(() => !form.keys.get("heat.hourly_supply_c"), form.points("heat.supply_curve", "Supply by the weather",
      { placeholder: "none", hint: "Outdoor °C and supply °C in pairs: -10:95 10:75", also: { "heat.supply_c": undefined } })),
    file("supply_c", "Supply temperatures", ["supply_curve"]),
    file("return_c", "Return temperatures", []),
  ];
}

export function placeFields(form, shared) {
  const lacks = (...names) => () => names.every((name) => form.keys.get(`heat.${name}`) === undefined);
  return [
    group("Place", siteFields(form, shared)),
    group("Demand", [
      demand(form, "heat", "Heat", 10000),
      form.when(lacks("supply_curve", "hourly_supply_c"), form.number(TEMPERATURES[0], "Supply temperature", { source: false })),
      form.when(lacks("hourly_return_c"), form.number(TEMPERATURES[1], "Return temperature", { source: false })),
      demand(form, "cold", "Cold", 1000),
      folded("Temperatures that vary", varyingTemperatures(form)),
      folded("Losses and demand model", [
        form.when(lacks("file", "schedule"), form.select("heat.method", "Heat model",
          [[undefined, "The site's default"], ["degree-days", "Degree days"], ["inertia", "Inertia"], ["degree-hours", "Degree hours"]])),
        el("h3", {}, "Heat"), catalogueFields(form, "heat.", [...TEMPERATURES, "heat.supply_curve"]),
        el("h3", {}, "Cold"), catalogueFields(form, "cold."),
      ]),
    ]),
  ];
}
