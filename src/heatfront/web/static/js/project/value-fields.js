// Fields for the values of a unit or a carrier.

import { el } from "../dom.js";
import { fileField } from "../file-field.js";
import { folded } from "../form.js";

const BUNDLED_YEAR = 2018;
const FIRST_FETCHED_YEAR = 2015;
export const priceOf = (carrier) => `carriers.${carrier}.price_eur_per_mwh`;
export const hourlyOf = (carrier) => `carriers.${carrier}.hourly_prices`;
export const yearlyPrice = (form, carrier, label) =>
  form.when(() => form.keys.get(hourlyOf(carrier)) === undefined, form.number(priceOf(carrier), label, { unit: "€/MWh" }));

/** The units whose offer a table of its own describes. Any other needs at most one of its own keys. */
export const offeredUnits = ({ technologies }) => technologies.filter(({ needs }) => needs && !needs.includes("."));

/** A field for each of the catalogue's single values below a key. They follow the catalogue.
 * An own unit takes its defaults from below the key that it is `like`. */
export function catalogueFields(form, prefix, except = [], like = prefix) {
  const names = () => [...form.defaults.values()]
    .filter(({ key, value }) => key.startsWith(like) && !except.includes(prefix + key.slice(like.length)) && (typeof value === "number" || Array.isArray(value[0])))
    .map(({ key }) => key.slice(like.length));
  return form.each(el("div", { class: "fields" }), names, (name) => form.number(prefix + name, form.defaults.get(like + name).label, { like: like + name }));
}

export function sourceField(form, { needs, label }) {
  return form.numbers(needs, `Source of the ${label.toLowerCase()}, °C`, { placeholder: "none", most: 999, hint: "River, sewage or ground: one value, or twelve months." });
}

export function unitFields(form, { kinds }, { name, like = name, size_key, size_unit }, except = []) {
  const suffix = size_key.slice(name.length);
  const key = (last) => `technologies.${name}.${last}`;
  // A key that this kind can have, and that the catalogue has not given a field already.
  const optional = (last, field) => kinds[like].keys.includes(last) && !except.includes(key(last)) &&
    form.when(() => !form.defaults.has(`technologies.${like}.${last}`), field(key(last)));
  const amount = (last, label, unit, placeholder, max) => optional(last, (own) => form.number(own, label, { unit, min: 0, max, placeholder }));
  return [
    catalogueFields(form, key(""), except, `technologies.${like}.`),
    optional("cop", (own) => form.points(own, "Its own COP", { placeholder: "from the temperatures", hint: "One number, or outdoor °C and COP in pairs: -5:2.4 10:3.3" })),
    amount("variable_om_eur_per_mwh", "Variable O&M", "€/MWh", "none"),
    amount("max_power_kw", "Most in or out", "kW", "any"),
    amount("min_fill_hours", "Shortest time to fill", "h", "any"),
    amount("grant_share", "Grant, of the investment", "share", "none", 1),
    amount("aid_eur_per_mwh", "Aid for each MWh made", "€/MWh", "none"),
    amount("aid_years", "The aid is paid for", "years", "its life"),
    amount(`smallest${suffix}`, "Smallest size", size_unit, "any"),
    amount(`max${suffix}`, "Largest size", size_unit, "any"),
    optional("off_months", (own) => form.numbers(own, "Months out of service", { placeholder: "none", hint: "By number: 6 7 8 is the summer.", list: true })),
  ];
}

/** A carrier's prices for each hour: a bidding zone's or a file's, as they are or rescaled. */
function hourlyPriceFields(form, { zones, price_zones: bundled }, carrier) {
  const { keys } = form;
  const [hourly, surcharge] = [hourlyOf(carrier), `carriers.${carrier}.surcharge_eur_per_mwh`];
  const zone = () => keys.get(`${hourly}.zone`);
  const zoneOptions = [[undefined, "None"], ...Object.entries(bundled),
    ...Object.entries(zones).filter(([key]) => !(key in bundled)).sort((a, b) => a[1].localeCompare(b[1])).map(([key, name]) => [key, `${name} (online)`])];
  const lastYear = new Date().getFullYear() - 1;
  const years = Array.from({ length: lastYear - FIRST_FETCHED_YEAR + 1 }, (_, back) => lastYear - back);
  const yearOptions = () => [[undefined, zone() in bundled ? `${BUNDLED_YEAR}, bundled` : "Choose…"],
    ...years.filter((year) => year !== BUNDLED_YEAR || !(zone() in bundled)).map((year) => [year, `${year}, online`])];
  return [
    form.when(() => !keys.get(`${hourly}.file`), form.select(`${hourly}.zone`, "Day-ahead zone", zoneOptions,
      { also: (chosen) => (chosen ? { [priceOf(carrier)]: undefined } : { [hourly]: undefined, [surcharge]: undefined }) })),
    form.when(zone, form.select(`${hourly}.year`, "Year", yearOptions, { hint: "For a year that is online, the server asks Energy-Charts." })),
    fileField(form, hourly, "price", carrier === "electricity" ? "A price file" : `A file of prices for ${carrier.replaceAll("_", " ")}`,
      { replaces: [`${hourly}.zone`, priceOf(carrier)], removable: true, goesWith: [hourly, surcharge] }),
    form.when(() => keys.get(hourly) !== undefined,
      form.number(`${hourly}.mean_eur_per_mwh`, "Move their mean to", { unit: "€/MWh", placeholder: "as it is" }),
      form.number(`${hourly}.spread_eur_per_mwh`, "Standard deviation", { unit: "€/MWh", min: 0, placeholder: "as it is" }),
      form.number(surcharge, "Fees and taxes on top", { unit: "€/MWh" })),
  ];
}

export const hourlyFold = (form, shared, carrier, title) => {
  // A message that names the table as a whole leads here.
  const head = el("div", { class: "fields", "data-key": hourlyOf(carrier), "data-label": title }, el("p", { class: "problem", role: "alert", hidden: true }));
  head.append(...hourlyPriceFields(form, shared, carrier).flat(Infinity).filter(Boolean));
  return folded(title, head);
};
