// The front: the named plants, the chart, the table and the plant that is open, all linked by one selection.

import { Answer, LONG_PAUSE_MS } from "../answer.js";
import { ask, givenAtOnce } from "../api.js";
import { el, fill } from "../dom.js";
import { followDefaults } from "../project/defaults.js";
import { warnings } from "../summary.js";
import { card, demandInWords, provingInWords, standingInWords, todayNodes } from "./cards.js";
import { FrontChart } from "./chart.js";
import { lawsOf } from "./law.js";
import { measuresOf } from "./measures.js";
import { entryOf, OwnPlants } from "./own-plants.js";
import { PlantPanel } from "./plant.js";
import { ALTERNATIVE, baselineName, isOwn, nameOf, plantAt, Selection } from "./selection.js";
import { PlantTable } from "./table.js";

const NAMED = [["recommended", "Recommended"], [ALTERNATIVE, nameOf(ALTERNATIVE)], ["cheapest", "Cheapest"], ["cleanest", "Cleanest"]];
// The knee has no card, but a link can name it.
const ROLES = ["recommended", "cheapest", "knee", "cleanest"];
const CO2_VALUE = "search.co2_value_eur_per_t";
const GAS_BASELINE = "The baseline is a gas boiler, with a compression chiller for any cold.";
const TODAYS_BASELINE = "The baseline is today's plant. Its investment is already spent and is not counted, " +
  "so a plant that builds anything may well cost more. Its saving is then below zero.";

export class FrontView {
  constructor(frame, project, onState) {
    Object.assign(this, { frame, project });
    // What is selected outlives a redraw unless it is an index of the front. One from a link waits for the final front.
    const linked = frame.kept.view?.get("plant");
    this.wish = this.linked = linked && (/^\d+$/.test(linked) ? Number(linked) : linked);
    this.answer = new Answer(frame.form, {
      route: "v1/optimise",
      body: () => frame.keys.without("name", "plants", "pathway", "search.weight"),
      before: (body, signal) => this.showQuickFront(body, signal),
      show: (result, asked) => this.show(result, asked, false),
      onState,
      remembers: true,
    });
    this.own = new OwnPlants(this, onState);
    this.table = new PlantTable(this);
    this.chart = new FrontChart(this);
    this.panel = new PlantPanel(this);
    this.standing = el("p", { class: "status", role: "status" });
    this.today = el("section", { class: "card stack", id: "today" });
    this.notices = el("div");
    this.picks = el("div", { class: "picks" });
    this.why = el("p", { class: "why" });
    this.footer = el("p", { class: "hint" });
    this.depth = el("div", { class: "results" }, this.table.node, this.own.node, this.panel.node);
    this.onward = el("p", {}, el("button", { onclick: () => project.go("options") }, "See every option, and the chosen plant in depth"));
  }

  address() {
    return this.wish == null ? {} : { plant: this.wish };
  }

  update(step) {
    this.answer.update(step !== "plan");
    this.own.update(step !== "plan");
    this.render();
  }

  close() {
    for (const part of [this.answer, this.own.answer, this.panel]) part.stop();
  }

  async showQuickFront(body, signal) {
    const due = Date.now() + (this.result ? LONG_PAUSE_MS : 0);
    const look = await ask("page/first-front", body, signal);
    if (!look.exact || signal.aborted) return;
    if (look.front) this.answer.present(() => this.show(look.front, body, true));
    this.answer.say(provingInWords(look, Boolean(this.result)));
    this.standing.hidden = true;
    // The server cannot stop an exact search, so none is started while the planner may still be typing.
    await new Promise((resolve) => setTimeout(resolve, due - Date.now()));
  }

  show(result, asked, isProving) {
    const { form, shared, keys } = this.frame;
    if (typeof this.wish === "number" && this.wish !== this.linked) this.wish = null;
    if (!isProving) this.linked = null;
    Object.assign(this, { result, asked, isProving, selection: new Selection(result, shared) });
    this.frame.entitle(result.site, demandInWords(result));
    const needsExact = (isProving || result.method === "exact") && asked.search?.method !== "exact";
    Object.assign(form, { result, needsExact, country: result.country }).refresh();
    followDefaults(form);
    this.table.lay(result);
    if (!this.picks.isConnected) fill(this.answer.results, this.standing, this.today, this.picks, this.why, this.notices, this.chart.node, this.depth, this.onward, this.footer);
    fill(this.standing, standingInWords(result, () => keys.set({ "search.method": "exact" }))).hidden = isProving;
    fill(this.today, todayNodes(result, this.law));
    fill(this.notices, warnings(result.warnings, form)).hidden = !result.warnings.length;
    const named = NAMED.filter(([role]) => this.whichIs(role) !== undefined);
    fill(this.picks, named.map(([role, label]) => el("button", { "data-role": role, onclick: () => this.select(role) },
      card(label, plantAt(result, this.whichIs(role))))),
      el("div", { class: "baseline" }, card(result.baseline_is_existing ? baselineName(result) : "Baseline: gas", result.baseline)));
    fill(this.why, `Plant ${result.recommended + 1} is recommended because it costs the least when each tonne of CO2 is counted at `,
      `€${result.co2_value_eur_per_t.toLocaleString("en")}. `, form.worded(`Change that under ${CO2_VALUE}.`));
    fill(this.footer, "This is a pre-design. ", result.network ? "Pipes are in the heat price, and not in the cost. " : "Pipes are not costed. ",
      result.baseline_is_existing ? TODAYS_BASELINE : GAS_BASELINE);
    this.render();
    this.frame.remember();
  }

  render() {
    if (!this.result) return;
    const { step } = this.project;
    const { selected } = this;
    this.today.hidden = step !== "today";
    this.depth.hidden = !(this.onward.hidden = step === "options");
    for (const pick of this.picks.querySelectorAll("button")) pick.setAttribute("aria-pressed", this.whichIs(pick.dataset.role) === selected);
    this.chart.render();
    if (step !== "options") return;
    this.table.render();
    this.own.render();
    this.panel.show(selected);
  }

  /** What the studies and the indicators start from. It has no plant until the front is that of the current inputs. */
  snapshot() {
    const { result, frame: { keys, form } } = this;
    const asked = this.answer.body();
    const isCurrent = JSON.stringify(asked) === JSON.stringify(this.asked);
    const name = keys.get("name");
    const title = name ?? (isCurrent ? result.site : "");
    const plant = isCurrent ? this.plantAt(this.selected) : undefined;
    const isSameLoad = JSON.stringify(asked.heat) === JSON.stringify(this.asked?.heat);
    return {
      keys: { ...asked, name }, plant, entry: plant && entryOf(plant), plantName: plant && this.nameOf(this.selected),
      heatMwh: keys.get("heat.annual_mwh") ?? (isSameLoad ? result.heat_demand_mwh : undefined),
      country: keys.get("site.country") ?? form.country,
      words: `your project${title && `, ${title}`}${plant ? `, and ${this.inWords(this.selected)}` : ""}`,
      values: Object.fromEntries([...form.defaults].map(([key, { value }]) => [key, keys.get(key) ?? value])),
    };
  }

  /** The law of the plan, or else the one nearest to the country. */
  get law() {
    const { shared, keys } = this.frame;
    return shared.laws.find(({ name }) => name === keys.get("pathway.rules")) ?? lawsOf(shared, this.result.country)[0];
  }

  measuresOf(plants) {
    return measuresOf(plants, this.law);
  }

  plantAt(which) {
    return isOwn(which) ? this.own.plants[this.own.indexOf(which)] : plantAt(this.result, which);
  }

  nameOf(which) {
    return isOwn(which) ? this.own.nameOf(this.own.indexOf(which)) : nameOf(which);
  }

  inWords(which) {
    if (isOwn(which)) return this.nameOf(which);
    if (which === ALTERNATIVE) return "the best plant without biomass";
    const role = ["recommended", "cheapest", "cleanest"].find((each) => this.result[each] === which);
    return role ? `the ${role} plant` : `plant ${which + 1}`;
  }

  /** A role such as "cheapest", an index, or one of the planner's own. */
  select(wish) {
    this.wish = wish;
    this.frame.keys.set({ "search.weight": undefined });
  }

  /** Selects a plant, and brings its details into sight. */
  open(wish) {
    this.select(wish);
    this.panel.node.scrollIntoView({ behavior: "smooth" });
  }

  weigh(weight) {
    this.wish = null;
    this.frame.keys.set({ "search.weight": weight });
  }

  /** The plant that a role names in this result, if any. */
  whichIs(role) {
    if (role === ALTERNATIVE) return this.result.without_biomass ? ALTERNATIVE : undefined;
    if (isOwn(role)) return this.plantAt(role) && role;
    return ROLES.includes(role) ? this.result[role] : undefined;
  }

  get selected() {
    const { front, recommended } = this.result;
    const weight = this.frame.keys.get("search.weight");
    const isIndex = typeof this.wish === "number" && this.wish < front.length && !(this.isProving && this.wish === this.linked);
    if (isIndex) return this.wish;
    return this.whichIs(this.wish) ?? (weight === undefined ? recommended : front.findIndex(({ weight_range: range }) => range && weight <= range[1]));
  }

  /** The plant that heads the report of the options. An own plant is compared there, and has a report of its own. */
  get featured() {
    return isOwn(this.selected) ? this.result.recommended : this.selected;
  }

  /** A report must be of the very front that is shown, even if its cube has been built since. */
  report() {
    const content = this.frame.keys.without("pathway");
    if (givenAtOnce.has(this.result)) content.search = { ...content.search, method: "live" };
    return { query: { kind: "optimise", plant: this.featured }, content };
  }
}
