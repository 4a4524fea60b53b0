// Fields bound to a request's keys. A wrong value is explained at its field.

import { el, fill, rounded } from "./dom.js";
import { explain, LiveForm } from "./live-form.js";
import { readNumber, shortened, tidy, wordsOf, writeNumber } from "./numbers.js";

let fieldCount = 0;

export class Form extends LiveForm {
  field(key, label, control, { kind = "", unit, hint } = {}) {
    const id = (control.id = `field-${++fieldCount}`);
    control.setAttribute("aria-describedby", `${id}-problem ${id}-unit`);
    return el("div", { class: `field ${kind}`, "data-key": key },
      el("label", { for: id }, label), control,
      kind ? null : el("span", { class: "unit", id: `${id}-unit` }, unit),
      el("p", { class: "problem", id: `${id}-problem`, role: "alert", hidden: true }),
      hint && el("p", { class: "hint" }, hint));
  }

  /** Left empty, it takes its default, or that of the key that it is `like`. Shares are typed as percentages.
   * `also` holds changes that go with any new value. */
  number(key, label, { unit, hint, placeholder, min, max, required, fallback, like = key, source: sourced = true, also } = {}) {
    const known = () => this.defaults.get(like) ?? {};
    const isShare = () => (unit ?? known().unit) === "share";
    const input = el("input", { type: "text", class: "number", name: key, autocomplete: "off" });
    const node = this.field(key, label, input, { hint });
    const source = node.appendChild(el("p", { class: "hint source" }));
    const largest = () => (max ?? known().maximum ?? (isShare() ? 1 : Infinity)) * (isShare() ? 100 : 1);
    const faultOf = (value) => {
      const [least, most, scale] = [min ?? known().minimum, max ?? known().maximum, isShare() ? 100 : 1];
      if (value === undefined) return required ? "Give a number." : "";
      if (least != null && value < least) return `This must be at least ${rounded(least * scale)}.`;
      return most != null && value > most ? `This must be at most ${rounded(most * scale)}.` : "";
    };
    input.addEventListener("input", () => {
      const typed = readNumber(input.value, largest());
      const value = typed.value === undefined ? undefined : tidy(typed.value / (isShare() ? 100 : 1));
      input.setCustomValidity(typed.fault ?? faultOf(value));
      explain(node, input.validationMessage);
      if (input.validity.valid) this.keys.set({ ...also, [key]: value });
      else this.onBlocked();
    });
    input.addEventListener("blur", () => node.refresh());
    return this.live(node, () => {
      const given = this.keys.get(key);
      const usual = known().value ?? fallback;
      const shown = given ?? (typeof usual === "number" ? shortened(usual) : usual);
      if (document.activeElement !== input && input.validity.valid) {
        input.value = typeof shown === "number" ? writeNumber(tidy(shown * (isShare() ? 100 : 1)), largest()) : "";
      }
      // A phone's keys for decimals have no minus.
      input.inputMode = (min ?? known().minimum ?? -1) >= 0 ? "decimal" : "text";
      input.placeholder = Array.isArray(shown) ? "varies" : (placeholder ?? "");
      fill(node.querySelector(".unit"), isShare() ? "%" : (unit ?? known().unit ?? "").replace("MWh/MWh", ""));
      const changed = given !== undefined && usual !== undefined && given !== usual;
      node.classList.toggle("changed", changed);
      source.hidden = !known().source || !sourced;
      source.title = known().source ?? "";
      fill(source, changed ? "Your value. Empty the field for the default." : known().source);
    });
  }

  /** One number or several, as for the hours of a day. None is expected to pass `most`. */
  numbers(key, label, { hint, placeholder, list = false, most } = {}) {
    const input = el("input", { type: "text", name: key, placeholder, inputmode: "decimal" });
    const node = this.field(key, label, input, { kind: "whole", hint });
    input.addEventListener("input", () => {
      const words = wordsOf(input.value);
      const read = words.map((word) => readNumber(word, most));
      const values = read.map(({ value }) => value);
      const wrong = read.findIndex(({ fault }) => fault);
      // Where a list is expected, a lone 6,7 may well be two numbers.
      const isUnparted = list && words.length === 1 && words[0].includes(",");
      const fault = wrong < 0 ? "" : `“${words[wrong]}”: ${read[wrong].fault} Put spaces between numbers.`;
      input.setCustomValidity(fault || (isUnparted ? "Put spaces between numbers, or use a point for decimals." : ""));
      explain(node, input.validationMessage);
      if (input.validity.valid) this.keys.set({ [key]: values.length > (list ? 0 : 1) ? values : values[0] });
      else this.onBlocked();
    });
    return this.live(node, () => {
      const value = [this.keys.get(key) ?? []].flat();
      const isSimple = value.every((item) => typeof item === "number");
      if (document.activeElement !== input && input.validity.valid) input.value = isSimple ? value.map((item) => writeNumber(item, most)).join(" ") : "";
      input.placeholder = isSimple ? (placeholder ?? "") : "Given in another way";
    });
  }

  /** One number, or the points of a curve as x:y pairs. */
  points(key, label, { hint, placeholder, also } = {}) {
    const input = el("input", { type: "text", name: key, placeholder });
    const node = this.field(key, label, input, { kind: "whole", hint });
    input.addEventListener("input", () => {
      const words = wordsOf(input.value.replace(/\s*:\s*/g, ":"));
      // No temperature and no COP has thousands.
      const points = words.map((word) => word.split(":").map((part) => readNumber(part, 999).value ?? NaN));
      const isOne = points.flat().length === 1;
      const isRight = points.flat().every(Number.isFinite) && (isOne || points.every((point) => point.length === 2));
      input.setCustomValidity(isRight ? "" : "Give one number, or pairs such as -5:2.4 with spaces between.");
      explain(node, input.validationMessage);
      if (isRight) this.keys.set({ ...also, [key]: points.length > 0 && !isOne ? points : points[0]?.[0] });
      else this.onBlocked();
    });
    return this.live(node, () => {
      const points = [this.keys.get(key) ?? []].flat();
      if (document.activeElement !== input && input.validity.valid) input.value = points.map((point) => [point].flat().join(":")).join(" ");
    });
  }

  text(key, label, { placeholder, hint } = {}) {
    const input = el("input", { type: "text", name: key, maxlength: 200, placeholder });
    input.addEventListener("input", () => this.keys.set({ [key]: input.value || undefined }));
    return this.live(this.field(key, label, input, { kind: "whole", hint }), () => {
      if (document.activeElement !== input) input.value = this.keys.get(key) ?? "";
    });
  }

  /** `options` are [value, label] pairs, or a function that gives them. `also` holds more
   * changes, or gives them for the value chosen. */
  select(key, label, options, { hint, also = {}, kind = "choice" } = {}) {
    const select = el("select", { name: key });
    let listed = [];
    select.addEventListener("change", () => {
      const [value] = listed[select.selectedIndex];
      this.keys.set({ ...(also.call?.(null, value) ?? also), [key]: value });
    });
    return this.live(this.field(key, label, select, { kind, hint }), () => {
      const given = this.keys.get(key);
      const next = [...(typeof options === "function" ? options() : options)];
      if (given !== undefined && !next.some(([value]) => value === given)) next.push([given, String(given)]);
      if (JSON.stringify(next) !== JSON.stringify(listed)) {
        fill(select, (listed = next).map(([value, text]) => el("option", { value: value ?? "" }, text)));
      }
      select.selectedIndex = Math.max(listed.findIndex(([value]) => value === given), 0);
    });
  }

  /** Its key is left out while it is at its `fallback`, unless it is `always` to be given. */
  check(key, label, { hint, fallback = false, always = false } = {}) {
    const input = el("input", { type: "checkbox", name: key });
    input.addEventListener("change", () => this.keys.set({ [key]: input.checked === fallback && !always ? undefined : input.checked }));
    const node = el("div", { "data-key": key }, el("label", { class: "switch" }, input, label),
      hint && el("p", { class: "hint" }, hint), el("p", { class: "problem", role: "alert", hidden: true }));
    return this.live(node, () => (input.checked = this.keys.get(key) ?? fallback));
  }

  /** Alternative ways to give one thing. Each is { label, active(), enter?: changes, fields }. */
  ways(label, ways) {
    let picked = null;
    const current = () => picked ?? ways.find((way) => way.active()) ?? ways[0];
    const buttons = ways.map((way) => el("button", { type: "button", onclick: () => pick(way) }, way.label));
    const pick = (way) => {
      picked = way;
      if (way.enter && !way.active()) this.keys.set(way.enter());
      this.refresh();
    };
    const tabs = el("div", { class: "tabs", role: "group", "aria-label": label }, buttons);
    this.live(tabs, () => {
      if (picked?.active()) picked = null;
      buttons.forEach((button, index) => button.setAttribute("aria-pressed", ways[index] === current()));
    });
    return [tabs, ways.map((way) => this.when(() => way === current(), way.fields))];
  }
}

export function group(title, fields, { open = true } = {}) {
  return el("details", { class: "group", open }, el("summary", {}, title), el("div", { class: "fields" }, fields));
}

export const folded = (title, fields) => group(title, fields, { open: false });
