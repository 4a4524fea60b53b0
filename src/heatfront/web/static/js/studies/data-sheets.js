// The data sheets of a system's stores and units, for the indicators.

import { folded } from "../form.js";
import { addButton, append, tableList } from "../lists.js";

const STORE = {
  mass_kg: ["Mass of the material", "kg"],
  components_kj_per_k: ["Heat capacity of the rest", "kJ/K"],
  low_c: ["Lowest temperature", "°C"],
  high_c: ["Highest temperature", "°C"],
  charged_kwh: ["Heat charged", "kWh"],
  discharged_kwh: ["Heat discharged", "kWh"],
  auxiliary_kwh: ["Auxiliary energy", "kWh"],
  charge_kw: ["Charging power", "kW"],
  discharge_kw: ["Discharging power", "kW"],
};
const PHASE_CHANGE = {
  material_m3: ["Volume of the material", "m³"],
  outer_m3: ["Outer volume", "m³"],
  melting_c: ["Melting point", "°C"],
  latent_kj_per_kg: ["Latent heat", "kJ/kg"],
  solid_kj_per_kgk: ["Specific heat, solid", "kJ/kgK"],
  liquid_kj_per_kgk: ["Specific heat, liquid", "kJ/kgK"],
  daily_hot_water_kwh: ["Hot water a day", "kWh"],
  loss_per_cycle_kwh: ["Loss in a cycle", "kWh"],
};
const SORPTION = {
  uptake_kg_per_kg: ["Uptake of water", "kg/kg"],
  sorption_kj_per_kg: ["Heat of sorption", "kJ/kg"],
  sorbent_kj_per_kgk: ["Specific heat of the sorbent", "kJ/kgK"],
  desorption_c: ["Desorption", "°C"],
  adsorption_c: ["Adsorption", "°C"],
  evaporator_c: ["Evaporator", "°C"],
  condenser_c: ["Condenser", "°C"],
};
const UNIT = {
  capacity_kw: ["Capacity", "kW"],
  min_kw: ["Least output", "kW"],
  outage_share: ["Out of service", "share"],
  ramp_up_kw_per_minute: ["Ramp up", "kW/min"],
  ramp_down_kw_per_minute: ["Ramp down", "kW/min"],
};

export function dataSheetFields(form, side) {
  const numbers = (table, listed) => Object.entries(listed).map(([name, [label, unit]]) => form.number(`${table}.${name}`, label, { unit }));
  const unitFields = (key) => [
    form.text(`${key}.name`, "Name"),
    form.select(`${key}.carrier`, "It supplies", [[undefined, "Heat"], ["power", "Power"]]),
    numbers(key, UNIT),
    form.text(`${key}.zone`, "Zone", { placeholder: "none" }),
  ];
  return [
    folded("Units and their reliability", [
      tableList(form, `${side}.units`, { title: (key, number) => String(form.keys.get(`${key}.name`) ?? `Unit ${number}`), fields: unitFields }),
      addButton("Add a unit", () => append(form.keys, `${side}.units`, { capacity_kw: 100 })),
      form.number(`${side}.outage_share`, "Out of service, for any other", { unit: "share", min: 0 }),
    ]),
    folded("A phase-change store", numbers(`${side}.phase_change`, { ...STORE, ...PHASE_CHANGE })),
    folded("A sorption store", numbers(`${side}.sorption`, { ...STORE, ...SORPTION })),
  ];
}
