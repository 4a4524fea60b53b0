// The chart of cost against CO2, with the slider between the two.

import { el, fill } from "../dom.js";
import { draw } from "../summary.js";
import { ALTERNATIVE, baselineName, nameOf, OWN } from "./selection.js";

// The height of a label, and how far it reaches, as shares of the front's.
const [LINE, REACH] = [0.08, 0.15];

/** Lifts the name of each own plant by a line for every name that it would cover. */
function lifted(points) {
  const found = points.filter(({ kind }) => !["given", "baseline"].includes(kind));
  const scale = (key) => {
    const [low, high] = [Math.min, Math.max].map((end) => end(...found.map((point) => point[key])));
    return (point) => Math.min((point[key] - low) / (high - low || 1), 1.3);
  };
  const [across, up] = [scale("co2"), scale("lcoe")];
  const taken = found.filter(({ label }) => label && label !== "Recommended").map((point) => [across(point), up(point)]);
  return points.map((point) => {
    if (point.kind !== "given") return point;
    let lift = 0;
    while (taken.some(([x, y]) => Math.abs(x - across(point)) < REACH && Math.abs(y - up(point) - lift * LINE) < 0.9 * LINE)) lift++;
    taken.push([across(point), up(point) + lift * LINE]);
    return { ...point, lift };
  });
}

export class FrontChart {
  constructor(view) {
    this.view = view;
    this.chart = el("div", { class: "chart" });
    this.count = el("p", { class: "hint" });
    this.slider = el("input", { type: "range", min: 0, max: 1, step: 0.01, "aria-label": "Weight of climate against cost",
      oninput: () => view.weigh(this.slider.valueAsNumber) });
    this.folded = el("p", { class: "hint folded" }, el("span"), el("button", { class: "link", onclick: () => view.table.whole.click() }));
    this.node = el("section", { class: "card" }, el("div", { class: "card-head" }, el("h2", {}, "Cost against CO2"), this.count), this.chart,
      el("div", { class: "weight" }, el("span", {}, "Cost matters most"), this.slider, el("span", {}, "Climate matters most")), this.folded);
  }

  async render() {
    const { result, selected, selection, table, frame } = this.view;
    const { length } = result.front;
    fill(this.count, `No other plant beats ${length > 1 ? `these ${length.toLocaleString("en")}` : "this one"} on both.`);
    // No weight picks a plant that is off the front, so the slider then rests at the recommended one.
    const at = Number.isInteger(selected) ? selected : result.recommended;
    const range = result.front.findLast((plant, index) => index <= at && plant.weight_range).weight_range;
    this.slider.value = frame.keys.get("search.weight") ?? (at === 0 ? 0 : at === result.cleanest ? 1 : (range[0] + range[1]) / 2);
    this.slider.setAttribute("aria-valuetext", `${Math.round(this.slider.value * 100)} % climate: plant ${at + 1}`);
    const drawn = table.whole.checked ? [...result.front.keys()] : selection.with(selection.near, selected);
    this.tellFolded(length - drawn.length);
    // A chart that is out of sight has no width to fit.
    if (!this.chart.clientWidth) return;
    await this.plot(this.points(drawn));
    (await this.drawn)?.signal("selected", this.view.selected).runAsync();
  }

  /** No line leads to a plant that stands among folded ones. */
  points(indices) {
    const { result, selection, own } = this.view;
    const labels = { [result.cleanest]: "Cleanest", 0: "Cheapest", [result.recommended]: "Recommended" };
    const point = (index, plant, label, kind) => ({
      index, kind, label, plant: Number.isInteger(index) ? String(index + 1) : label, lcoe: plant.lcoe_eur_per_mwh, co2: plant.co2_kg_per_mwh,
    });
    const isWhole = indices.length === result.front.length;
    return lifted([
      ...indices.map((index) => point(index, result.front[index], labels[index] ?? "", isWhole || !selection.isFar(index) ? "front" : "far")),
      result.without_biomass && point(ALTERNATIVE, result.without_biomass, nameOf(ALTERNATIVE), "alternative"),
      ...own.plants.map((plant, index) => point(`${OWN}${index}`, plant, own.nameOf(index), "given")),
      point("baseline", result.baseline, baselineName(result), "baseline"),
    ].filter(Boolean));
  }

  async plot(table) {
    const isNew = this.plotted !== (this.plotted = JSON.stringify(table));
    const isResized = this.width !== (this.width = this.chart.clientWidth);
    if (this.drawn) {
      const drawn = await this.drawn;
      if (isResized) drawn?.signal("width", this.width);
      return isNew && drawn?.data("table", table).resize().runAsync();
    }
    this.drawn = draw(this.chart, { ...this.view.frame.shared.frontChart, datasets: { table }, params: [{ name: "selected", value: this.view.selected }] });
    (await this.drawn)?.addEventListener("click", (_, item) => item?.datum?.kind && item.datum.kind !== "baseline" && this.view.select(item.datum.index));
  }

  /** Says how many plants are folded away, beside the way to see them. */
  tellFolded(count) {
    const { table: { whole }, selection: { limit, near }, result } = this.view;
    const which = `whose last tonne costs over ${limit.toLocaleString("en")}\u00a0€/t`;
    const [words, button] = this.folded.children;
    fill(words, count > 0 && `${count.toLocaleString("en")} ${count > 1 ? "plants" : "plant"} ${which} ${count > 1 ? "are" : "is"} folded away. `);
    fill(button, whole.checked ? `Fold away the plants ${which}` : "Show the whole front");
    this.folded.hidden = whole.checked ? near.length === result.front.length : !count;
  }
}
