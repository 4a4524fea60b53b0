// Shows a summary as the server words it: sentences, figures, charts and tables.

import { el, fill } from "./dom.js";

const MOST_NOTES = 4;
const PHONE_PIXELS = 500;
let vega;
const views = new Map();

function loadVega() {
  return (vega ??= new Promise((resolve, reject) =>
    document.head.append(el("script", { type: "module", src: "static/vega.js", onload: resolve, onerror: reject }))));
}

/** Draws into an element that is in the page, and gives the view; null if it has left meanwhile. */
export async function draw(node, spec) {
  await loadVega();
  for (const [old, view] of views) {
    if (!old.isConnected) (view.finalize(), views.delete(old));
  }
  if (!node.isConnected) return null;
  if (node.clientWidth < PHONE_PIXELS) spec.config.legend.columns = 2;
  const { view } = await window.vegaEmbed(node, { ...spec, width: "container" }, { actions: false, renderer: "svg" });
  views.set(node, view);
  return view;
}

let lastWeek;

function chartFigure({ title, spec, wide }) {
  const isSankey = "nodes" in spec.datasets;
  const node = el("div", { class: `chart ${isSankey ? "roomy" : ""}` });
  const week = spec.params?.find((param) => param.name === "week");
  if (week) week.value = lastWeek ?? week.value;
  const drawn = draw(node, spec);
  const number = el("output", {}, week?.value);
  const slider = week && el("label", {}, "Week", el("input", { type: "range", min: 1, max: 52, value: week.value,
    oninput: async ({ target }) => {
      fill(number, (lastWeek = target.valueAsNumber));
      (await drawn)?.signal("week", lastWeek).runAsync();
    } }), number);
  return el("figure", { class: wide ? "wide" : null }, el("figcaption", {}, title, slider),
    isSankey ? el("div", { class: "scroll", tabindex: 0 }, node) : node);
}

export function table({ title, columns, rows }) {
  const align = (index) => (columns[index].wraps ? "text wraps" : columns[index].numeric ? null : "text");
  return el("div", { class: "scroll", tabindex: 0 }, el("table", {},
    title && el("caption", {}, title),
    columns.some(({ label }) => label) && el("thead", {}, el("tr", {}, columns.map((column, index) =>
      el("th", { scope: "col", class: align(index) }, column.label, el("small", {}, column.unit))))),
    el("tbody", {}, rows.map((row) => el("tr", {}, row.map((cell, index) => el("td", { class: align(index) }, cell)))))));
}

export function figures(items) {
  return items.length > 0 && el("div", { class: "figures" }, items.map(({ label, value, unit, note }) =>
    el("div", {}, el("span", { class: "muted" }, label), el("span", { class: "big" }, value, " ", el("small", {}, unit)),
      el("span", { class: "hint" }, note))));
}

export function warnings(texts, form) {
  return texts.length > 0 && el("details", { class: "warnings", open: true },
    el("summary", {}, texts.length === 1 ? "One thing to know" : `${texts.length} things to know`),
    el("ul", {}, texts.map((text) => el("li", {}, form.worded(text)))));
}

export function summaryNodes(summary) {
  return [
    summary.lead.map((line) => el("p", { class: "lead" }, line)),
    figures(summary.figures),
    summary.charts.length > 0 && el("div", { class: "charts" }, summary.charts.map(chartFigure)),
    summary.tables.map(table),
    summary.notes.length > 0 && notes(summary.notes.map((note) => el("p", { class: "hint" }, note))),
  ];
}

/** One of several parts of an answer. */
export const partCard = (part) =>
  el("section", { class: "card" }, el("div", { class: "stack" }, el("h2", {}, part.title), summaryNodes(part)));

function notes([first, ...rest]) {
  const folded = el("details", { class: "more" }, el("summary", {}, `${rest.length} more notes`), rest.length > MOST_NOTES && rest);
  return el("div", {}, first, rest.length > MOST_NOTES ? folded : rest);
}
