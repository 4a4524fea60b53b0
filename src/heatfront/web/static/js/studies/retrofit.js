import { el } from "../dom.js";
import { folded, group } from "../form.js";
import { addButton, append, tableList } from "../lists.js";
import { siteFields } from "../site-fields.js";
import { retrofitFrom } from "./from-project.js";
import { scheduleFields, yearlyOrFile } from "./load-fields.js";
import { studyTool } from "./tool.js";

const fuel = (efficiency) => ({ fuel_price_per_mwh: 27.297, efficiency });

const ALL_MONTHS = Array.from({ length: 12 }, (_, index) => index + 1);
const HOURS_HINT = "One value, or 24 from midnight.";

function demandFields(form, side, label, usual, ...more) {
  const { keys } = form;
  const key = `${side}_kw`;
  const hasSeasons = () => keys.get(`${key}.0`)?.constructor === Object;
  const isTable = () => keys.get(key)?.constructor === Object;
  const isSeries = () => isTable() && keys.get(`${key}.share_of_power`) === undefined;
  const daily = () => (isTable() || hasSeasons() ? usual : keys.get(key) ?? usual);
  const spareMonths = () => ALL_MONTHS.filter((month) => !keys.get(key).some(({ months }) => months?.includes(month)));
  const season = (own) => [
    form.numbers(`${own}.months`, "Its months", { list: true, hint: "By number: 6 7 8 is the summer." }),
    form.numbers(`${own}.kw`, "Demand, kW", { hint: HOURS_HINT }),
  ];
  return form.ways(`${label} demand`, [
    {
      label: `${label}, kW`,
      active: () => !isTable() && !hasSeasons(),
      enter: () => ({ [key]: usual }),
      fields: form.numbers(key, `${label} demand, kW`, { hint: HOURS_HINT }),
    },
    {
      label: "Seasons",
      active: hasSeasons,
      enter: () => ({ [key]: [{ months: [...ALL_MONTHS], kw: daily() }] }),
      fields: [
        tableList(form, key, { title: (_, number) => `${label}, season ${number}`, fields: season, emptied: usual }),
        addButton("Add a season", () => append(keys, key, { months: spareMonths(), kw: usual })),
      ],
    },
    {
      label: "Year",
      active: isSeries,
      enter: () => ({ [key]: { annual_mwh: Math.round(usual * 8.76) } }),
      fields: yearlyOrFile(form, key, `${label} in a year`, side, `A ${side} load file`),
    },
    ...more,
  ]);
}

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
  fromProject: retrofitFrom,
  fields({ form, shared, number, section, has }) {
    const demand = (...described) => demandFields(form, ...described);
    return [
      group("Demand", [
        demand("power", "Power", 400),
        demand("heat", "Heat", 1200, {
          label: "By power",
          active: has("heat_kw.share_of_power"),
          enter: () => ({ heat_kw: { share_of_power: 1 } }),
          fields: [
            number("heat_kw.share_of_power", { required: true }),
            scheduleFields(form, "heat_kw"),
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
