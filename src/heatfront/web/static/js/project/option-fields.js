// The fourth step: what may be built, how it is searched, and the planner's own plants.

import { folded, group } from "../form.js";
import { ownUnitFields } from "./own-fields.js";
import { plantFields } from "./plant-fields.js";
import { Switches } from "./switches.js";
import { isExact } from "./units.js";
import { offeredUnits, sourceField, unitFields, yearlyPrice } from "./value-fields.js";

export function optionFields(form, shared, project) {
  const switches = new Switches(form, shared);
  const offered = offeredUnits(shared);
  const sourced = shared.technologies.filter(({ needs }) => needs?.endsWith(".source_c"));
  const bounded = shared.technologies.filter(({ needs }) => needs?.endsWith(".max_kw"));
  const connection = ({ name }) => `technologies.${name}.cost_eur_per_kw`;
  const siteKeys = [...offered.map(connection), ...[...sourced, ...bounded].map(({ needs }) => needs)];
  return [
    group("What may be built", [
      switches.unitSwitches(),
      folded("What the site offers", [
        offered.map((unit) => [
          form.number(`${unit.needs}.available_kw`, `${unit.short_label} on offer`, { unit: "kW", min: 0.001, placeholder: "none" }),
          form.when(() => form.keys.get(unit.needs) !== undefined, yearlyPrice(form, unit.needs, "Its price"), form.number(connection(unit), "Its connection")),
        ]),
        sourced.map((unit) => sourceField(form, unit)),
        bounded.map(({ needs, short_label }) => form.number(needs, `${short_label}, at most`, { unit: "kW", min: 0, placeholder: "none" })),
      ]),
      folded("Each unit's cost, performance and grants", shared.technologies.map((unit) => folded(unit.label, unitFields(form, shared, unit, siteKeys)))),
      folded("Your own units", ownUnitFields(form, shared)),
      switches.exactFields(),
      form.when(() => !isExact(form), form.check("search.refine", "Refine the sizes (slower)")),
    ]),
    group("Your plants", plantFields(form, shared, project.front.own)),
  ];
}
