// Which plants of a front are drawn and listed. The terminal and the reports choose the same ones.

/** Stands for the best plant without biomass wherever an index stands for a plant of the front. */
export const ALTERNATIVE = "without_biomass";
/** With an index after it, this stands for one of the planner's own plants. */
export const OWN = "own-";
export const isOwn = (which) => String(which).startsWith(OWN);

export const plantAt = (result, which) => (which === ALTERNATIVE ? result.without_biomass : result.front[which]);
export const nameOf = (which) => (which === ALTERNATIVE ? "Without biomass" : `Plant ${which + 1}`);
export const baselineName = (result) => (result.baseline_is_existing ? "Today's plant" : "Baseline");

export function rolesOf(result, which) {
  const roles = ["recommended", "cheapest", "knee", "cleanest"].filter((role) => result[role] === which);
  return roles.filter((role) => role !== "knee" || roles.length === 1);
}

export class Selection {
  constructor(result, { far_end_eur_per_t, most_listed }) {
    this.result = result;
    this.limit = Math.max(far_end_eur_per_t, result.co2_value_eur_per_t);
    this.near = [...result.front.keys()].filter((index) => !this.isFar(index));
    const named = [0, this.near.at(-1), result.recommended, result.knee];
    this.listed = result.method === "exact" ? this.near : spread(result.front, this.near, most_listed, named);
  }

  isFar(index) {
    return this.result.front[index].marginal_co2_eur_per_t > this.limit;
  }

  /** The indices of these plants, and of those that are never folded away. */
  with(indices, opened) {
    return [...new Set([...indices, this.result.recommended, opened])].filter(Number.isInteger).sort((a, b) => a - b);
  }
}

/** So many of these indices, spaced along the front: each in turn is the furthest from those taken. */
function spread(front, indices, count, including) {
  const scaled = (values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (value - least) / (most - least || 1));
  };
  const cost = scaled(indices.map((index) => front[index].lcoe_eur_per_mwh).map((eur, _, [least]) => (least > 0 ? Math.log(eur) : eur)));
  const position = scaled(indices.map((index) => front[index].co2_kg_per_mwh)).map((co2, at) => cost[at] - co2);
  const taken = [...indices.keys()].filter((at) => including.includes(indices[at]));
  while (taken.length < Math.min(count, indices.length)) {
    const gaps = position.map((own) => Math.min(...taken.map((at) => Math.abs(own - position[at]))));
    taken.push(gaps.indexOf(Math.max(...gaps)));
  }
  return taken.map((at) => indices[at]);
}
