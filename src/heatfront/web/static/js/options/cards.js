// The few figures and sentences that head the front.

import { el, fixed, rounded } from "../dom.js";
import { figures } from "../summary.js";
import { lastLawfulYear, lawfulPercent, untilInWords } from "./law.js";

const LIST = new Intl.ListFormat("en-GB");
const energy = (mwh) => (mwh >= 1000 ? `${rounded(mwh / 1000)}\u00a0GWh` : `${rounded(mwh)}\u00a0MWh`);
const power = (kw) => (kw >= 10000 ? `${rounded(kw / 1000)}\u00a0MW` : `${rounded(kw)}\u00a0kW`);

export function demandInWords(result) {
  const cold = result.cold_demand_mwh ? ` and ${energy(result.cold_demand_mwh)} of cold (peak\u00a0${power(result.cold_peak_kw)})` : "";
  return `${energy(result.heat_demand_mwh)} of heat (peak\u00a0${power(result.heat_peak_kw)})${cold}`;
}

export function card(label, plant) {
  return [
    el("span", { class: "muted" }, label),
    el("span", { class: "big" }, fixed(plant.lcoe_eur_per_mwh), " ", el("small", {}, "€/MWh")),
    el("span", {}, `${fixed(plant.co2_kg_per_mwh)} kg CO2/MWh`),
    plant.heat_price_eur_per_mwh != null && el("span", { class: "price" }, `Heat price ${fixed(plant.heat_price_eur_per_mwh, 0)}\u00a0€/MWh`),
  ];
}

/** Says whether the front that is shown is proven, or only the best of those tried. */
export function standingInWords(result, prove) {
  if (result.method === "exact") return [el("b", {}, "These plants are from the exact search. "), result.method_note];
  return [el("b", {}, "Quick answer. "), `These are the best of ${result.designs_considered.toLocaleString("en")} plants tried. `,
    el("button", { class: "link", onclick: prove }, "Run the exact search")];
}

/** What is shown while the exact search runs. */
export function provingInWords({ front, left_out: leftOut }, hasEarlier) {
  if (!front) {
    return el("span", {}, el("b", {}, "The exact search is running. "), "Only it can do these inputs, and it can take a minute.",
      hasEarlier && " The result below is out of date.");
  }
  return el("span", {}, el("b", {}, "Quick answer, "), `from ${front.designs_considered.toLocaleString("en")} plants run by simple rules`,
    leftOut.length > 0 && `, without ${LIST.format(leftOut)}`, ". The exact search is running, and will replace it.");
}

/** What the plant that stands costs and emits, or what stands in for it. */
export function todayNodes({ baseline: plant, baseline_is_existing: stands, technologies, heat_peak_kw: peak }, law) {
  const some = technologies.some(({ existing }) => existing > 0);
  const absent = some ? "The units that stand are in every plant. They do not serve as the baseline, so savings are against a new gas boiler."
    : "No unit stands, so savings are against a new gas boiler.";
  const price = plant.heat_price_eur_per_mwh;
  return [
    el("h2", {}, stands ? "Today's plant" : "The baseline"),
    el("p", {}, stands ? "It meets the demand alone. Its investment is already spent, and is not counted." : absent, ` The peak of the heat demand is ${power(peak)}.`),
    figures([
      { label: "Cost", value: fixed(plant.lcoe_eur_per_mwh), unit: "€/MWh", note: "of the plant alone" },
      price != null && { label: "Heat price", value: fixed(price), unit: "€/MWh", note: "with the network" },
      { label: "CO2", value: rounded(plant.co2_t_per_year), unit: "t/year" },
      { label: "Renewable", value: String(lawfulPercent(plant)), unit: "%", note: "of the heat" },
      { label: "Lawful until", value: untilInWords(lastLawfulYear(plant, law)), note: law.title },
    ].filter(Boolean)),
  ];
}
