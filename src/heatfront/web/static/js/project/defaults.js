// Defaults follow the site, the country, the catalogue and the demand model.

import { latestOnly } from "../api.js";

const latest = latestOnly();

export async function followDefaults(form) {
  const given = {
    location: form.keys.get("site.location"),
    country: form.keys.get("site.country") ?? (/^[a-z]+$/.test(form.keys.get("site.location") ?? "") ? undefined : form.country ?? "EU"),
    catalogue: form.keys.get("economics.catalogue"),
    heat_method: form.keys.get("heat.method"),
    with_network: true,
  };
  const query = String(new URLSearchParams(Object.entries(given).filter(([, value]) => value && value !== "schedule")));
  if (form.defaultsFor === query) return;
  form.defaultsFor = query;
  // A wrong site is explained by the answer to the request itself.
  const answer = await latest(`v1/defaults?${query}`).catch(() => null);
  if (!answer) return;
  form.defaults = new Map(answer.values.map((value) => [value.key, value]));
  form.countries = answer.countries;
  form.refresh();
}
