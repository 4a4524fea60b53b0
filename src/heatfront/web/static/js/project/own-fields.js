// Adding, describing and removing the planner's own units and fuels.

import { el } from "../dom.js";
import { folded } from "../form.js";
import { cleared } from "../keys.js";
import { block } from "../lists.js";
import { named, ownNames, ownUnits } from "./units.js";
import { hourlyFold, sourceField, unitFields, yearlyPrice } from "./value-fields.js";

const LONGEST_NAME = 36;

/** A name for the scenario's table, from what the planner calls the thing. */
function nameFor(words, taken, fallback) {
  const plain = words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, "_");
  const stem = plain.replace(/^[^a-z]+/, "").slice(0, LONGEST_NAME).replace(/_$/, "") || fallback;
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}

function adder(noun, placeholder, add, ...more) {
  const submit = () => {
    add(input.value.trim());
    input.value = "";
  };
  const input = el("input", { type: "text", maxlength: 60, placeholder, "aria-label": `Name of the new ${noun}`,
    onkeydown: ({ key }) => key === "Enter" && submit() });
  return el("div", { class: "adder named" }, input, more, el("button", { type: "button", onclick: submit }, `Add ${noun}`));
}

const ownFuels = (form, shared) => ownNames(form.keys, "carriers", shared.carriers);

export function ownUnitFields(form, shared) {
  const { keys } = form;
  const kinds = shared.technologies.filter(({ name }) => shared.kinds[name].repeatable);
  const kind = el("select", { "aria-label": "Kind of the new unit" }, kinds.map(({ label }) => el("option", {}, label)));
  kind.selectedIndex = kinds.findIndex(({ name, sells_power }) => shared.kinds[name].carrier === "biomass" && !sells_power);
  const relisted = (change) => {
    const list = keys.get("search.technologies") && change(keys.get("search.technologies"));
    return { "search.technologies": list?.length ? list : undefined };
  };
  const add = (label) => {
    const like = kinds[kind.selectedIndex];
    const name = nameFor(label, [...shared.technologies, ...ownUnits(form, shared)].map((unit) => unit.name), like.name);
    keys.set({ [`technologies.${name}`]: { like: like.name, ...(label && { label }) }, "search.method": "exact", ...relisted((list) => [...list, name]) });
  };
  const find = (name) => ownUnits(form, shared).find((unit) => unit.name === name);
  const fieldsOf = (name) => {
    const [unit, key] = [find(name), `technologies.${name}`];
    // Plants and trends that named it would otherwise be refused.
    const uses = () => [
      ...(keys.get("plants") ?? []).flatMap((_, index) => [`plants.${index}.${unit.size_key}`, `plants.${index}.dispatch.reserve_kw.${name}`]),
      ...Object.keys(keys.get("pathway.trends") ?? {}).filter((each) => each.startsWith(`${key}.`)).map((each) => `pathway.trends."${each}"`),
    ];
    const remove = () => keys.set({ ...cleared(key, ...uses()), ...relisted((list) => list.filter((each) => each !== name)) });
    const usual = shared.kinds[unit.like]?.carrier;
    const fuels = () => [[undefined, named(usual)],
      ...[...shared.carriers, ...ownFuels(form, shared)].filter((each) => each !== usual).map((each) => [each, named(each)])];
    return block(form, key, () => find(name)?.label ?? "", remove, unit.like && [
      el("p", { class: "hint" }, `It starts from the values of the catalogue's ${unit.noun}.`),
      form.text(`${key}.label`, "Label", { placeholder: named(name) }),
      usual && form.select(`${key}.carrier`, "Runs on", fuels),
      unit.needs?.endsWith(".source_c") && sourceField(form, { ...unit, label: unit.noun }),
      unit.needs?.endsWith(".max_kw") && form.number(unit.needs, "The site offers at most", { unit: "kW", min: 0, placeholder: "none" }),
      folded("Cost, performance and size", unitFields(form, shared, unit, [unit.needs])),
    ]);
  };
  return [
    form.each(el("div", { class: "fields" }), () => ownUnits(form, shared).map(({ name }) => name), fieldsOf),
    adder("unit", "Such as: Straw boiler", add, kind),
  ];
}

export function ownFuelFields(form, shared) {
  const { keys } = form;
  const add = (words) => keys.set({ [`carriers.${nameFor(words, [...shared.carriers, ...ownFuels(form, shared)], "fuel")}`]: { renewable: false } });
  const fieldsOf = (name) => {
    const key = `carriers.${name}`;
    // The units that ran on it go back to the fuel of their kind.
    const users = () => ownUnits(form, shared).map((unit) => `technologies.${unit.name}.carrier`).filter((each) => keys.get(each) === name);
    const remove = () => keys.set(cleared(key, ...users()));
    return block(form, key, () => named(name), remove, [
      yearlyPrice(form, name, "Price"),
      form.number(`${key}.co2_kg_per_mwh`, "Emission factor", { unit: "kg/MWh" }),
      form.check(`${key}.renewable`, "It is renewable", { always: true }),
      form.number(`${key}.renewable_share`, "The law counts as renewable", { unit: "share", min: 0, placeholder: "as ticked" }),
      form.check(`${key}.biomass`, "It counts towards the limit on biomass"),
      hourlyFold(form, shared, name, "Hourly prices"),
    ]);
  };
  return [
    form.each(el("div", { class: "fields" }), () => ownFuels(form, shared), fieldsOf),
    adder("fuel", "Such as: Straw", add),
    el("p", { class: "hint" }, "To burn it, choose it for one of your own units."),
  ];
}
