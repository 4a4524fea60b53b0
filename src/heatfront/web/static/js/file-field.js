// A dropped file, with a preview of how it was read and the choices that it leaves open.

import { ask, latestOnly, Refused } from "./api.js";
import { el, fill } from "./dom.js";
import { cleared } from "./keys.js";
import { withoutCommands } from "./wording.js";

const MOST_BYTES = 50e6;
const TABLE_KEYS = ["column", "year", "timezone", "sheet", "decimal", "day_first", "stamps"];
const SERIES_KEYS = ["file", "unit", "where", "time_columns", "scale", "cumulative", "negatives", "spikes", "jumps", ...TABLE_KEYS];
const WEATHER_KEYS = ["weather_file", "latitude", "longitude", "columns", "units", "where", ...TABLE_KEYS];
const LOAD_UNITS = ["W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh", "MJ", "GJ", "GJ/h", "Gcal/h"];
const TIME_PARTS = { date: "Date", year: "Year", month: "Month", day: "Day", hour: "Hour", minute: "Minute" };
const UNITS = { cold: [...LOAD_UNITS, "RT", "RTh"], co2: ["kg/MWh", "g/kWh", "kg/kWh", "t/MWh"], price: ["EUR/MWh", "EUR/kWh", "ct/kWh"], temperature: ["°C", "°F", "K"] };
const LIGHT_UNITS = ["W/m²", "kW/m²", "Wh/m²", "kWh/m²", "J/cm²", "J/m²", "kJ/m²", "MJ/m²"];
const WEATHER_VARIABLES = {
  temperature: ["Temperature", [...UNITS.temperature, "0.1 °C"]],
  ghi: ["Global light", LIGHT_UNITS],
  dni: ["Direct normal light", LIGHT_UNITS],
  beam: ["Direct horizontal light", LIGHT_UNITS],
  dhi: ["Diffuse light", LIGHT_UNITS],
  wind: ["Wind", ["m/s", "km/h", "mph", "knots", "0.1 m/s"]],
};
// Offered only once a message asks for them, or while they are set.
const RARE_CHOICES = {
  decimal: ["Decimal mark", [[".", "Point"], [",", "Comma"]]],
  day_first: ["Dates", [[true, "Day first"], [false, "Month first"]]],
  cumulative: ["Values", [[true, "A running total"], [false, "For each step"]]],
  negatives: ["Negative values", [["zero", "Count as zero"], ["gap", "Count as gaps"]]],
  spikes: ["Spikes", [["keep", "Are real"]]],
  jumps: ["A jump in level", [["keep", "Is real"]]],
  stamps: ["Times mark", [["start", "A step's start"], ["end", "A step's end"]]],
};

const keysOf = (kind) => (kind === "weather" ? WEATHER_KEYS : SERIES_KEYS);
const without = (paths) => cleared(...paths);

/** The changes that take a file out of a section. */
export const withoutFile = (section, kind) => without(keysOf(kind).map((name) => `${section}.${name}`));

/** The keys of a table that name its file and say how to read it. */
export const fileKeysOf = (table = {}) => Object.fromEntries(Object.entries(table).filter(([name]) => SERIES_KEYS.includes(name)));

/** `replaces` lists the keys that a file makes redundant, or gives them. A `shared` file holds several
 * series, so it has no preview. `titled` keeps the label in sight, for one of many alike. The keys that
 * it `goesWith` are removed with it. */
export function fileField(form, section, kind, label, { replaces = [], goesWith = [], removable = false, shared = false, titled = false } = {}) {
  const { keys } = form;
  const fileKey = `${section}.${keysOf(kind)[0]}`;
  const preview = latestOnly();
  const caption = el("span");
  const report = el("div", { class: "preview", hidden: true });
  let found = null;
  let asked;

  const tell = (...lines) => (fill(report, lines).hidden = false);
  const complain = (error) => {
    if (!(error instanceof Refused)) throw error;
    tell(error.faults.map(({ msg }) => el("p", { class: "problem" }, msg)));
  };

  async function upload(file) {
    if (!file) return;
    if (file.size > MOST_BYTES) return tell(el("p", { class: "problem" }, "This file is larger than the limit of 50 MB."));
    tell(el("p", { class: "waiting" }, "Reading…"));
    try {
      const { id } = await ask(`v1/uploads?${new URLSearchParams({ name: file.name })}`, file);
      // A loaded scenario names its file and says how to read it, so only the file is new.
      const named = keys.get(fileKey)?.split(/[/\\]/).pop() === file.name;
      const dropped = named ? {} : { ...withoutFile(section, kind), ...without(replaces.call?.() ?? replaces) };
      asked = undefined;
      if (shared) [found, report.hidden] = [{ name: file.name, columns: [] }, true];
      keys.set({ ...dropped, [fileKey]: id });
    } catch (error) {
      complain(error);
    }
  }

  async function look(reading) {
    const answer = await preview(`page/preview/${kind}`, reading).catch(complain);
    if (!answer) return;
    found = answer;
    const problems = (found.problems ?? []).map((text) => el("p", { class: "problem" }, withoutCommands(text)));
    const notes = (found.read?.warnings ?? []).map((text) => el("p", { class: "muted" }, withoutCommands(text)));
    tell(problems, found.lead?.map((line) => el("p", {}, line)), found.read && monthBars(found.read.monthly), notes);
    form.refresh();
  }

  const input = el("input", { type: "file", class: "unseen", "aria-label": label });
  input.addEventListener("change", () => upload(input.files[0]).then(() => (input.value = "")));
  const zone = el("label", {
    class: "drop",
    ondragover: (event) => (event.preventDefault(), zone.classList.add("over")),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: (event) => (event.preventDefault(), zone.classList.remove("over"), upload(event.dataTransfer.files[0])),
  }, input, caption);

  const has = () => keys.get(fileKey) !== undefined;
  const node = el("div", { class: "fields", "data-key": fileKey }, zone, el("p", { class: "problem", role: "alert", hidden: true }));
  form.live(node, () => {
    const reading = Object.fromEntries(keysOf(kind).map((name) => [name, keys.get(`${section}.${name}`)]));
    const isUpload = /^[0-9a-f]{32}$/.test(keys.get(fileKey));
    if (!isUpload) [found, asked] = [null, undefined];
    else if (!shared && asked !== (asked = JSON.stringify(reading))) look(reading);
    if (!isUpload && !report.querySelector(".problem, .waiting")) report.hidden = true;
    const invitation = has() ? `Drop ${keys.get(fileKey).split(/[/\\]/).pop()} here` : `Drop ${label[0].toLowerCase()}${label.slice(1)}`;
    fill(caption, isUpload ? [titled && `${label}: `, el("b", {}, found?.name ?? "Your file"), " · replace"] : [invitation, " or ", el("b", {}, "browse")]);
  });

  // A control appears once the reader offers its key.
  const wanted = (name) => () => has() && (keys.get(`${section}.${name}`) !== undefined || Boolean(found?.offered?.includes(name)));
  const choice = (name, text, options) =>
    form.select(`${section}.${name}`, text, () => [[undefined, found?.read?.[name] ? `Found: ${found.read[name]}` : "Choose…"], ...options()]);
  const pairs = (values = []) => values.map((value) => [value, String(value)]);
  const asFound = [undefined, "As found"];
  const variable = ([name, [text, units]]) => [
    name === "temperature"
      ? form.select(`${section}.columns.${name}`, text, () => [asFound, ...pairs(found?.columns)], { also: { [`${section}.column`]: undefined } })
      : form.select(`${section}.columns.${name}`, text, () => [asFound, ["none", "None"], ...pairs(found?.columns)]),
    form.select(`${section}.units.${name}`, `${text} in`, [asFound, ...pairs(units)]),
  ];
  const isOpen = () => ["column", "columns", "units"].some((name) => wanted(name)());
  // A column's name may hold a dot, so `where` is set as a whole and not by a path.
  const rowChoice = (name) => {
    const given = () => keys.get(`${section}.where`) ?? {};
    const select = el("select");
    let listed = [];
    select.addEventListener("change", () => {
      const entries = Object.entries({ ...given(), [name]: listed[select.selectedIndex - 1] }).filter(([, value]) => value !== undefined);
      keys.set({ [`${section}.where`]: entries.length ? Object.fromEntries(entries) : undefined });
    });
    return form.live(form.field(`${section}.where`, `Rows with ${name}`, select, { kind: "choice" }), () => {
      const values = [...new Set([...(found?.series?.[name] ?? []), ...(Object.hasOwn(given(), name) ? [given()[name]] : [])])];
      if (JSON.stringify(values) !== JSON.stringify(listed)) fill(select, ["Choose…", ...(listed = values)].map((text) => el("option", {}, text)));
      select.selectedIndex = listed.indexOf(given()[name]) + 1;
    });
  };
  const rowNames = () => [...new Set([...Object.keys(found?.series ?? {}).slice(0, 5), ...Object.keys(keys.get(`${section}.where`) ?? {})])];
  return [
    node,
    report,
    kind === "weather"
      ? form.when(isOpen, Object.entries(WEATHER_VARIABLES).map(variable))
      : form.when(() => found?.columns.length > 1, choice("column", "Column", () => pairs(found?.columns))),
    form.when(wanted("year"), choice("year", "Year", () => pairs(found?.years))),
    form.when(() => has() && kind !== "weather" && !shared, choice("unit", "Unit", () => pairs(UNITS[kind] ?? LOAD_UNITS))),
    Object.entries(RARE_CHOICES).map(([name, [text, options]]) => form.when(wanted(name), choice(name, text, () => options))),
    form.when(wanted("where"), form.each(el("div", { class: "fields" }), rowNames, rowChoice)),
    kind !== "weather" && form.when(wanted("time_columns"), form.each(el("div", { class: "fields" }),
      () => (wanted("time_columns")() ? Object.keys(TIME_PARTS) : []),
      (part) => choice(`time_columns.${part}`, `${TIME_PARTS[part]} column`, () => pairs(found?.names)))),
    form.when(wanted("sheet"), form.text(`${section}.sheet`, "Sheet")),
    form.when(wanted("timezone"), form.text(`${section}.timezone`, "Time zone of its clock", { placeholder: "Such as: Europe/Berlin" })),
    form.when(wanted("scale"), form.number(`${section}.scale`, "Multiply by", { unit: "×" })),
    removable && form.when(has, el("button", { type: "button", class: "link", onclick: () => keys.set({ ...withoutFile(section, kind), ...without(goesWith) }) }, "Remove the file")),
  ];
}

function monthBars(months) {
  const values = months.map((month) => month.total_mwh ?? month.mean_eur_per_mwh ?? month.mean_kg_per_mwh ?? month.mean_c ?? month.ghi_kwh_per_m2);
  const most = Math.max(...values);
  return most > 0 && el("div", { class: "months", role: "img", "aria-label": "January to December" },
    values.map((value) => el("span", { style: `height:${(100 * value) / most}%` })));
}
