// The fifth step: the years of the plan, the law that it keeps to, and what changes over time.

import { el } from "../dom.js";
import { folded, group } from "../form.js";
import { lawsOf } from "../options/law.js";
import { trendFields } from "./trend-fields.js";

const [STRIDE, HORIZON, LEAST_SPAN] = [5, 2045, 15];

/** Next year, and then every fifth, under the country's own law if it has one. */
export function startPlan(form, shared) {
  const first = new Date().getFullYear() + 1;
  const years = [first];
  while (years.at(-1) < Math.max(HORIZON, first + LEAST_SPAN)) years.push((Math.floor(years.at(-1) / STRIDE) + 1) * STRIDE);
  const { keys } = form;
  const country = keys.get("site.country") ?? shared.locations.find(({ location }) => location === keys.get("site.location"))?.country ?? form.country;
  keys.set({ "pathway.years": years, "pathway.rules": lawsOf(shared, country).find((law) => law.country)?.name });
}

export function planFields(form, shared, project) {
  return [
    group("Years and law", [
      form.numbers("pathway.years", "Years in which to build", { list: true, most: 999, hint: "Each stands for the years up to the next." }),
      form.select("pathway.rules", "Law to keep to", [[undefined, "None"], ...shared.laws.map(({ name, title }) => [name, title])], { kind: "whole" }),
      form.number("pathway.tariff_eur_per_mwh", "Tariff", { unit: "€/MWh", min: 0, placeholder: "none",
        hint: "What customers pay, without VAT. With it, the plan says what it earns." }),
      folded("The last span", form.number("pathway.last_span_years", "The last year stands for", { unit: "years", min: 1, max: 50, fallback: 5 })),
    ]),
    group("What changes over time", [
      el("p", { class: "hint" }, "Any number of the project can follow a trend. It is a straight line between the years that you fill in, and level beyond them."),
      trendFields(form, shared, () => project.step === "plan"),
    ]),
  ];
}
