import { el } from "../dom.js";
import { fileField, withoutFile } from "../file-field.js";
import { folded, group } from "../form.js";
import { cleared } from "../keys.js";
import { siteFields } from "../site-fields.js";
import { carnotFrom } from "./from-project.js";
import { yearlyOrFile } from "./load-fields.js";
import { optionalPrices, rescalingFields } from "./price-fields.js";
import { studyTool } from "./tool.js";

const GRID = { mode: "grid", heat_pump_mw: 2, orc_mw: 0.8, prices: { zone: "FR" } };
const ALONE = { mode: "stand-alone", load: { annual_mwh: 1000 }, pv: { peak_kw: 1000 } };

export default studyTool({
  name: "carnot",
  title: "Carnot battery",
  purpose: "Power stored as heat: what it earns, or how far it carries a site.",
  example: { ...GRID, site: { location: "paris" }, source: { kind: "biomass" } },
  fromProject: carnotFrom,
  fields({ form, shared, number, section, has }) {
    const { keys } = form;
    const isAlone = () => keys.get("mode") === "stand-alone";
    const yearly = (...described) => yearlyOrFile(form, ...described);
    const source = (kind, label, given, fields) => ({
      label,
      active: () => (keys.get("source.kind") ?? "biomass") === kind,
      enter: () => ({ source: { kind, ...given } }),
      fields,
    });
    return [
      group("Use", form.ways("Mode", [
        {
          label: "On the grid",
          active: () => !isAlone(),
          enter: () => ({ ...cleared("load", "pv", "wind"), ...structuredClone(GRID) }),
          fields: [
            form.select("strategy", "Strategy", [[undefined, "Percentile rule"], ["optimal", "Optimal, with foresight"]]),
            form.select("prices.zone", "Day-ahead zone", () => [...(has("prices.zone")() ? [] : [[undefined, "Your file"]]), ...Object.entries(shared.price_zones)],
              { also: withoutFile("prices", "price") }),
            fileField(form, "prices", "price", "A price file", { replaces: ["prices.zone"] }),
            folded("Their year, mean and spread", rescalingFields(form, "prices")),
            folded("Balancing prices", [
              optionalPrices(form, shared, "prices.up", "Upward prices"),
              optionalPrices(form, shared, "prices.down", "Downward prices"),
              number("prices.increase"),
            ]),
          ],
        },
        {
          label: "Stand-alone",
          active: isAlone,
          enter: () => ({ ...cleared("prices", "strategy", "heat_pump_mw", "orc_mw"), ...structuredClone(ALONE) }),
          fields: [
            yearly("load", "Electricity use", "power", "A power load file"),
            form.when(() => !has("load.file")(), folded("The shape of that use", [
              number("load.household_share"),
              form.select("load.country", "Or a country's load", [[undefined, "None"], ...Object.entries(shared.countries)],
                { hint: "The server asks Energy-Charts for it.", also: (country) => (country ? {} : cleared("load.year")) }),
              form.when(has("load.country"), form.number("load.year", "Of the year", { min: 0, max: 2100 })),
            ])),
            el("h3", {}, "PV"), section("pv"),
            folded("Wind", [
              form.ways("Wind", [
                { label: "None", active: () => !has("wind")(), enter: () => cleared("wind"), fields: [] },
                { label: "Turbines", active: has("wind"), enter: () => ({ wind: { turbines: 1 } }), fields: section("wind") },
              ]),
            ]),
          ],
        },
      ])),
      group("Size", [
        ["heat_pump_mw", "orc_mw"].map((key) => number(key, { placeholder: "by rule" })),
        form.select("latent_heat", "Latent heat", [[undefined, "As published"], ["salt", "The salt's own"]]),
      ]),
      group("Heat source", [
        form.ways("Heat source", [
          source("biomass", "Biomass", {}, []),
          source("solar", "Solar", { area_m2: 10000 }, number("source.area_m2", { required: true })),
          source("waste", "Waste heat", { temperature_c: 80, annual_mwh: 50000 },
            [number("source.temperature_c", { required: true }), yearly("source", "Heat on offer", "heat", "A waste heat file")]),
        ]),
        number("source.price_eur_per_mwh"),
        form.check("source.limits_charging", "The source's heat limits charging", { fallback: true }),
      ]),
      group("Where", siteFields(form, shared, { withMap: false })),
      folded("Heat sales", [yearly("heat", "Heat demand", "heat", "A heat load file"), form.when(has("heat"), section("heat"))]),
      folded("Costs", [section("costs"), number("discount_rate"), number("lifetime_years")]),
    ];
  },
});
