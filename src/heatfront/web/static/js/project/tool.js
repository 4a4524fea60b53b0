// The project: one set of keys, in the steps of a planner's work.

import { readAddress } from "../keys.js";
import { ProjectView } from "./view.js";

const NAME = "project";
const OPTIONS = { step: "options" };

export default {
  name: NAME,
  title: "Project",
  purpose: "Which plant to build, what its heat will cost, and when to build what.",
  kind: "optimise",
  example: {
    site: { location: "rome" }, heat: { annual_mwh: 10000 }, cold: { annual_mwh: 1000 },
    economics: { catalogue: "europe-2025" }, search: { method: "exact" },
  },
  loadedView: OPTIONS,
  view: (frame) => new ProjectView(frame),
  // A study takes the address for its own keys, so a reload there would otherwise lose the project.
  remembered: () => (sessionStorage.project = location.hash),

  /** Links of release 1.0 name the optimiser, whose result is now the step of the options. */
  completed(address) {
    if (address.page === "optimiser") return { ...address, page: NAME, view: new URLSearchParams([...address.view, ...Object.entries(OPTIONS)]) };
    const isBare = address.page === NAME && !address.content && !address.broken;
    return isBare && sessionStorage.project ? readAddress(sessionStorage.project) : address;
  },
};
