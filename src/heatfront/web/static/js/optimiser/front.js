// The front: the named plants, the chart, the slider and the table, all linked by one selection.

import { givenAtOnce } from "../api.js";
import { el, fill, fixed, rounded } from "../dom.js";
import { draw, warnings } from "../summary.js";
import { Comparison } from "./comparison.js";
import { PlantPanel } from "./plant.js";
import { ALTERNATIVE, baselineName, nameOf, plantAt, Selection } from "./selection.js";
import { PlantTable } from "./table.js";

const NAMED = [["recommended", "Recommended"], [ALTERNATIVE, nameOf(ALTERNATIVE)], ["cheapest", "Cheapest"], ["cleanest", "Cleanest"]];
// The knee has no card, but a link can name it.
const ROLES = ["recommended", "cheapest", "knee", "cleanest"];
const CO2_VALUE = "search.co2_value_eur_per_t";
const GAS_BASELINE = "The baseline is a gas boiler, with a compression chiller for any cold.";
const TODAYS_BASELINE = "The baseline is today's plant. Its investment is already spent and is not counted, " +
  "so a plant that builds anything may well cost more. Its saving is then below zero.";
const OWN_PLANTS = "The plants that your file lists are kept, but not shown here. The command “heatfront evaluate” prices them.";
const energy = (mwh) => (mwh >= 1000 ? `${rounded(mwh / 1000)}\u00a0GWh` : `${rounded(mwh)}\u00a0MWh`);
const power = (kw) => (kw >= 10000 ? `${rounded(kw / 1000)}\u00a0MW` : `${rounded(kw)}\u00a0kW`);

export class FrontView {
  constructor(frame) {
    this.frame = frame;
    // What is selected outlives a redraw if it is a role or a weight. An index only comes from a link.
    const linked = frame.kept.view?.get("plant");
    this.wish = linked && (/^\d+$/.test(linked) ? Number(linked) : linked);
    this.comparison = new Comparison(frame, () => this.table.render());
    this.table = new PlantTable(this);
    this.panel = new PlantPanel(this);
    this.notices = el("div");
    this.picks = el("div", { class: "picks" });
    this.why = el("p", { class: "why" });
    this.folded = el("p", { class: "hint folded" }, el("span"), el("button", { class: "link", onclick: () => this.table.whole.click() }));
    this.footer = el("p", { class: "hint" });
    this.chart = el("div", { class: "chart" });
    this.method = el("p", { class: "hint" });
    this.slider = el("input", { type: "range", min: 0, max: 1, step: 0.01, "aria-label": "Weight of climate against cost",
      oninput: () => this.weigh(this.slider.valueAsNumber) });
  }

  address() {
    return this.wish == null ? {} : { plant: this.wish };
  }

  /** A report must be of the very front that is shown, even if its cube has been built since. */
  report() {
    const content = structuredClone(this.frame.keys.content);
    if (givenAtOnce.has(this.result)) content.search = { ...content.search, method: "live" };
    return { query: { plant: this.selected }, content };
  }

  show(result, asked) {
    if (this.result && typeof this.wish === "number") this.wish = null;
    Object.assign(this, { result, asked, selection: new Selection(result, this.frame.shared) });
    const cold = result.cold_demand_mwh ? ` and ${energy(result.cold_demand_mwh)} of cold (peak\u00a0${power(result.cold_peak_kw)})` : "";
    this.frame.entitle(result.site, `${energy(result.heat_demand_mwh)} of heat (peak\u00a0${power(result.heat_peak_kw)})${cold}`);
    Object.assign(this.frame.form, { result, needsExact: result.method === "exact" && asked.search?.method !== "exact" }).refresh();
    this.table.lay(result);
    if (this.frame.form.country !== (this.frame.form.country = result.country)) this.frame.tool.changed(this.frame.form);
    if (!this.chart.isConnected) this.mount();
    const notices = [...result.warnings, ...(asked.plants?.length ? [OWN_PLANTS] : [])];
    fill(this.notices, warnings(notices, this.frame.form)).hidden = !notices.length;
    fill(this.method, `${countInWords(result)} ${result.method_note}`);
    const named = NAMED.filter(([role]) => this.whichIs(role) !== undefined);
    fill(this.picks, named.map(([role, label]) => el("button", { "data-role": role, onclick: () => this.select(role) },
      card(label, plantAt(result, this.whichIs(role))))),
      el("div", { class: "baseline" }, card(result.baseline_is_existing ? baselineName(result) : "Baseline: gas", result.baseline)));
    fill(this.why, `Plant ${result.recommended + 1} is recommended because it costs the least when each tonne of CO2 is counted at `,
      `€${result.co2_value_eur_per_t.toLocaleString("en")}. `, this.frame.form.worded(`Change that under ${CO2_VALUE}.`));
    fill(this.footer, "This is a pre-design. Pipes are not costed. ", result.baseline_is_existing ? TODAYS_BASELINE : GAS_BASELINE);
    this.comparison.render();
    this.render();
  }

  mount() {
    fill(this.frame.results, this.notices, this.picks, this.why,
      el("section", { class: "card" },
        el("div", { class: "card-head" }, el("h2", {}, "Cost against CO2"), this.method), this.chart,
        el("div", { class: "weight" }, el("span", {}, "Cost matters most"), this.slider, el("span", {}, "Climate matters most")), this.folded),
      this.table.node, this.comparison.node, this.panel.node, this.footer);
  }

  /** Draws these plants, unless they are drawn already. No line leads to one that stands among folded ones. */
  async plot(indices) {
    const { result, selection } = this;
    if (this.plotted?.result === result && String(this.plotted.indices) === String(indices)) return;
    this.plotted = { result, indices };
    const labels = { [result.cleanest]: "Cleanest", 0: "Cheapest", [result.recommended]: "Recommended" };
    const point = (index, plant, label, kind) => ({
      index, kind, label, plant: Number.isInteger(index) ? String(index + 1) : label, lcoe: plant.lcoe_eur_per_mwh, co2: plant.co2_kg_per_mwh,
    });
    const isWhole = indices.length === result.front.length;
    const table = [
      ...indices.map((index) => point(index, result.front[index], labels[index] ?? "", isWhole || !selection.isFar(index) ? "front" : "far")),
      result.without_biomass && point(ALTERNATIVE, result.without_biomass, nameOf(ALTERNATIVE), "alternative"),
      point("baseline", result.baseline, baselineName(result), "baseline"),
    ].filter(Boolean);
    if (this.drawn) return (await this.drawn)?.data("table", table).resize().runAsync();
    this.drawn = draw(this.chart, { ...this.frame.shared.frontChart, datasets: { table }, params: [{ name: "selected", value: this.selected }] });
    (await this.drawn)?.addEventListener("click", (_, item) => item?.datum?.kind && item.datum.kind !== "baseline" && this.select(item.datum.index));
  }

  /** Says how many plants are folded away, beside the way to see them. */
  tellFolded(count) {
    const { whole } = this.table;
    const { limit, near } = this.selection;
    const which = `whose last tonne costs over ${limit.toLocaleString("en")}\u00a0€/t`;
    const [words, button] = this.folded.children;
    fill(words, count > 0 && `${count.toLocaleString("en")} ${count > 1 ? "plants" : "plant"} ${which} ${count > 1 ? "are" : "is"} folded away. `);
    fill(button, whole.checked ? `Fold away the plants ${which}` : "Show the whole front");
    this.folded.hidden = whole.checked ? near.length === this.result.front.length : !count;
  }

  /** A role such as "cheapest", or an index. */
  select(wish) {
    this.wish = wish;
    this.frame.keys.set({ "search.weight": undefined }, { quietly: true });
    this.render();
  }

  weigh(weight) {
    this.wish = null;
    this.frame.keys.set({ "search.weight": weight }, { quietly: true });
    this.render();
  }

  /** The plant that a role names in this result, if any. */
  whichIs(role) {
    if (role === ALTERNATIVE) return this.result.without_biomass ? ALTERNATIVE : undefined;
    return ROLES.includes(role) ? this.result[role] : undefined;
  }

  get selected() {
    const { front, recommended } = this.result;
    const weight = this.frame.keys.get("search.weight");
    if (typeof this.wish === "number" && this.wish < front.length) return this.wish;
    return this.whichIs(this.wish) ?? (weight === undefined ? recommended : front.findIndex(({ weight_range: range }) => range && weight <= range[1]));
  }

  async render() {
    const { result, selected, selection } = this;
    for (const pick of this.picks.querySelectorAll("button")) pick.setAttribute("aria-pressed", this.whichIs(pick.dataset.role) === selected);
    // No weight picks the plant without biomass, so the slider then rests at the recommended one.
    const at = selected === ALTERNATIVE ? result.recommended : selected;
    const range = result.front.findLast((plant, index) => index <= at && plant.weight_range).weight_range;
    this.slider.value = this.frame.keys.get("search.weight") ?? (at === 0 ? 0 : at === result.cleanest ? 1 : (range[0] + range[1]) / 2);
    this.slider.setAttribute("aria-valuetext", `${Math.round(this.slider.value * 100)} % climate: plant ${at + 1}`);
    const drawn = this.table.whole.checked ? [...result.front.keys()] : selection.with(selection.near, selected);
    this.tellFolded(result.front.length - drawn.length);
    this.table.render();
    this.panel.show(selected);
    await this.plot(drawn);
    (await this.drawn)?.signal("selected", this.selected).runAsync();
  }
}

function countInWords({ front: { length }, method, designs_considered: tried }) {
  if (method === "exact") return `The exact search found ${length} ${length > 1 ? "plants" : "plant"} on the front.`;
  return `${length.toLocaleString("en")} of ${tried.toLocaleString("en")} plants ${length > 1 ? "are" : "is"} on the front.`;
}

function card(label, plant) {
  return [
    el("span", { class: "muted" }, label),
    el("span", { class: "big" }, fixed(plant.lcoe_eur_per_mwh), " ", el("small", {}, "€/MWh")),
    el("span", {}, `${fixed(plant.co2_kg_per_mwh)} kg CO2/MWh`),
  ];
}
