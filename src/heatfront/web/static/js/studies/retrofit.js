import { el } from "../dom.js";
import { fileField } from "../file-field.js";
import { folded, group } from "../form.js";
import { siteFields } from "../site-fields.js";
import { studyTool } from "./tool.js";

const fuel = (efficiency) => ({ fuel_price_per_mwh: 27.297, efficiency });

export default studyTool({
  name: "retrofit",
  title: "Storage retrofit",
  purpose: "Whether PV and a store that gives power and heat beat bought fuel.",
  example: {
    power_kw: 400,
    heat_kw: 1200,
    irradiation_kwh_per_m2_day: 4,
    site: { location: "seville" },
    existing: { power: fuel(0.6), heat: fuel(0.8) },
    unit: { price: 50000 },
  },
  fields({ form, shared, number, section, has }) {
    const demand = (side, label, usual, ...more) => form.ways(`${label} demand`, [
      {
        label: `${label}, kW`,
        active: () => !has(`${side}_kw.file`)() && !has(`${side}_kw.share_of_power`)(),
        enter: () => ({ [`${side}_kw`]: usual }),
        fields: form.numbers(`${side}_kw`, `${label} demand, kW`, { hint: "One value, or 24 from midnight." }),
      },
      { label: "File", active: has(`${side}_kw.file`), fields: fileField(form, `${side}_kw`, side, `A ${side} load file`, { replaces: [`${side}_kw.share_of_power`, `${side}_kw.schedule`] }) },
      ...more,
    ]);
    return [
      group("Demand", [
        demand("power", "Power", 400),
        demand("heat", "Heat", 1200, {
          label: "From power",
          active: has("heat_kw.share_of_power"),
          enter: () => ({ heat_kw: { share_of_power: 1 } }),
          fields: [
            number("heat_kw.share_of_power", { required: true }),
            form.numbers("heat_kw.schedule.hourly", "Weights of the 24 hours", { placeholder: "flat", most: 999 }),
            form.numbers("heat_kw.schedule.monthly", "Weights of the 12 months", { placeholder: "flat", most: 999 }),
          ],
        }),
        form.check("hot_water_tank", "Keep spare heat in a tank"),
      ]),
      group("What is bought now", [el("h3", {}, "Power"), section("existing.power"), el("h3", {}, "Heat"), section("existing.heat")]),
      group("Sun", [
        number("irradiation_kwh_per_m2_day", { placeholder: "a site's", hint: "Empty it to take the sun of a site." }),
        form.when(() => !has("irradiation_kwh_per_m2_day")() || has("hourly")(), siteFields(form, shared, { withMap: false })),
        form.check("hourly", "Also run the site's real year"),
      ]),
      group("Store", [
        number("unit.price", { required: true }),
        number("unit.upkeep_per_year"),
        number("discount_rate"),
        folded("The unit", [section("unit", ["unit.price", "unit.upkeep_per_year"]), number("lifetime_years")]),
        folded("Hot water", [section("water"), form.select("water.exchanger_cost", "Exchanger's cost", [[undefined, "By unit"], ["area", "By area"]])]),
        folded("PV", section("pv")),
        folded("The battery beside it", section("battery")),
      ]),
    ];
  },
});
