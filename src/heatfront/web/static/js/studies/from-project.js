// The first inputs of each study, taken from the project and the plant that is open in it.
// `project.values` has every number of the project, whether it was given or is a default. There is no
// `plant` if the project was left before it had an answer.

import { fileKeysOf } from "../file-field.js";
import { shortened } from "../numbers.js";

const HOURS = 8760;
const WIDEST_SPREAD_K = 150;
// Through JSON, which drops what is undefined.
const plain = (keys) => JSON.parse(JSON.stringify(keys));
const number = (value) => (Number.isFinite(value) ? shortened(value) : undefined);
const common = ({ keys, values }) => ({ name: keys.name, site: keys.site, discount_rate: values["economics.discount_rate"] });
const meteredHeat = ({ keys: { heat } }) => heat.file && { ...fileKeysOf(heat), annual_mwh: heat.annual_mwh };

export function indicatorsFrom({ keys: { name, ...scenario }, entry, plantName }) {
  const future = entry ? { label: plantName, scenario: { ...scenario, plants: [entry] }, plant: 1 } : { scenario, plant: "recommended" };
  return plain({ name, future });
}

/** The project's demand has the network's losses in it, and the study adds them on top. A meter's hours have hot water in them too. */
export function seasonalFrom({ keys, values, heatMwh, plant }) {
  const loss = keys.heat.file ? 0 : Math.min(values["heat.loss_share"] ?? 0, 0.5);
  const spread = values["heat.supply_c"] - values["heat.return_c"];
  return plain({
    name: keys.name,
    site: keys.site,
    annual_heat_mwh: number(heatMwh * (1 - loss)),
    network_loss_share: number(loss / (1 - loss)),
    hot_water_share: keys.heat.file ? 0 : number(values["heat.hot_water_share"]),
    profiles: keys.heat.file && { space_heating: fileKeysOf(keys.heat) },
    spread_k: spread >= 1 && spread <= WIDEST_SPREAD_K ? spread : undefined,
    wind_share: plant?.solar_share > 0 ? number(1 - plant.solar_share) : undefined,
  });
}

/** The battery's heat is worth what the open plant's costs. Without a zone of the project's country, France's prices stand in. */
export function carnotFrom(project, { price_zones: zones }) {
  const { keys, values, heatMwh, plant, country } = project;
  const zone = Object.keys(zones).find((each) => each.startsWith(country)) ?? "FR";
  return plain({
    ...common(project),
    mode: "grid", heat_pump_mw: 2, orc_mw: 0.8,
    prices: keys.carriers?.electricity?.hourly_prices ?? { zone },
    source: { kind: "biomass", price_eur_per_mwh: number(values["carriers.biomass.price_eur_per_mwh"]) },
    heat: {
      ...(meteredHeat(project) || { annual_mwh: number(heatMwh) }),
      supply_c: number(values["heat.supply_c"]), return_c: number(values["heat.return_c"]),
      price_eur_per_mwh: number(Math.max(plant?.heat.lcoe_eur_per_mwh, 0)),
    },
  });
}

/** The store would supply the power that the open plant buys, and heat that saves that plant's running cost. */
export function retrofitFrom(project) {
  const { values, heatMwh, plant } = project;
  const meanKw = (mwh) => number((1000 * mwh) / HOURS);
  return plain({
    ...common(project),
    power_kw: Math.max(meanKw(plant?.flows.electricity_use_mwh ?? heatMwh * values["heat.pump_share"]) ?? 0, 1),
    heat_kw: meteredHeat(project) || meanKw(heatMwh),
    existing: {
      power: { fuel_price_per_mwh: number(Math.max(values["carriers.electricity.price_eur_per_mwh"] ?? 0, 0)) },
      heat: { fuel_price_per_mwh: number(Math.max(plant?.heat.opex_eur_per_mwh ?? values["carriers.gas.price_eur_per_mwh"], 0)) },
    },
    unit: { price: 50000 },
  });
}
