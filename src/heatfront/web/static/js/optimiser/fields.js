// The optimiser's inputs. Technologies and their values come from the server's catalogue.

import { el } from "../dom.js";
import { fileField, withoutFile } from "../file-field.js";
import { folded, group } from "../form.js";
import { siteFields } from "../site-fields.js";
import { ownFuelFields, ownUnitFields } from "./own-fields.js";
import { Switches } from "./switches.js";
import { ALLOCATIONS, isExact, named } from "./units.js";
import { catalogueFields, hourlyFold, hourlyOf, priceOf, sourceField, unitFields } from "./value-fields.js";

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

function temperatures(form) {
  const file = (name, label, replaces) => fileField(form, `heat.hourly_${name}`, "temperature", label,
    { replaces: [name, ...replaces].map((each) => `heat.${each}`), removable: true, titled: true });
  return [file("supply_c", "Supply temperatures", ["supply_curve"]), file("return_c", "Return temperatures", [])];
}

function powerSales(form) {
  const power = (name, label, unit, options) => form.number(`carriers.electricity.${name}`, label, { unit, ...options });
  const allocations = Object.entries(ALLOCATIONS).map(([value, words], index) => [index ? value : undefined, `${named(words)} method`]);
  return [
    el("p", { class: "hint" }, "CHP sells its power at the hourly prices, before fees and taxes, unless you give a flat price."),
    power("export_price_eur_per_mwh", "Flat price of power sold", "€/MWh", { placeholder: "hourly" }),
    power("export_fee_eur_per_mwh", "Fee on power sold", "€/MWh", { placeholder: "none" }),
    power("connection_eur_per_kw", "Grid connection, a year", "€/kW", { min: 0, placeholder: "none" }),
    form.select("economics.chp_allocation", "Share CHP's CO2 by", allocations),
    form.check("heat.cooler", "A cooler can dump heat"),
  ];
}

export function fields(form, shared) {
  const { keys } = form;
  const switches = new Switches(form, shared);
  const yearlyPrice = (carrier, label) => form.when(() => keys.get(hourlyOf(carrier)) === undefined, form.number(priceOf(carrier), label));
  // A unit needs either the table that describes its offer, or one key of its own.
  const offered = shared.technologies.filter(({ needs }) => needs && !needs.includes("."));
  const sourced = shared.technologies.filter(({ needs }) => needs?.endsWith(".source_c"));
  const bounded = shared.technologies.filter(({ needs }) => needs?.endsWith(".max_kw"));
  const connection = ({ name }) => `technologies.${name}.cost_eur_per_kw`;
  const siteKeys = [...offered.map(connection), ...[...sourced, ...bounded].map(({ needs }) => needs)];
  const mainKeys = [...MAIN_PRICES.map(priceOf), "economics.discount_rate", "economics.co2_price_eur_per_t",
    ...MAIN_PRICES.map((carrier) => `carriers.${carrier}.surcharge_eur_per_mwh`)];
  // A request that names no catalogue has the oldest, as it does everywhere else.
  const catalogues = () => [["europe-2025", "Europe, 2025"], ["dea", "Danish agency, 2024"], [keys.get("economics.catalogue") && "wedistrict", "WEDISTRICT, 2021"]];
  const countries = () => Object.entries(form.countries ?? shared.countries).sort((a, b) => a[1].localeCompare(b[1]));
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
      folded("Hourly network temperatures", temperatures(form)),
    ]),
    group("What matters", [
      form.number("search.co2_value_eur_per_t", "Value of CO2", { hint: "What avoiding a tonne is worth to you. It decides which plant is recommended, and is not paid." }),
      form.number("search.firm_share", "Firm capacity", { hint: "The share of the peak that must be met without sun or store.", source: false }),
    ]),
    group("Prices", [
      form.select("economics.catalogue", "Default costs", catalogues),
      form.select("site.country", "Country", () => [[undefined, "The site's own"], ...countries()]),
      MAIN_PRICES.map((carrier) => yearlyPrice(carrier, `${named(carrier)} price`)),
      form.number("economics.co2_price_eur_per_t", "CO2 price", { source: false }),
      form.number("economics.discount_rate", "Discount rate"),
      hourlyFold(form, shared, "electricity", "Hourly electricity prices"),
      folded("Hourly fuel prices", [...MAIN_PRICES.filter((carrier) => carrier !== "electricity"), ...offered.map(({ needs }) => needs)]
        .map((carrier) => hourlyFold(form, shared, carrier, named(carrier)))),
      folded("Selling power, and the grid", powerSales(form)),
      folded("Your own fuels", ownFuelFields(form, shared)),
      folded("Lifetime, emissions and primary energy", [
        catalogueFields(form, "economics.", mainKeys),
        MAIN_PRICES.map((carrier) => [el("h3", {}, named(carrier)), catalogueFields(form, `carriers.${carrier}.`, mainKeys)]),
      ]),
    ]),
    group("Plant", [
      switches.exactFields(),
      switches.unitSwitches(),
      form.when(() => !isExact(form), form.check("search.refine", "Refine the sizes (slower)")),
      folded("Your own units", ownUnitFields(form, shared)),
      folded("What the site offers", [
        offered.map((unit) => [
          form.number(`${unit.needs}.available_kw`, `${unit.short_label} on offer`, { unit: "kW", min: 0.001, placeholder: "none" }),
          form.when(() => keys.get(unit.needs) !== undefined, yearlyPrice(unit.needs, "Its price"), form.number(connection(unit), "Its connection")),
        ]),
        sourced.map((unit) => sourceField(form, unit)),
        bounded.map(({ needs, short_label }) => form.number(needs, `${short_label}, at most`, { unit: "kW", min: 0, placeholder: "none" })),
      ]),
      folded("Limits", [
        limit("max_co2_kg_per_mwh", "Most CO2", "kg/MWh"),
        limit("min_renewable_share", "Least renewable", "share"),
        limit("max_investment_eur", "Most investment", "€"),
        limit("max_collector_m2", "Most collector area", "m²"),
        limit("max_biomass_mwh", "Most biomass", "MWh/year"),
      ]),
      folded("Each unit's cost and performance", shared.technologies.map((unit) => folded(unit.label, unitFields(form, shared, unit, siteKeys)))),
    ]),
    group("Report", form.text("name", "Project name", { placeholder: "For the title of reports" })),
  ];
}
