import { el } from "../dom.js";
import { fileField } from "../file-field.js";
import { folded, group } from "../form.js";
import { studyTool } from "./tool.js";

const SCENARIO = { site: { location: "rome" }, heat: { annual_mwh: 10000 }, cold: { annual_mwh: 1000 }, economics: { catalogue: "europe-2025" } };
const STUDIES = ["seasonal", "carnot", "retrofit"];
const ROLES = [["recommended", "The recommended"], ["cheapest", "The cheapest"], ["knee", "The knee"], ["cleanest", "The cleanest"]];
const MAIN_METERS = { heat_use: "Heat use", power_use: "Power use", gas: "Gas bought", power_import: "Power bought" };
const MORE_METERS = {
  heat_production: "Own heat", power_production: "Own power", power_export: "Power sold", biomass: "Biomass bought",
  heat_import: "Heat bought", heating_output: "Heat pump output", heating_electricity: "Heat pump electricity",
};
const cleared = (side, ...names) => Object.fromEntries(names.map((name) => [`${side}.${name}`, undefined]));

function sideFields({ form, shared, has }, side) {
  const others = ["scenario", "plant", "meters", "investment_eur", "upkeep_eur_per_year", "heat_cost_share", "import_prices", ...STUDIES];
  // A baseline that was a plant of the future's scenario goes with that scenario.
  const replaces = () => [...Object.keys(cleared(side, "scenario", "plant", ...STUDIES)), ...(has("baseline.scenario")() ? [] : ["baseline.plant"])];
  const meters = (listed) => Object.entries(listed).map(([name, label]) => {
    const key = `${side}.meters.${name}`;
    const isColumn = () => has(key)() && !has(`${key}.file`)();
    return form.when(() => !isColumn(), fileField(form, key, "heat", `A file of ${label.toLowerCase()}`,
      { removable: true, titled: true, replaces }));
  });
  const ownScenario = () => has(`${side}.scenario`)();
  const isPlant = () => ownScenario() || (side === "baseline" && has("future.scenario")() && !["meters", ...STUDIES].some((name) => has(`${side}.${name}`)()));
  return form.ways(`The ${side}`, [
    {
      label: "A plant",
      active: isPlant,
      enter: () => ({ ...cleared(side, ...others), ...(side === "baseline" && has("future.scenario")() ? {} : { [`${side}.scenario`]: structuredClone(SCENARIO) }) }),
      fields: [
        form.when(ownScenario,
          form.select(`${side}.scenario.site.location`, "City", shared.locations.map((site) => [site.location, site.name])),
          form.number(`${side}.scenario.heat.annual_mwh`, "Heat demand", { unit: "MWh/year", min: 0.001 }),
          form.number(`${side}.scenario.cold.annual_mwh`, "Cold demand", { unit: "MWh/year", min: 0, placeholder: "none" })),
        form.select(`${side}.plant`, "Plant", [[undefined, side === "baseline" ? "Today's plant, or gas" : "The default"], ...ROLES]),
      ],
    },
    {
      label: "Meters",
      active: has(`${side}.meters`),
      fields: [
        form.when(has(`${side}.meters.file`), fileField(form, `${side}.meters`, "heat", `The ${side}'s meter file`, { shared: true })),
        meters(MAIN_METERS),
        folded("More meters", meters(MORE_METERS)),
        form.when(has(`${side}.meters`),
          form.number(`${side}.investment_eur`, "Investment", { unit: "€", min: 0 }),
          form.number(`${side}.upkeep_eur_per_year`, "Upkeep", { unit: "€/year", min: 0 }),
          form.number(`${side}.heat_cost_share`, "Heat's part of the cost", { unit: "share", min: 0, max: 1 })),
      ],
    },
    {
      label: "From a file",
      active: () => !has(`${side}.meters`)() && !isPlant(),
      fields: el("p", { class: "hint" }, "Storage studies, data sheets and unit data come from a file: use Load. The manual's page on indicators lists its keys."),
    },
  ]);
}

export default studyTool({
  name: "indicators",
  title: "Indicators",
  purpose: "The standard panel, for a baseline and a future system.",
  example: { future: { scenario: SCENARIO, plant: "recommended" } },
  fields: (tools) => [
    group("Future", sideFields(tools, "future")),
    group("Baseline", sideFields(tools, "baseline")),
    folded("Terms, for meters", [
      tools.form.select("country", "Default prices", [[undefined, "Automatic"], ...Object.entries(tools.shared.countries)]),
      ["electricity", "gas", "biomass", "heat"].map((name) =>
        tools.form.number(`carriers.${name}.price_eur_per_mwh`, `Price of ${name}`, { unit: "€/MWh", placeholder: "default" })),
      ["feed_in_eur_per_mwh", "discount_rate", "lifetime_years"].map((key) => tools.number(key)),
    ]),
  ],
});
