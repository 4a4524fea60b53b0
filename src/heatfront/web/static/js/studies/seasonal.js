import { el } from "../dom.js";
import { fileField } from "../file-field.js";
import { folded, group } from "../form.js";
import { addButton, append, tableList } from "../lists.js";
import { siteFields } from "../site-fields.js";
import { seasonalFrom } from "./from-project.js";
import { studyTool } from "./tool.js";

const PROFILES = { space_heating: "A space heating file", hot_water: "A hot water file", solar: "A solar heat file" };

function windYears(form) {
  const key = "profiles.wind";
  const file = (own, label) => fileField(form, own, "shape", label, { removable: own === key, titled: own === key });
  return [
    form.when(() => !Array.isArray(form.keys.get(key)), file(key, "A wind power file")),
    tableList(form, key, { title: (_, number) => `Wind year ${number}`, fields: (own, number) => file(own, `A file of wind year ${number}`) }),
    form.when(() => form.keys.get(key), addButton("Add a year of wind", () => append(form.keys, key, {}))),
  ];
}

export default studyTool({
  name: "seasonal",
  title: "Seasonal store",
  purpose: "How large a store lets sun and wind heat a district all year.",
  example: { site: { location: "amsterdam" }, annual_heat_mwh: 10000 },
  fromProject: seasonalFrom,
  fields: ({ form, shared, number, section, has }) => [
    group("Where", siteFields(form, shared, { withMap: false })),
    group("Demand", [
      form.ways("How the demand is given", [
        {
          label: "Yearly heat",
          active: has("annual_heat_mwh"),
          enter: () => ({ dwellings: undefined, mwh_per_dwelling: undefined, annual_heat_mwh: 10000 }),
          fields: number("annual_heat_mwh", { required: true }),
        },
        {
          label: "Dwellings",
          active: has("dwellings"),
          enter: () => ({ annual_heat_mwh: undefined, dwellings: 1000 }),
          fields: [number("dwellings", { required: true }), number("mwh_per_dwelling")],
        },
      ]),
      number("hot_water_share"),
      number("network_loss_share"),
    ]),
    group("Production", [
      number("wind_share"),
      form.select("wind.kind", "Wind", [[undefined, "Onshore"], ["offshore", "Offshore"]]),
      number("cop"),
      folded("Turbines and collectors", [section("wind"), number("collector_c")]),
    ]),
    group("Store", [
      number("spread_k"),
      number("store_loss_share"),
      form.numbers("standard_volumes_m3", "Standard sizes, m³", { placeholder: "20000 50000 100000", list: true }),
    ]),
    folded("Your own profiles", [
      el("p", { class: "hint" }, "Only their shapes matter. With several years of wind, the worst sizes the store."),
      Object.entries(PROFILES).map(([name, label]) => fileField(form, `profiles.${name}`, "shape", label, { removable: true, titled: true })),
      windYears(form),
    ]),
  ],
});
