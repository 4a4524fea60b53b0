// The front: three named plants, the chart, the slider and the table, all linked by one selection.

import { givenAtOnce } from "../api.js";
import { el, fill, fixed, rounded } from "../dom.js";
import { draw, warnings } from "../summary.js";
import { Comparison } from "./comparison.js";
import { PlantPanel } from "./plant.js";
import { PlantTable } from "./table.js";

const NAMED = [["cheapest", "Cheapest"], ["knee", "Knee: best compromise"], ["cleanest", "Cleanest"]];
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
    Object.assign(this, { result, asked });
    const cold = result.cold_demand_mwh ? ` and ${energy(result.cold_demand_mwh)} of cold (peak\u00a0${power(result.cold_peak_kw)})` : "";
    this.frame.entitle(result.site, `${energy(result.heat_demand_mwh)} of heat (peak\u00a0${power(result.heat_peak_kw)})${cold}`);
    Object.assign(this.frame.form, { result, needsExact: result.method === "exact" && asked.search?.method !== "exact" }).refresh();
    this.table.lay(result);
    if (this.frame.form.country !== (this.frame.form.country = result.country)) this.frame.tool.changed(this.frame.form);
    if (!this.chart.isConnected) this.mount();
    const notices = [...result.warnings, ...(asked.plants?.length ? [OWN_PLANTS] : [])];
    fill(this.notices, warnings(notices, this.frame.form)).hidden = !notices.length;
    fill(this.method, `${countInWords(result)} ${result.method_note}`);
    fill(this.picks, NAMED.map(([role, label]) => el("button", { "data-role": role, onclick: () => this.select(role) },
      card(label, result.front[result[role]]))), el("div", { class: "baseline" }, card("Baseline: gas", result.baseline)));
    this.comparison.render();
    this.plot();
    this.render();
  }

  mount() {
    fill(this.frame.results, this.notices, this.picks,
      el("section", { class: "card" },
        el("div", { class: "card-head" }, el("h2", {}, "Cost against CO2"), this.method), this.chart,
        el("div", { class: "weight" }, el("span", {}, "Cost matters most"), this.slider, el("span", {}, "Climate matters most"))),
      this.table.node, this.comparison.node, this.panel.node,
      el("p", { class: "hint" }, "This is a pre-design. Pipes are not costed. The baseline is a gas boiler, with an electric chiller for any cold."));
  }

  async plot() {
    const { front, baseline, knee, cleanest } = this.result;
    const labels = { [knee]: "Knee", [cleanest]: "Cleanest", 0: "Cheapest", [-1]: "Baseline" };
    const point = (plant, index) => ({
      index, kind: index < 0 ? "baseline" : "front", label: labels[index] ?? "", lcoe: plant.lcoe_eur_per_mwh, co2: plant.co2_kg_per_mwh,
    });
    const table = [...front.map(point), point(baseline, -1)];
    if (this.drawn) return (await this.drawn)?.data("table", table).resize().runAsync();
    this.drawn = draw(this.chart, { ...this.frame.shared.frontChart, datasets: { table }, params: [{ name: "selected", value: this.selected }] });
    (await this.drawn)?.addEventListener("click", (_, item) => item?.datum?.index >= 0 && this.select(item.datum.index));
  }

  /** A role such as "knee", or an index. */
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

  get selected() {
    const { front, knee } = this.result;
    const weight = this.frame.keys.get("search.weight");
    if (NAMED.some(([role]) => role === this.wish)) return this.result[this.wish];
    if (typeof this.wish === "number" && this.wish < front.length) return this.wish;
    return weight === undefined ? knee : front.findIndex(({ weight_range: range }) => range && weight <= range[1]);
  }

  async render() {
    const { result, selected } = this;
    for (const pick of this.picks.querySelectorAll("button")) pick.setAttribute("aria-pressed", result[pick.dataset.role] === selected);
    const range = result.front.findLast((plant, index) => index <= selected && plant.weight_range).weight_range;
    this.slider.value = this.frame.keys.get("search.weight") ?? (selected === 0 ? 0 : selected === result.cleanest ? 1 : (range[0] + range[1]) / 2);
    this.slider.setAttribute("aria-valuetext", `${Math.round(this.slider.value * 100)} % climate: plant ${selected + 1}`);
    this.table.render();
    this.panel.show(selected);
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
