// Pinned plants, side by side. They stay as they were pinned, so inputs can be compared too.

import { el, fill, rounded } from "../dom.js";
import { table } from "../summary.js";
import { cellOf, measuresOf } from "./measures.js";
import { nameOf, plantAt } from "./selection.js";
import { allocationOf, named, toldApart } from "./units.js";

const flat = (value, key) => value?.constructor === Object
  ? Object.entries(value).flatMap(([name, inner]) => flat(inner, key ? `${key}.${name}` : name))
  : [[key, value]];
// The heading names the site, and these do not change a plant.
const UNLISTED = ["name", "site.location", "search.weight"];
// Nor do these, and the rows of sizes already name each unit.
const NAMING = /^technologies\.[^.]+\.(label|like)$/;

export class Comparison {
  constructor(frame, onChange) {
    Object.assign(this, { frame, onChange });
    this.node = el("section", { class: "card" });
    this.render();
  }

  get pinned() {
    return this.frame.kept.pinned ?? [];
  }

  has(plant) {
    return this.pinned.some((pin) => pin.same === JSON.stringify(plant));
  }

  toggle(result, which, asked) {
    const plant = plantAt(result, which);
    const pin = { plant, same: JSON.stringify(plant), label: nameOf(which), site: result.site, inputs: new Map(flat(asked)),
      units: result.technologies, allocation: allocationOf(result, [plant]) };
    if (this.has(plant)) this.remove(pin);
    else this.set([...this.pinned, pin]);
  }

  remove({ same }) {
    this.set(this.pinned.filter((pin) => pin.same !== same));
  }

  set(pinned) {
    this.frame.kept.pinned = pinned;
    this.render();
    this.onChange();
  }

  /** Many units and fuels have fields of one label, so this says whose it is. */
  fieldOf(key) {
    const field = this.frame.form.find(key);
    if (!field) return { label: key };
    const [section, name] = key.split(".");
    const owner = section === "technologies" ? this.units.find((unit) => unit.name === name)?.label : section === "carriers" && named(name);
    return owner && !field.label.startsWith(owner) ? { ...field, label: `${owner}: ${field.label}` } : field;
  }

  /** Those of every pin, as an own unit may have been removed since. */
  get units() {
    return toldApart([...new Map(this.pinned.flatMap((pin) => pin.units).map((unit) => [unit.size_key, unit])).values()]);
  }

  /** A row for each input in which the pins differ. */
  inputRows() {
    const keys = new Set(this.pinned.flatMap((pin) => [...pin.inputs.keys()]));
    return [...keys].filter((key) => !UNLISTED.includes(key) && !NAMING.test(key)).flatMap((key) => {
      const { label, unit } = this.fieldOf(key);
      const cells = this.pinned.map(({ inputs }) => inputs.get(key) ?? "default")
        .map((value) => (typeof value === "number" ? rounded(unit === "%" ? value * 100 : value) : Array.isArray(value) ? `${value.length} chosen` : String(value)));
      return new Set(cells).size > 1 ? [[unit ? `${label}, ${unit}` : label, ...cells]] : [];
    });
  }

  render() {
    const { pinned } = this;
    const plants = pinned.map((pin) => pin.plant);
    const units = this.units.filter((unit) => plants.some((plant) => plant.sizes[unit.size_key]));
    const rows = [
      ...this.inputRows(),
      ...measuresOf(plants).map((measure) => [`${measure.label}, ${measure.unit}`, ...plants.map((plant) => cellOf(measure, plant))]),
      ...units.map(({ label, size_key, size_unit }) => [`${label}, ${size_unit}`, ...plants.map(({ sizes }) => (sizes[size_key] ? rounded(sizes[size_key]) : "–"))]),
      ...(pinned.some((pin) => pin.allocation) ? [["CO2 of CHP is shared by", ...pinned.map(({ allocation }) => (allocation ? `the ${allocation} method` : "–"))]] : []),
      ["", ...pinned.map((pin) => el("button", { class: "link", onclick: () => this.remove(pin) }, "Unpin"))],
    ];
    const columns = [{ label: "" }, ...pinned.map((pin) => ({ label: pin.label, unit: pin.site, numeric: true }))];
    fill(this.node, el("div", { class: "card-head" }, el("h2", {}, "Pinned plants"),
      el("p", { class: "hint" }, "They keep the inputs that they were pinned with.")), table({ columns, rows })).hidden = !pinned.length;
  }
}
