// The selected plant in depth.

import { latestOnly, Refused } from "../api.js";
import { el, fill } from "../dom.js";
import { summaryNodes } from "../summary.js";
import { ALTERNATIVE, nameOf, plantAt, rolesOf } from "./selection.js";

// A slider passes many plants on its way, and none of those needs simulating.
const SETTLING_MS = 200;

export class PlantPanel {
  constructor(view) {
    this.view = view;
    this.latest = latestOnly();
    this.heading = el("h2");
    this.content = el("div", { class: "stack" }, el("p", { class: "waiting" }, "Simulating its year…"));
    this.node = el("section", { class: "card", id: "plant" }, el("div", { class: "card-head" }, this.heading), this.content);
  }

  show(which) {
    const { result, asked } = this.view;
    const plant = plantAt(result, which);
    if (plant === this.plant) return;
    this.plant = plant;
    fill(this.heading, which === ALTERNATIVE ? "The best plant without biomass" : nameOf(which), rolesOf(result, which).map((role) => el("span", { class: "tag" }, role)));
    this.content.setAttribute("aria-busy", true);
    this.latest.cancel();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.load(asked, plant), SETTLING_MS);
  }

  async load(scenario, plant) {
    try {
      const parts = await this.latest("page/plant", { scenario, plant });
      if (!parts) return;
      // Holding the height keeps the page from jumping while the charts are drawn.
      this.content.style.minHeight = `${this.content.offsetHeight}px`;
      fill(this.content, parts.map((part) => [part.title && el("h3", {}, part.title), summaryNodes(part)]));
      setTimeout(() => (this.content.style.minHeight = ""), 1000);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      fill(this.content, el("div", { class: "failure" }, el("p", {}, error.message),
        el("button", { onclick: () => this.load(scenario, plant) }, "Try again")));
    }
    this.content.removeAttribute("aria-busy");
  }
}
