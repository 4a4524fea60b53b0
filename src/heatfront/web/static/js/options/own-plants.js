// Pinned and own plants. They are the project's `plants`, priced at the current inputs and set side by side.

import { Answer } from "../answer.js";
import { el, fill, rounded } from "../dom.js";
import { append } from "../lists.js";
import { goTo } from "../live-form.js";
import { allocationOf, toldApart } from "../project/units.js";
import { table, warnings } from "../summary.js";
import { cellOf } from "./measures.js";
import { isOwn, OWN } from "./selection.js";

// Upwards, so that the plant still meets its peak.
const tidied = (size) => (size >= 100 ? Math.ceil(size - 1e-6) : Math.ceil(size * 100 - 1e-4) / 100);

/** A plant of a result, as a scenario lists it. A strategy left out lets it be run by prices once the rules no longer can. */
export function entryOf({ sizes, dispatch }) {
  const own = Object.fromEntries(Object.entries(sizes).filter(([, size]) => size > 1e-6).map(([key, size]) => [key, tidied(size)]));
  const run = Object.entries(dispatch).filter(([, value]) => value !== false && value !== "rules");
  return run.length ? { ...own, dispatch: structuredClone(Object.fromEntries(run)) } : own;
}

const designOf = ({ name, ...design }) => JSON.stringify(Object.entries(design).sort());

export class OwnPlants {
  constructor(view, onState) {
    const { form, keys } = view.frame;
    Object.assign(this, { view, form, keys });
    this.answer = new Answer(form, {
      route: "v1/evaluate",
      body: () => ({ ...view.answer.body(), plants: this.entries.map(({ name, ...design }) => design) }),
      doing: "Pricing your plants…",
      onState,
      show: (result, asked) => (Object.assign(this, { result, asked }), view.render()),
    });
    this.node = el("section", { class: "card", id: "own" }, el("div", { class: "card-head" }, el("h2", {}, "Your plants, side by side"),
      el("p", { class: "hint" }, "Each is simulated hour by hour, at the current inputs.")), this.answer.node);
  }

  get entries() {
    return Array.isArray(this.keys.get("plants")) ? this.keys.get("plants") : [];
  }

  /** Those that have been priced. Once one has been removed, the rest no longer match their names. */
  get plants() {
    return this.result && this.result.plants.length <= this.entries.length ? this.result.plants : [];
  }

  get hasFailed() {
    return this.entries.length > 0 && this.answer.state === "failed";
  }

  nameOf(index) {
    return String(this.entries[index]?.name || `Your plant ${index + 1}`);
  }

  indexOf(which) {
    return isOwn(which) ? Number(which.slice(OWN.length)) : -1;
  }

  update(wanted) {
    this.node.hidden = !this.entries.length;
    if (!this.plants.length) this.result = undefined;
    this.answer.update(wanted && this.entries.length > 0);
  }

  placeOf(plant) {
    return this.entries.map(designOf).indexOf(designOf(entryOf(plant)));
  }

  toggle(plant) {
    if (this.placeOf(plant) < 0) this.add(entryOf(plant));
    else this.remove(this.placeOf(plant));
  }

  /** The name is neutral, because "Recommended" would stop being true when a price changes. */
  add(entry) {
    const names = this.entries.map(({ name }) => name);
    const letter = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].find((each) => !names.includes(`Option ${each}`)) ?? names.length + 1;
    append(this.keys, "plants", { name: `Option ${letter}`, ...entry });
    return this.entries.length - 1;
  }

  remove(index) {
    const rest = this.entries.filter((_, each) => each !== index);
    const open = this.indexOf(this.view.wish);
    if (open >= index) this.view.wish = open === index ? null : `${OWN}${open - 1}`;
    this.keys.set({ plants: rest.length ? rest : undefined });
  }

  /** Opens one, and puts the cursor in its first size. */
  edit(index) {
    this.view.select(`${OWN}${index}`);
    const fields = this.form.fields.filter(({ dataset }) => dataset.key.startsWith(`plants.${index}.`));
    goTo(fields.find((node) => node.querySelector("input.number")) ?? fields[0]);
  }

  /** A new one starts as the baseline, which meets the demand. Beside an exact front it is run like that front's plants. */
  enter() {
    const { result } = this.view;
    const { dispatch, ...sizes } = result ? entryOf(result.baseline) : {};
    const cap = this.keys.get("search.max_biomass_mwh");
    const optimal = { strategy: "optimal", ...(cap !== undefined && { max_biomass_mwh: cap }) };
    this.edit(this.add(this.view.isProving || result?.method === "exact" ? { ...sizes, dispatch: optimal } : sizes));
  }

  render() {
    const { plants, view } = this;
    if (!plants.length) return fill(this.answer.results);
    const all = [...plants, view.result.front[view.result.recommended]];
    const units = toldApart(this.result.technologies).filter((unit) => all.some((plant) => plant.sizes[unit.size_key]));
    const allocation = allocationOf(this.result, plants);
    const action = (words, index, onclick) => el("button", { class: "link", "aria-label": `${words} ${this.nameOf(index)}`, onclick }, words);
    const rows = [
      ...view.measuresOf(plants).map((measure) => [`${measure.label}, ${measure.unit}`, ...all.map((plant) => cellOf(measure, plant))]),
      ...units.map(({ label, size_key, size_unit }) => [`${label}, ${size_unit}`, ...all.map(({ sizes }) => (sizes[size_key] ? rounded(sizes[size_key]) : "–"))]),
      ["", ...plants.map((_, index) => el("span", { class: "links" }, action("Open", index, () => view.open(`${OWN}${index}`)),
        action("Edit", index, () => this.edit(index)), action("Unpin", index, () => this.remove(index)))), ""],
    ];
    const columns = [{ label: "" }, ...[...plants.map((_, index) => this.nameOf(index)), "Recommended"].map((label) => ({ label, numeric: true }))];
    // The server knows them only by number, and says again what the front's warnings have said.
    const texts = this.result.warnings.filter((text) => /\bPlant \d+/.test(text)).map((text) => text.replace(/\bPlant (\d+)/g, (_, number) => this.nameOf(number - 1)));
    fill(this.answer.results, table({ columns, rows }), warnings(texts, this.form),
      allocation && el("p", { class: "hint" }, `The CO2 of CHP is shared by the ${allocation} method.`));
  }
}
