import { latestOnly } from "../api.js";
import { fields } from "./fields.js";
import { FrontView } from "./front.js";
import { isExact } from "./units.js";

const latestDefaults = latestOnly();

/** Defaults follow the site, the country, the catalogue and the demand model. */
async function followDefaults(form) {
  const given = {
    location: form.keys.get("site.location"),
    country: form.keys.get("site.country") ?? (/^[a-z]+$/.test(form.keys.get("site.location") ?? "") ? undefined : form.country ?? "EU"),
    catalogue: form.keys.get("economics.catalogue"),
    heat_method: form.keys.get("heat.method"),
  };
  const query = String(new URLSearchParams(Object.entries(given).filter(([, value]) => value && value !== "schedule")));
  if (form.defaultsFor === query) return;
  form.defaultsFor = query;
  // A wrong site is explained by the answer to the request itself.
  const answer = await latestDefaults(`v1/defaults?${query}`).catch(() => null);
  if (!answer) return;
  form.defaults = new Map(answer.values.map((value) => [value.key, value]));
  form.countries = answer.countries;
  form.refresh();
}

export default {
  name: "optimiser",
  title: "Optimiser",
  purpose: "Which plants are worth building, by cost and CO2.",
  kind: "optimise",
  route: "v1/optimise",
  example: { site: { location: "rome" }, heat: { annual_mwh: 10000 }, cold: { annual_mwh: 1000 }, economics: { catalogue: "europe-2025" } },
  fields,
  changed: followDefaults,
  slowly: (form) => isExact(form) && "Proving the front. This can take a minute.",
  view: (frame) => new FrontView(frame),
};
