// An editor for trends: any number of the project, with its values by year.

import { el } from "../dom.js";
import { cleared } from "../keys.js";
import { block, picker } from "../lists.js";
import { goTo } from "../live-form.js";
import { shortened } from "../numbers.js";
import { allUnits, named } from "./units.js";

// Where the plan is, how it is searched, and what is counted in whole years have no course over time.
const TIMELESS = /^(site|pathway|plants)\.|^search\.(tolerance|co2_value)_|\.retires$|_years$/;
const SECTIONS = { heat: "Heat", cold: "Cold", network: "Network", individual_heating: "Each building alone", waste_heat: "Waste heat" };
const pathOf = (key) => `pathway.trends."${key}"`;

/** Each number that has a field, by key. Several units and fuels have fields of one label, so this says whose it is. */
function numbersOf(form, shared) {
  const units = allUnits(form, shared);
  const fields = form.fields.filter((node) => node.querySelector(":scope > input.number") && !TIMELESS.test(node.dataset.key));
  return new Map(fields.map((node) => {
    const { key } = node.dataset;
    const [section, name, inner] = key.split(".");
    const owner = section === "technologies" ? units.find((unit) => unit.name === name)?.label : section === "carriers" ? named(name) : SECTIONS[section];
    const words = node.querySelector("label").textContent;
    const label = inner === "hourly_prices" ? `Hourly prices, ${words.replace("Move their mean to", "mean").toLowerCase()}` : words;
    const unit = node.querySelector(".unit").textContent;
    return [key, {
      label: owner && !label.startsWith(owner) ? `${owner}: ${label[0].toLowerCase()}${label.slice(1)}`.replace("o&M", "O&M").replace("cO2", "CO2") : label,
      unit: unit === "%" ? "share" : unit,
      // The inputs that are not folded away are the ones that matter most.
      rank: section === "technologies" ? 2 : Number(Boolean(node.closest(".group .group"))),
    }];
  }));
}

export function trendFields(form, shared, isInSight) {
  const { keys } = form;
  // The years of each trend that have a field. They stay when their values are emptied.
  const shown = new Map();
  const trends = () => [...new Set([...shown.keys(), ...Object.keys(keys.get("pathway.trends") ?? {})])];
  const milestones = () => [keys.get("pathway.years") ?? []].flat().filter((year) => year >= 2000 && year <= 2100).map(String);
  const fieldsOf = (key) => {
    const path = pathOf(key);
    const { label = key, unit } = numbersOf(form, shared).get(key) ?? {};
    shown.set(key, new Set(Object.keys(keys.get(path) ?? {})));
    const years = () => [...new Set([...milestones(), ...shown.get(key) ?? [], ...Object.keys(keys.get(path) ?? {})])].sort();
    const others = () => Array.from({ length: 41 }, (_, ahead) => String(Number(milestones()[0] ?? new Date().getFullYear()) + ahead)).filter((year) => !years().includes(year));
    const remove = () => (shown.delete(key), keys.set(cleared(path)));
    return block(form, path, () => label, remove, [
      form.each(el("div", { class: "fields trend" }), years, (year) => form.number(`${path}.${year}`, year, { unit, placeholder: "–" })),
      picker(form, `Another year for ${label}`, "Add year", () => others().map((year) => [year, year]), (year) => (shown.get(key).add(year), form.refresh())),
    ]);
  };
  const add = (key) => {
    const now = keys.get(key) ?? shortened(Number(form.defaults.get(key)?.value));
    const [first, last] = [milestones()[0], milestones().at(-1)];
    shown.set(key, new Set());
    keys.set(Number.isFinite(now) && first ? { [`${pathOf(key)}.${first}`]: now } : {});
    if (last) goTo(form.find(`${pathOf(key)}.${last}`).node);
  };
  const offered = () => (isInSight() ? [...numbersOf(form, shared)] : [])
    .filter(([key]) => !trends().includes(key)).sort(([, a], [, b]) => a.rank - b.rank).map(([key, { label }]) => [key, label]);
  // A block takes its label and unit from the number's own field, which may have to wait for the defaults.
  const ready = () => (form.defaults.size && form.node.childElementCount ? trends() : []);
  return [form.each(el("div", { class: "fields" }), ready, fieldsOf), picker(form, "A number that changes", "Add trend", offered, add)];
}
