// The switches for the exact search and for each technology.

import { el, fill, swatch } from "../dom.js";
import { allUnits, isExact } from "./units.js";

const LIST = "search.technologies";

export class Switches {
  constructor(form, shared) {
    Object.assign(this, { form, shared, keys: form.keys });
  }

  get units() {
    return allUnits(this.form, this.shared);
  }

  /** A heat pump's own COP makes the temperature of its source needless. */
  lacksFacts({ name, needs }) {
    const enough = needs?.endsWith(".source_c") ? [needs, `technologies.${name}.cop`] : [needs];
    return Boolean(needs) && enough.every((key) => this.keys.get(key) === undefined);
  }

  /** Whether a search with no list of technologies includes it. */
  isUsual(unit, exact) {
    return !this.lacksFacts(unit) && (exact || !unit.exact_only || this.keys.get(`technologies.${unit.name}`) !== undefined);
  }

  isOn(unit) {
    return !this.lacksFacts(unit) && (this.keys.get(LIST)?.includes(unit.name) ?? this.isUsual(unit, isExact(this.form)));
  }

  /** The list for these units, or undefined if the search takes just those anyway. */
  listOf(chosen, exact) {
    const names = chosen.map(({ name }) => name);
    const usual = this.units.filter((unit) => this.isUsual(unit, exact)).map(({ name }) => name);
    return names.join() === usual.join() ? undefined : names;
  }

  toggle(name, on) {
    const chosen = this.units.filter((unit) => (unit.name === name ? on : this.isOn(unit)));
    const needsExact = chosen.some((unit) => unit.exact_only);
    this.keys.set({
      "search.layout": undefined,
      [LIST]: this.listOf(chosen, needsExact || isExact(this.form)),
      ...(needsExact && { "search.method": "exact" }),
    });
  }

  /** Going back to the cube also drops the units that were only ticked, or they would prevent it. */
  setExact(on) {
    const kept = this.units.filter((unit) => this.isOn(unit) && this.isUsual(unit, false));
    this.form.needsExact = false;
    this.keys.set({
      "search.method": on ? "exact" : undefined,
      ...(!on && this.keys.get(LIST) && { [LIST]: kept.length ? this.listOf(kept, false) : undefined }),
    });
  }

  exactFields() {
    const { form, keys } = this;
    const isAsked = () => keys.get("search.method") === "exact";
    const box = el("input", { type: "checkbox", name: "search.method", onchange: () => this.setExact(box.checked) });
    const node = el("div", { class: "fields exact", "data-key": "search.method" },
      el("label", { class: "switch" }, box, el("b", {}, "Exact search")),
      el("p", { class: "hint" }, "Runs each plant by the hour's prices, offers CHP, and proves how near the optimum it is. A quick answer is shown until it is done."),
      el("p", { class: "problem", role: "alert", hidden: true }),
      form.when(() => form.needsExact && !isAsked(), el("p", { class: "hint" }, el("b", {}, "It is in use, because only it can do some of your inputs."))));
    return [
      form.live(node, () => (box.checked = isAsked())),
      form.when(() => isExact(form), form.number("search.tolerance_eur_per_mwh", "Gap to aim for", { unit: "€/MWh", min: 0.001, max: 100, fallback: 0.1 })),
    ];
  }

  unitSwitches() {
    const { form, keys } = this;
    const boxes = form.each(el("fieldset", { class: "switches", "aria-label": "Technologies" }), () => this.units.map(({ name }) => name), (name) => this.unitSwitch(name));
    const node = el("div", { class: "fields", "data-key": LIST, "data-label": "What may be built" }, boxes, el("p", { class: "problem", role: "alert", hidden: true }));
    const lackingNow = () => this.units.filter((unit) => this.lacksFacts(unit)).map(({ name }) => name);
    let lacking = lackingNow();
    return form.live(node, () => {
      // A source that has just been described is wanted; one that has been taken away cannot be.
      const turned = this.units.filter((unit) => this.lacksFacts(unit) !== lacking.includes(unit.name)).map(({ name }) => name);
      lacking = lackingNow();
      if (turned.length && keys.get(LIST)) {
        keys.set({ [LIST]: this.units.filter((unit) => !this.lacksFacts(unit) && (this.isOn(unit) || turned.includes(unit.name))).map(({ name }) => name) });
      }
    });
  }

  unitSwitch(name) {
    const box = el("input", { type: "checkbox", onchange: () => this.toggle(name, box.checked) });
    const words = el("span", { class: "switch" });
    const label = el("label", { class: "switch" }, box, words);
    let shown;
    return this.form.live(label, () => {
      const unit = this.units.find((each) => each.name === name);
      if (!unit) return;
      const text = unit.role === "chiller" ? unit.short_label : unit.label;
      // Redrawing the words between a press and its release would lose the click.
      if (shown !== (shown = unit.colour + text)) fill(words, swatch(unit.colour), text);
      Object.assign(box, { checked: this.isOn(unit), disabled: this.lacksFacts(unit) });
      const where = unit.like ? "Your own units" : "What the site offers";
      label.title = box.disabled ? `Describe its source under “${where}”` : unit.exact_only ? "It needs the exact search" : "";
    });
  }
}
