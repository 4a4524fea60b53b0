// Hourly power prices, as several studies take them.

import { fileField } from "../file-field.js";
import { cleared } from "../keys.js";

/** For prices that are given: their year, and a new mean and spread. */
export const rescalingFields = (form, table) => [
  form.when(() => form.keys.get(`${table}.zone`), form.number(`${table}.year`, "Year",
    { min: 0, max: 2100, placeholder: "2018", hint: "For any other year, the server asks Energy-Charts." })),
  form.number(`${table}.mean_eur_per_mwh`, "Move their mean to", { unit: "€/MWh", placeholder: "as it is" }),
  form.number(`${table}.spread_eur_per_mwh`, "Standard deviation", { unit: "€/MWh", min: 0, placeholder: "as it is" }),
];

/** Prices that may be left out: a zone's, or a file's. */
export function optionalPrices(form, shared, table, label) {
  return [
    form.when(() => !form.keys.get(`${table}.file`), form.select(`${table}.zone`, label, [[undefined, "None"], ...Object.entries(shared.price_zones)],
      { also: (zone) => (zone ? {} : cleared(table)) })),
    fileField(form, table, "price", `A file for ${label.toLowerCase()}`, { replaces: [`${table}.zone`], removable: true, titled: true, goesWith: [table] }),
    form.when(() => form.keys.get(table), rescalingFields(form, table)),
  ];
}
