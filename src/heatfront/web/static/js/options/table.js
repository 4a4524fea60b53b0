// The sortable table of the front.

import { el, fill, rounded, swatch } from "../dom.js";
import { cellOf } from "./measures.js";
import { ALTERNATIVE, nameOf, plantAt, rolesOf } from "./selection.js";
import { allocationOf, toldApart } from "../project/units.js";

const LAST_TONNE = "Last tonne: what the last step along the front costs, for each tonne that it avoids. ";
const RESERVE = "The reserve is the part of the units that only stands by for the peak. ";
const PROVEN = "Each plant is sized and run for its CO2 value: what avoiding a tonne is worth, on top of any CO2 price. " +
  "No plant at least as clean is cheaper by more than its gap.";

const rankOf = ({ main, detail }) => (detail ? "detail" : !main && "minor");

export class PlantTable {
  constructor(view) {
    Object.assign(this, { view, direction: 1 });
    this.whole = el("input", { type: "checkbox", onchange: () => view.render() });
    this.count = el("span");
    this.body = el("tbody");
    this.head = el("thead");
    this.notes = el("p", { class: "hint" });
    this.node = el("section", { class: "card listing" },
      el("div", { class: "card-head" }, el("h2", {}, "Plants worth building"), el("div", { class: "actions" },
        el("label", { class: "switch" }, el("input", { type: "checkbox", onchange: ({ target }) => this.node.classList.toggle("full", target.checked) }), "All figures"),
        el("label", { class: "switch" }, this.whole, this.count))),
      el("div", { class: "scroll tall", tabindex: 0 }, el("table", {}, this.head, this.body)), this.notes);
  }

  /** The columns and the notes follow what this result has. */
  lay(result) {
    this.units = toldApart(result.technologies);
    const plants = [...result.front, result.without_biomass].filter(Boolean);
    this.measures = this.view.measuresOf(plants);
    this.sortedBy = this.measures.find(({ label }) => label === this.sortedBy?.label);
    if (!this.sortedBy) Object.assign(this, { sortedBy: this.measures[0], direction: 1 });
    this.headers = this.measures.map((measure) => el("th", { scope: "col", class: rankOf(measure) },
      el("button", { class: "link", onclick: () => this.sort(measure) }, el("span", {}, measure.label), el("small", {}, measure.unit))));
    fill(this.head, el("tr", {}, el("th", { scope: "col", class: "text" }, "Plant"), this.headers,
      el("th", { scope: "col", class: "text" }, "Made of"), el("th", { scope: "col", class: "pin" }, "Pin")));
    const allocation = allocationOf(result, plants);
    const { title } = this.view.law;
    fill(this.notes, LAST_TONNE, `Renewable is the share of the heat that the law counts. Lawful until is by the ${title}, and is no legal opinion. `,
      el("span", { class: "detail" }, plants.some((plant) => plant.dispatch.reserve_kw) && RESERVE, result.method === "exact" && PROVEN),
      allocation && ` The CO2 of CHP is shared between its heat and its power by the ${allocation} method.`);
  }

  sort(measure) {
    this.direction = measure === this.sortedBy ? -this.direction : 1;
    this.sortedBy = measure;
    this.render();
  }

  render() {
    const { result, selected, selection, law } = this.view;
    if (this.law !== (this.law = law)) this.lay(result);
    const { front } = result;
    const indices = this.whole.checked ? [...front.keys()] : selection.with(selection.listed, selected);
    if (result.without_biomass) indices.push(ALTERNATIVE);
    const figureOf = (which) => this.sortedBy.of(plantAt(result, which)) ?? 0;
    indices.sort((a, b) => this.direction * (figureOf(a) - figureOf(b)));
    fill(this.count, `Show all ${front.length}`).parentElement.hidden = front.length === selection.listed.length;
    this.headers.forEach((header, index) => {
      if (this.measures[index] === this.sortedBy) header.setAttribute("aria-sort", this.direction > 0 ? "ascending" : "descending");
      else header.removeAttribute("aria-sort");
    });
    const focused = this.body.contains(document.activeElement) && document.activeElement.getAttribute("aria-label");
    fill(this.body, indices.map((which) => this.row(which, which === selected)));
    if (focused) this.body.querySelector(`[aria-label="${focused}"]`)?.focus();
    if (this.revealed !== (this.revealed = this.view.plantAt(selected))) this.reveal(this.body.querySelector(".selected"));
  }

  /** Scrolls the table, and not the page, if a row is out of its sight. */
  reveal(row) {
    if (!row) return;
    const box = this.body.closest(".scroll");
    const isSeen = row.offsetTop >= box.scrollTop + this.head.offsetHeight && row.offsetTop + row.offsetHeight <= box.scrollTop + box.clientHeight;
    if (!isSeen) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }

  row(which, isSelected) {
    const { result, own } = this.view;
    const plant = plantAt(result, which);
    const name = which === ALTERNATIVE ? "the plant without biomass" : `plant ${which + 1}`;
    const units = this.units.filter((unit) => plant.sizes[unit.size_key] > 0);
    return el("tr", { "data-plant": which, class: isSelected && "selected", onclick: () => this.view.select(which) },
      el("th", { scope: "row", class: "text" },
        el("button", { class: "link", "aria-label": `Open ${name}`, "aria-pressed": String(isSelected) }, which === ALTERNATIVE ? nameOf(which) : which + 1),
        rolesOf(result, which).map((role) => el("span", { class: "tag" }, role))),
      this.measures.map((measure) => el("td", { class: rankOf(measure) }, cellOf(measure, plant))),
      el("td", { class: "text" }, el("div", { class: "chips" }, units.map((unit) =>
        el("span", { title: `${unit.label}, ${rounded(plant.sizes[unit.size_key])} ${unit.size_unit}` }, swatch(unit.colour), unit.short_label)))),
      el("td", { class: "pin", onclick: (event) => event.stopPropagation() }, el("input", {
        type: "checkbox", "aria-label": `Pin ${name}`, checked: own.placeOf(plant) >= 0, onchange: () => own.toggle(plant),
      })));
  }
}
