import { el, fill } from "../dom.js";
import { folded, group } from "../form.js";
import { cleared } from "../keys.js";
import { addButton } from "../lists.js";
import { named } from "../project/units.js";
import { dataSheetFields } from "./data-sheets.js";
import { indicatorsFrom } from "./from-project.js";
import { meterFields } from "./meter-fields.js";
import { optionalPrices } from "./price-fields.js";
import { studyTool } from "./tool.js";

const SCENARIO = { site: { location: "rome" }, heat: { annual_mwh: 10000 }, cold: { annual_mwh: 1000 }, economics: { catalogue: "europe-2025" } };
const STUDIES = { seasonal: "Seasonal store", carnot: "Carnot battery", retrofit: "Storage retrofit" };
const SOURCES = ["scenario", "plant", "meters", "label", ...Object.keys(STUDIES)];
// A plant is priced by its scenario.
const MONEY = ["investment_eur", "upkeep_eur_per_year", "heat_cost_share", "import_prices"];
const ROLES = [["recommended", "The recommended"], ["cheapest", "The cheapest"], ["knee", "The knee"], ["cleanest", "The cleanest"]];
const CARRIERS = ["electricity", "gas", "biomass", "other_fuel", "heat"];

function plantFields(form, shared, side) {
  const { keys } = form;
  const scenario = `${side}.scenario`;
  const listed = () => keys.get(`${keys.get(scenario) ? side : "future"}.scenario.plants`) ?? [];
  const plants = () => [[undefined, side === "baseline" ? "Today's plant, or gas" : "The default"],
    ...listed().map(({ name }, index) => [index + 1, name ?? (listed().length > 1 ? `Plant ${index + 1}` : "The project's plant")]), ...ROLES];
  const takeProject = () => keys.set({ [side]: { ...keys.get(side), label: undefined, ...indicatorsFrom(structuredClone(shared.project)).future } });
  return [
    form.when(() => keys.get(`${scenario}.site.location`), form.select(`${scenario}.site.location`, "City", shared.locations.map((site) => [site.location, site.name]))),
    form.when(() => keys.get(scenario),
      form.number(`${scenario}.heat.annual_mwh`, "Heat demand", { unit: "MWh/year", min: 0.001, placeholder: "metered" }),
      form.number(`${scenario}.cold.annual_mwh`, "Cold demand", { unit: "MWh/year", min: 0, placeholder: "none" })),
    form.select(`${side}.plant`, "Plant", plants, { also: cleared(`${side}.label`) }),
    shared.project && el("button", { type: "button", class: "link", onclick: takeProject }, "Take the plant that is open in the project"),
  ];
}

function moneyFields(form, shared, side) {
  const prices = (way, label) => optionalPrices(form, shared, `${side}.${way}`, label);
  return [
    form.numbers(`${side}.investment_eur`, "Investment, €", { placeholder: "One amount, or one for each year" }),
    form.number(`${side}.upkeep_eur_per_year`, "Upkeep", { unit: "€/year", min: 0 }),
    form.number(`${side}.heat_cost_share`, "Heat's part of the cost", { unit: "share", min: 0, max: 1 }),
    folded("Hourly power prices", [prices("import_prices", "Power bought"), prices("export_prices", "Power sold")]),
  ];
}

function sideFields({ form, shared, has }, side) {
  const { keys } = form;
  const own = (names) => names.map((name) => `${side}.${name}`);
  const study = () => Object.keys(STUDIES).find((name) => has(`${side}.${name}`)());
  const followsFuture = () => side === "baseline" && has("future.scenario")();
  const isPlant = () => has(`${side}.scenario`)() || (followsFuture() && !has(`${side}.meters`)() && !study());
  // A baseline that was a plant of the future's scenario goes with that scenario.
  const sources = (...kept) => [...own(SOURCES.filter((name) => !kept.includes(name))), ...(has("baseline.scenario")() ? [] : ["baseline.plant"])];
  const takeStudy = (name) => ({ ...cleared(...sources()), [`${side}.${name}`]: shared.keysOf(name) });
  const taken = el("p", { class: "hint" });
  const ways = form.ways(`The ${side}`, [
    {
      label: "A plant",
      active: isPlant,
      enter: () => ({ ...cleared(...own([...SOURCES, ...MONEY])), ...(!followsFuture() && { [`${side}.scenario`]: structuredClone(SCENARIO) }) }),
      fields: plantFields(form, shared, side),
    },
    { label: "Meters", active: has(`${side}.meters`), fields: meterFields(form, side, () => sources("meters")) },
    {
      label: "A study",
      active: () => !has(`${side}.meters`)() && !isPlant(),
      fields: [
        form.live(taken, () => fill(taken, study() && `This is the ${STUDIES[study()].toLowerCase()}. `, "A study's inputs are set in its own tab, and taken from there.")),
        Object.entries(STUDIES).map(([name, title]) => addButton(`Take the ${title.toLowerCase()}`, () => keys.set(takeStudy(name)))),
      ],
    },
  ]);
  return [
    ways,
    form.when(() => !isPlant(), moneyFields(form, shared, side)),
    folded("Its name, and data sheets", [
      form.text(`${side}.label`, "Name of this system"),
      form.numbers(`${side}.controller_seconds`, "The controller's response times, s", { placeholder: "none" }),
      dataSheetFields(form, side),
    ]),
  ];
}

function termFields({ form, shared, number, has }) {
  // A plant has its scenario's prices, and a warning about those must not lead here.
  const hasOwnPrices = () => !has("future.scenario")() || ["carriers", "country", "baseline.meters"].some((key) => has(key)());
  const carrier = (name) => folded(named(name), [["price_eur_per_mwh", "Price", "€/MWh"], ["co2_kg_per_mwh", "Emission factor", "kg/MWh"],
    ["nonrenewable_primary_factor", "Non-renewable primary energy", "×"]]
    .map(([key, label, unit]) => form.number(`carriers.${name}.${key}`, label, { unit, placeholder: "default" })));
  return [
    folded("Prices and terms, for meters", [
      form.when(hasOwnPrices, form.select("country", "Default prices", [[undefined, "Automatic"], ...Object.entries(shared.countries)]), CARRIERS.map(carrier)),
      ["feed_in_eur_per_mwh", "own_primary_factor", "discount_rate", "lifetime_years"].map((key) => number(key)),
    ]),
    folded("How indicators are worked out", [
      form.select("peak_period", "Peaks of each", [[undefined, "Month"], ["day", "Day"], ["week", "Week"], ["year", "Year"]]),
      form.numbers("ramp_minutes", "Ramps over, minutes", { placeholder: "60", list: true }),
      form.numbers("control_weights", "The three weights of control", { placeholder: "1 1 1", list: true }),
      number("samples"),
      form.number("seed", "Seed of those samples", { min: 0, fallback: 0 }),
    ]),
  ];
}

export default studyTool({
  name: "indicators",
  title: "Indicators",
  purpose: "The standard panel, for a baseline and a future system.",
  example: { future: { scenario: SCENARIO, plant: "recommended" } },
  fromProject: indicatorsFrom,
  fields: (tools) => [group("Future", sideFields(tools, "future")), group("Baseline", sideFields(tools, "baseline")), termFields(tools)],
});
