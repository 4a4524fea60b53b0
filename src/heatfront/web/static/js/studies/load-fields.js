// Fields for a load that several studies have.

import { fileField } from "../file-field.js";
import { folded } from "../form.js";

const WEIGHTS = { hourly: "Weights of the 24 hours", daily: "Weights of the 7 days, from Monday", monthly: "Weights of the 12 months" };

export const scheduleFields = (form, table) =>
  Object.entries(WEIGHTS).map(([name, label]) => form.numbers(`${table}.schedule.${name}`, label, { placeholder: "flat", most: 999, list: true }));

/** A yearly total with its schedule, or else a file. */
export function yearlyOrFile(form, table, label, kind, file) {
  const has = (name) => form.keys.get(`${table}.${name}`) !== undefined;
  return [
    form.when(() => !has("file"), form.number(`${table}.annual_mwh`, label, { unit: "MWh/year", min: 0, placeholder: "none" }),
      form.when(() => has("annual_mwh") || has("schedule"), folded("When it is needed", scheduleFields(form, table)))),
    fileField(form, table, kind, file, { replaces: ["annual_mwh", "schedule", "country"].map((name) => `${table}.${name}`), removable: true }),
  ];
}
