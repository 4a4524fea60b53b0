// The figures by which plants are listed and compared.

import { fixed, rounded } from "../dom.js";
import { lastLawfulYear, lawfulPercent, untilInWords } from "./law.js";

const isProven = (plant) => plant.optimality_gap_eur_per_mwh != null;
const reserveOf = (plant) => Object.values(plant.dispatch.reserve_kw ?? {}).reduce((sum, kw) => sum + kw, 0);

// One that has `applies` is only shown for the plants of which that holds. Until all figures are asked for,
// the table leaves out each `detail`, and on a phone all but the `main` ones.
const measures = (law) => [
  { label: "Cost", unit: "€/MWh", of: (plant) => plant.lcoe_eur_per_mwh, text: fixed, main: true },
  { label: "CO2", unit: "kg/MWh", of: (plant) => plant.co2_kg_per_mwh, text: fixed, main: true },
  { label: "Heat price", unit: "€/MWh", of: (plant) => plant.heat_price_eur_per_mwh, text: fixed, applies: (plant) => plant.heat_price_eur_per_mwh != null },
  { label: "Last tonne", unit: "€/t", of: (plant) => plant.marginal_co2_eur_per_t, text: rounded, applies: (plant) => plant.marginal_co2_eur_per_t != null },
  { label: "Investment", unit: "k€", of: (plant) => plant.investment_eur / 1000, text: rounded },
  { label: "Saves", detail: true, unit: "k€/year", of: (plant) => plant.saving_eur_per_year / 1000, text: rounded },
  { label: "Avoids", detail: true, unit: "t CO2/year", of: (plant) => plant.co2_saving_t_per_year, text: rounded },
  { label: "Renewable", unit: "%", of: lawfulPercent, text: String },
  { label: "Lawful until", unit: law.short_title, of: (plant) => lastLawfulYear(plant, law), text: untilInWords },
  { label: "Land", unit: "m²", of: (plant) => plant.land_m2, text: rounded, applies: (plant) => plant.land_m2 > 0 },
  { label: "Reserve", detail: true, unit: "kW", of: reserveOf, text: rounded, applies: (plant) => reserveOf(plant) > 0 },
  { label: "Power sold", detail: true, unit: "MWh/year", of: (plant) => plant.power_sold_mwh, text: rounded, applies: (plant) => plant.power_sold_mwh >= 5e-4 },
  { label: "CO2 value", detail: true, unit: "€/t", of: (plant) => plant.dispatch.co2_value_eur_per_t ?? 0, text: rounded, applies: isProven },
  // Rounded up, so that what is shown is still proven.
  { label: "Gap", detail: true, unit: "€/MWh", of: (plant) => plant.optimality_gap_eur_per_mwh, text: (gap) => fixed(Math.ceil(gap * 100) / 100, 2), applies: isProven },
];

export const measuresOf = (plants, law) => measures(law).filter(({ applies }) => !applies || plants.some(applies));
export const cellOf = ({ of, text, applies }, plant) => (!applies || applies(plant) ? text(of(plant)) : "–");
