// The optimiser's inputs. Technologies and their values come from the server's catalogue.

import { el, fill, swatch } from "../dom.js";
import { fileField, withoutFile } from "../file-field.js";
import { folded, group } from "../form.js";
import { siteFields } from "../site-fields.js";

const MAIN_PRICES = ["gas", "biomass", "electricity"];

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
      }),
    },
    { label: "Metered file", active: hasFile, fields: fileField(form, side, side, `A ${side} load file`, { replaces }) },
  ]);
}

function switches(form, technologies) {
  const { keys } = form;
  const lacksFacts = ({ needs }) => Boolean(needs) && keys.get(needs) === undefined;
  const isOn = (unit) => !lacksFacts(unit) && (keys.get("search.technologies")?.includes(unit.name) ?? true);
  const boxes = technologies.map(() => el("input", { type: "checkbox", onchange: () => {
    const chosen = technologies.filter((_, index) => boxes[index].checked);
    const all = chosen.length === technologies.filter((unit) => !lacksFacts(unit)).length;
    keys.set({ "search.layout": undefined, "search.technologies": all ? undefined : chosen.map(({ name }) => name) });
  } }));
  const labels = technologies.map((unit, index) => el("label", { class: "switch" }, boxes[index], swatch(unit.colour), unit.role === "chiller" ? unit.short_label : unit.label));
  const node = el("div", { class: "fields", "data-key": "search.technologies" },
    el("fieldset", { class: "switches" }, el("legend", { class: "unseen" }, "Technologies"), labels),
    el("p", { class: "problem", role: "alert", hidden: true }));
  let lacking = technologies.filter(lacksFacts);
  return form.live(node, () => {
    // A source that has just been described is wanted; one that has been taken away cannot be.
    const turned = technologies.filter((unit) => lacksFacts(unit) !== lacking.includes(unit));
    lacking = technologies.filter(lacksFacts);
    if (turned.length && keys.get("search.technologies")) {
      keys.set({ "search.technologies": technologies.filter((unit) => !lacksFacts(unit) && (isOn(unit) || turned.includes(unit))).map(({ name }) => name) });
    }
    technologies.forEach((unit, index) => {
      Object.assign(boxes[index], { checked: isOn(unit), disabled: lacksFacts(unit) });
      labels[index].title = lacksFacts(unit) ? "Describe its source under “What the site offers”" : "";
    });
  });
}

/** A field for each of the catalogue's single values below a key. They follow the catalogue. */
function catalogueFields(form, prefix, except = []) {
  const node = el("div", { class: "fields" });
  let shown = "";
  return form.live(node, () => {
    const values = [...form.defaults.values()].filter(({ key, value }) =>
      key.startsWith(prefix) && !except.includes(key) && (typeof value === "number" || Array.isArray(value[0])));
    if (shown !== (shown = values.map(({ key }) => key).join())) fill(node, values.map(({ key, label }) => form.number(key, label)));
  });
}

function unitFields(form, { name, label, size_key, size_unit }, except) {
  const suffix = size_key.slice(name.length);
  return folded(label, [
    catalogueFields(form, `technologies.${name}.`, except),
    form.number(`technologies.${name}.existing${suffix}`, "Already standing", { unit: size_unit, min: 0, placeholder: "none" }),
    form.number(`technologies.${name}.grant_share`, "Grant, of the investment", { unit: "share", min: 0, max: 1, placeholder: "none" }),
    form.number(`technologies.${name}.max${suffix}`, "Largest size", { unit: size_unit, min: 0, placeholder: "any" }),
  ]);
}

export function fields(form, shared) {
  const { keys } = form;
  const price = (carrier) => `carriers.${carrier}.price_eur_per_mwh`;
  const named = (text) => text[0].toUpperCase() + text.slice(1);
  const hourly = "carriers.electricity.hourly_prices";
  const hasHourly = () => keys.get(hourly) !== undefined;
  // A unit needs either the table that describes its offer, or one key of its own.
  const offered = shared.technologies.filter(({ needs }) => needs && !needs.includes("."));
  const sourced = shared.technologies.filter(({ needs }) => needs?.endsWith(".source_c"));
  const connection = ({ name }) => `technologies.${name}.cost_eur_per_kw`;
  const siteKeys = [...offered.map(connection), ...sourced.map(({ needs }) => needs)];
  const mainKeys = [...MAIN_PRICES.map(price), "economics.discount_rate", "economics.co2_price_eur_per_t"];
  const countries = Object.entries(shared.countries).sort((a, b) => a[1].localeCompare(b[1]));
  const limit = (key, label, unit) => form.number(`search.${key}`, label, { unit, min: 0, max: unit === "share" ? 1 : undefined, placeholder: "any" });

  return [
    group("Where", siteFields(form, shared)),
    group("Demand", [
      demand(form, "heat", "Heat", 10000),
      demand(form, "cold", "Cold", 1000),
      el("p", { class: "hint" }, "As sent into the network, losses included."),
      folded("Network and demand model", [
        form.when(() => !keys.get("heat.file") && !keys.get("heat.schedule"), form.select("heat.method", "Heat model",
          [[undefined, "The site's default"], ["degree-days", "Degree days"], ["inertia", "Inertia"], ["degree-hours", "Degree hours"]])),
        el("h3", {}, "Heat"), catalogueFields(form, "heat."),
        el("h3", {}, "Cold"), catalogueFields(form, "cold."),
      ]),
    ]),
    group("Prices", [
      form.select("economics.catalogue", "Default costs", [[undefined, "WEDISTRICT, 2021"], ["dea", "Danish agency, 2024"]]),
      form.select("site.country", "Country", [[undefined, "The site's own"], ...countries]),
      MAIN_PRICES.map((carrier) => form.when(() => carrier !== "electricity" || !hasHourly(), form.number(price(carrier), `${named(carrier)} price`))),
      form.number("economics.co2_price_eur_per_t", "CO2 price", { source: false }),
      form.number("economics.discount_rate", "Discount rate"),
      folded("Hourly electricity prices", [
        form.when(() => !keys.get(`${hourly}.file`), form.select(`${hourly}.zone`, "Day-ahead, 2018", [[undefined, "None"], ...Object.entries(shared.price_zones)],
          { also: { [price("electricity")]: undefined, "carriers.electricity.surcharge_eur_per_mwh": undefined } })),
        fileField(form, hourly, "price", "A price file", { replaces: [`${hourly}.zone`, price("electricity")], removable: true }),
        form.when(hasHourly, form.number("carriers.electricity.surcharge_eur_per_mwh", "Fees and taxes on top", { unit: "€/MWh" })),
      ]),
      folded("Lifetime, emissions and primary energy", [
        catalogueFields(form, "economics.", mainKeys),
        MAIN_PRICES.map((carrier) => [el("h3", {}, named(carrier)), catalogueFields(form, `carriers.${carrier}.`, mainKeys)]),
      ]),
    ]),
    group("Plant", [
      switches(form, shared.technologies),
      form.check("search.refine", "Refine the sizes (slower)"),
      folded("What the site offers", [
        offered.map((unit) => [
          form.number(`${unit.needs}.available_kw`, `${unit.short_label} on offer`, { unit: "kW", min: 0.001, placeholder: "none" }),
          form.when(() => keys.get(unit.needs) !== undefined, form.number(price(unit.needs), "Its price"), form.number(connection(unit), "Its connection")),
        ]),
        sourced.map(({ needs, label }) => form.numbers(needs, `Source of the ${label.toLowerCase()}, °C`,
          { placeholder: "none", hint: "River, sewage or ground: one value, or twelve months." })),
      ]),
      folded("Limits", [
        limit("max_co2_kg_per_mwh", "Most CO2", "kg/MWh"),
        limit("min_renewable_share", "Least renewable", "share"),
        limit("max_investment_eur", "Most investment", "€"),
        limit("max_collector_m2", "Most collector area", "m²"),
        limit("max_biomass_mwh", "Most biomass", "MWh/year"),
      ]),
      folded("Each unit's cost and performance", shared.technologies.map((unit) => unitFields(form, unit, siteKeys))),
    ]),
    group("Report", form.text("name", "Project name", { placeholder: "For the title of reports" })),
  ];
}
