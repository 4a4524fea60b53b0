// The technologies of a case: the catalogue's, and the planner's own.

export const named = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");

/** The names in a table of the request that are not the catalogue's. */
export const ownNames = (keys, section, known) => Object.keys(keys.get(section) ?? {}).filter((name) => !known.includes(name));

/** The planner's own units, described like the catalogue's. `like` is the name of their kind. */
export function ownUnits(form, { technologies }) {
  return ownNames(form.keys, "technologies", technologies.map(({ name }) => name)).map((name) => {
    const own = (key) => form.keys.get(`technologies.${name}.${key}`);
    const kind = technologies.find((unit) => unit.name === String(own("like")).trim().toLowerCase());
    const label = String(own("label") ?? named(name));
    const prefix = `technologies.${kind?.name}.`;
    return {
      ...kind, name, label, short_label: label, like: kind?.name, exact_only: true,
      size_key: name + (kind?.size_key.slice(kind.name.length) ?? ""),
      // The server gives each its colour, so a new one has none until the next answer.
      colour: form.result?.technologies.find((unit) => unit.name === name)?.colour ?? "transparent",
      needs: kind?.needs?.startsWith(prefix) ? kind.needs.replace(prefix, `technologies.${name}.`) : null,
    };
  });
}

export const allUnits = (form, shared) => toldApart([...shared.technologies, ...ownUnits(form, shared)]);
export const existingKeyOf = ({ name, size_key }) => `technologies.${name}.existing${size_key.slice(name.length)}`;

/** The same units. Where two share a label, each has its name after it. */
export function toldApart(units) {
  const apart = (unit, words) =>
    (units.some((other) => other !== unit && other[words] === unit[words]) ? `${unit[words]} (${unit.name})` : unit[words]);
  return units.map((unit) => ({ ...unit, label: apart(unit, "label"), short_label: apart(unit, "short_label") }));
}

/** Whether the exact search is asked for, or was needed by the inputs of the last answer. */
export const isExact = (form) => form.keys.get("search.method") === "exact" || Boolean(form.needsExact);

export const ALLOCATIONS = { carnot: "Carnot", energy: "energy", finnish: "Finnish", "power-bonus": "power-bonus" };

/** Names how the CO2 of CHP is shared, if any of these plants has such a unit. */
export function allocationOf({ technologies, chp_allocation }, plants) {
  const hasChp = technologies.some((unit) => unit.sells_power && plants.some(({ sizes }) => sizes[unit.size_key]));
  return hasChp ? ALLOCATIONS[chp_allocation] : null;
}
