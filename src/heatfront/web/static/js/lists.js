// Inputs that come in any number: blocks that can be added and removed.

import { el, fill } from "./dom.js";

/** A box of fields for the table at `key`. Its `title` is a function, so that it can follow a name. */
export function block(form, key, title, remove, fields) {
  const heading = el("h3");
  const button = el("button", { type: "button", class: "link", onclick: remove }, "Remove");
  const head = el("div", { "data-key": key }, el("div", { class: "own-head" }, heading, button), el("p", { class: "problem", role: "alert", hidden: true }));
  form.live(head, () => {
    fill(heading, title());
    button.setAttribute("aria-label", `Remove ${title()}`);
  });
  return el("div", { class: "fields own" }, head, fields);
}

/** A list to choose from, and a button that adds the choice. `options` gives [value, label] pairs. */
export function picker(form, label, action, options, add) {
  const select = el("select", { "aria-label": label });
  const node = el("div", { class: "adder" }, select, el("button", { type: "button", onclick: () => add(select.value) }, action));
  let listed;
  return form.live(node, () => {
    const [next, chosen] = [options(), select.value];
    node.hidden = !next.length;
    if (listed === (listed = JSON.stringify(next))) return;
    fill(select, next.map(([value, text]) => el("option", { value, selected: value === chosen }, text)));
  });
}

/** A block for each table of the list at `key`. `fields` and `title` are given a table's own key and its number.
 * `emptied` is what takes the place of a list whose last table is removed. */
export function tableList(form, key, { title, fields, emptied }) {
  const list = () => (Array.isArray(form.keys.get(key)) ? form.keys.get(key) : []);
  const remove = (index) => form.keys.set({ [key]: list().length > 1 ? list().filter((_, each) => each !== index) : emptied });
  const indices = () => [...list().keys()].filter((index) => list()[index]?.constructor === Object);
  return form.each(el("div", { class: "fields" }), indices, (index) => {
    const own = `${key}.${index}`;
    return block(form, own, () => title(own, index + 1), () => remove(index), fields(own, index + 1));
  });
}

/** Adds a table to the list at `key`, and gives that table's key. */
export function append(keys, key, table) {
  const list = [keys.get(key) ?? []].flat();
  keys.set({ [key]: [...list, table] });
  return `${key}.${list.length}`;
}

export const addButton = (label, add) => el("button", { type: "button", onclick: add }, label);
