// The third step: what energy and money cost, and what a plant must keep to.

import { el } from "../dom.js";
import { folded, group } from "../form.js";
import { ownFuelFields } from "./own-fields.js";
import { ALLOCATIONS, named } from "./units.js";
import { catalogueFields, hourlyFold, offeredUnits, priceOf, yearlyPrice } from "./value-fields.js";

const MAIN_PRICES = ["gas", "biomass", "electricity"];

function powerSales(form) {
  const power = (name, label, unit, options) => form.number(`carriers.electricity.${name}`, label, { unit, ...options });
  const allocations = Object.entries(ALLOCATIONS).map(([value, words], index) => [index ? value : undefined, `${named(words)} method`]);
  return [
    el("p", { class: "hint" }, "CHP sells its power at the hourly prices, before fees and taxes, unless you give a flat price."),
    power("export_price_eur_per_mwh", "Price of power sold", "€/MWh", { placeholder: "hourly" }),
    power("export_fee_eur_per_mwh", "Fee on power sold", "€/MWh", { placeholder: "none" }),
    power("connection_eur_per_kw", "Grid connection, a year", "€/kW", { min: 0, placeholder: "none" }),
    form.select("economics.chp_allocation", "Share CHP's CO2 by", allocations),
    form.check("heat.cooler", "A cooler can dump heat"),
  ];
}

export function priceFields(form, shared) {
  const { keys } = form;
  const mainKeys = [...MAIN_PRICES.map(priceOf), "economics.discount_rate", "economics.co2_price_eur_per_t",
    ...MAIN_PRICES.map((carrier) => `carriers.${carrier}.surcharge_eur_per_mwh`)];
  // A request that names no catalogue has the oldest, as it does everywhere else.
  const catalogues = () => [["europe-2025", "Europe, 2025"], ["dea", "Danish agency, 2024"], [keys.get("economics.catalogue") && "wedistrict", "WEDISTRICT, 2021"]];
  const countries = () => Object.entries(form.countries ?? shared.countries).sort((a, b) => a[1].localeCompare(b[1]));
  const limit = (key, label, unit) => form.number(`search.${key}`, label, { unit, min: 0, max: unit === "share" ? 1 : undefined, placeholder: "any" });
  const fuels = [...MAIN_PRICES.filter((carrier) => carrier !== "electricity"), ...offeredUnits(shared).map(({ needs }) => needs)];
  return [
    group("Prices", [
      MAIN_PRICES.map((carrier) => yearlyPrice(form, carrier, `${named(carrier)} price`)),
      form.number("economics.co2_price_eur_per_t", "CO2 price", { source: false }),
      form.number("economics.discount_rate", "Discount rate"),
      hourlyFold(form, shared, "electricity", "Hourly electricity prices"),
      folded("More on prices", [
        form.select("economics.catalogue", "Default costs", catalogues),
        form.select("site.country", "Country", () => [[undefined, "The site's own"], ...countries()]),
        folded("Hourly fuel prices", fuels.map((carrier) => hourlyFold(form, shared, carrier, named(carrier)))),
        folded("Selling power, and the grid", powerSales(form)),
        folded("Your own fuels", ownFuelFields(form, shared)),
        folded("Lifetime, emissions and primary energy", [
          catalogueFields(form, "economics.", mainKeys),
          MAIN_PRICES.map((carrier) => [el("h3", {}, named(carrier)), catalogueFields(form, `carriers.${carrier}.`, mainKeys)]),
        ]),
      ]),
    ]),
    group("Limits", [
      limit("max_biomass_mwh", "Most biomass", "MWh/year"),
      limit("max_collector_m2", "Most collector area", "m²"),
      limit("min_renewable_heat_share", "Least renewable heat", "share"),
      folded("More limits", [
        limit("max_co2_kg_per_mwh", "Most CO2", "kg/MWh"),
        limit("max_investment_eur", "Most investment", "€"),
        limit("min_renewable_share", "Least renewable primary energy", "share"),
        form.number("search.firm_share", "Firm capacity", { hint: "The share of the peak that must be met without sun or store.", source: false }),
      ]),
    ]),
    group("What matters", form.number("search.co2_value_eur_per_t", "Value of CO2",
      { hint: "What avoiding a tonne is worth to you. It decides which plant is recommended, and is not paid." })),
  ];
}
