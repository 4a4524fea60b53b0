// The selected plant in depth.

import { latestOnly, Refused } from "../api.js";
import { el, fill } from "../dom.js";
import { summaryNodes } from "../summary.js";
import { entryOf } from "./own-plants.js";
import { ALTERNATIVE, isOwn, rolesOf } from "./selection.js";

// A slider passes many plants on its way, and none of those needs simulating.
const SETTLING_MS = 200;

export class PlantPanel {
  constructor(view) {
    this.view = view;
    this.latest = latestOnly();
    this.heading = el("h2");
    this.content = el("div", { class: "stack" }, el("p", { class: "waiting" }, "Simulating its year…"));
    this.node = el("section", { class: "card", id: "plant" }, el("div", { class: "card-head" }, this.heading,
      el("button", { onclick: () => this.edit() }, "Edit its sizes")), this.content);
  }

  /** A plant of the front stays as it was found, so a copy of it is edited. */
  edit() {
    const { own, selected } = this.view;
    own.edit(isOwn(selected) ? own.indexOf(selected) : own.add(entryOf(this.plant)));
  }

  show(which) {
    const { view } = this;
    const plant = view.plantAt(which);
    const tags = isOwn(which) ? ["yours"] : rolesOf(view.result, which);
    fill(this.heading, which === ALTERNATIVE ? "The best plant without biomass" : view.nameOf(which), tags.map((tag) => el("span", { class: "tag" }, tag)));
    if (plant === this.plant) return;
    this.plant = plant;
    this.content.setAttribute("aria-busy", true);
    this.stop();
    const { asked } = isOwn(which) ? view.own : view;
    this.timer = setTimeout(() => this.load(asked, plant), SETTLING_MS);
  }

  stop() {
    this.latest.cancel();
    clearTimeout(this.timer);
  }

  async load(scenario, plant) {
    try {
      const parts = await this.latest("page/plant", { scenario, plant });
      if (!parts) return;
      // Charts that are drawn out of sight have no width, so they wait for the next look.
      if (!this.node.clientWidth) return void (this.plant = undefined);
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
