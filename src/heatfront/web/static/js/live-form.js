// A form that follows a request's keys, and shows each of the server's faults at its field.

import { el, fill } from "./dom.js";
import { tidy } from "./numbers.js";
import { withoutCommands } from "./wording.js";

const KEY = /(\b[a-z_]+(?:\.[a-z0-9_]+)+)/;
// The server counts a list's entries from 1, in brackets.
const pathOf = (field) => field.replace(/\[(\d+)\]/g, (_, number) => `.${number - 1}`);

export class LiveForm {
  constructor(keys, onBlocked) {
    this.keys = keys;
    this.onBlocked = onBlocked;
    this.defaults = new Map();
    this.faults = new Map();
    this.node = el("form", { novalidate: true, onsubmit: (event) => event.preventDefault() });
  }

  /** Shows the keys and defaults as they are now. The field being typed in is left alone. */
  refresh() {
    for (const node of this.node.querySelectorAll("[data-live]")) if (this.node.contains(node)) node.refresh();
  }

  live(node, refresh) {
    node.dataset.live = "";
    node.refresh = refresh;
    refresh();
    return node;
  }

  /** Fields that only show while `test` holds. */
  when(test, ...children) {
    const node = el("div", { class: "fields" }, children);
    return this.live(node, () => (node.hidden = !test()));
  }

  /** Keeps in `node` one child for each of `names()`. Those that stay keep their focus and folds. */
  each(node, names, make) {
    const made = new Map();
    return this.live(node, () => {
      const wanted = [...names()];
      for (const [name, child] of made) {
        if (wanted.includes(name)) continue;
        // Emptying a field on the way to a new value must not take the field away.
        if (child.querySelector("input.number:focus")) wanted.splice([...node.children].indexOf(child), 0, name);
        else (child.remove(), made.delete(name));
      }
      wanted.forEach((name, index) => {
        if (!made.has(name)) made.set(name, make(name));
        if (node.children[index] !== made.get(name)) node.insertBefore(made.get(name), node.children[index] ?? null);
      });
    });
  }

  /** The fields that apply now, whether or not their step and their fold are open. */
  get fields() {
    return [...this.node.querySelectorAll("[data-key]")].filter((node) => !node.closest("[hidden]"));
  }

  get blocked() {
    return [...this.node.querySelectorAll("input")].some((input) => !input.validity.valid && !input.closest("[hidden]"));
  }

  /** Puts the faults of one asker at their fields, in place of its earlier ones. Gives those that have no field. */
  showFaults(asker, faults) {
    this.faults.set(asker, faults);
    const { fields } = this;
    const fieldOf = ({ field }) => [pathOf(field), pathOf(field.replace(/(\[\d+\])+$/, ""))]
      .map((key) => fields.filter((node) => node.dataset.key === key)).map((nodes) => nodes.find(isInSight) ?? nodes[0]).find(Boolean);
    for (const node of fields) explain(node, node.querySelector("input")?.validationMessage);
    for (const fault of [...this.faults.values()].flat()) {
      const node = fieldOf(fault);
      // The server speaks of shares as fractions, and such a field takes percentages.
      const isShare = node?.querySelector(".unit")?.textContent === "%";
      const text = isShare ? fault.msg.replace(/\b(?!2[01]\d\d\b)\d+(\.\d+)?\b(?! %)/g, (share) => `${tidy(share * 100)} %`) : fault.msg;
      if (node) explain(node, this.worded(text[0].toUpperCase() + text.slice(1)));
    }
    return faults.filter((fault) => !fieldOf(fault));
  }

  /** The field of a key, and its label, if the form has one. */
  find(key) {
    const nodes = this.fields.filter((each) => each.dataset.key === key);
    const node = nodes.find(isInSight) ?? nodes[0];
    return node && labelOf(node) ? { node, label: labelOf(node) } : null;
  }

  /** A message of the server, with each key that has a field turned into a link to it. */
  worded(text) {
    return withoutCommands(text).split(KEY).map((part, index) => {
      const field = index % 2 && this.find(part);
      return field ? linkTo(field.node) : part;
    });
  }

  /** A link to each field that is marked as wrong. One in another step also says what is wrong there. */
  linksToFaults() {
    return this.fields.flatMap((node) => {
      const problem = node.querySelector(":scope > .problem:not([hidden])");
      return problem ? el("span", {}, " See ", linkTo(node), ". ", !isInSight(node) && problem.textContent) : [];
    });
  }
}

const isInSight = (node) => !node.closest(".away");
const labelOf = (node) => node.dataset.label ?? node.querySelector("label:not(.drop), h3")?.textContent ?? node.querySelector("input")?.getAttribute("aria-label");
const linkTo = (node) => el("button", { type: "button", class: "link", onclick: () => goTo(node) }, `“${labelOf(node)}”`);

/** Opens a field's step and its folds, and puts the cursor in it. */
export function goTo(node) {
  node.dispatchEvent(new Event("reveal", { bubbles: true }));
  unfold(node);
  (node.querySelector("input, select") ?? node.querySelector("button"))?.focus();
}

export function explain(node, message) {
  const problem = node.querySelector(".problem");
  if (!message && problem.hidden) return;
  fill(problem, message).hidden = !message;
  node.querySelector("input, select")?.setAttribute("aria-invalid", Boolean(message));
  if (message) unfold(node);
}

function unfold(node) {
  for (let fold = node; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
}
