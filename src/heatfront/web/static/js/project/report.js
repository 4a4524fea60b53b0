// The last step: the documents to hand on.

import { reportButtons } from "../actions.js";
import { el, fill } from "../dom.js";
import { group } from "../form.js";
import { isOwn } from "../options/selection.js";

const LIST = new Intl.ListFormat("en-GB");

export const reportFields = (form) => group("Title", [
  form.text("name", "Project name", { placeholder: "For the title of reports" }),
  el("p", { class: "hint" }, "To go on later, use Save or Copy link. Either keeps every input and your plants."),
]);

function offer(title, asked) {
  const words = el("p", { class: "lead" });
  const buttons = reportButtons(asked);
  const node = el("section", { class: "card stack", role: "group", "aria-label": title }, el("h2", {}, title), words, el("div", { class: "actions" }, buttons));
  return Object.assign(node, { tell(isReady, ...text) {
    fill(words, text);
    for (const button of buttons) button.disabled = !isReady;
  } });
}

export class ReportView {
  constructor(frame, project) {
    Object.assign(this, { frame, project });
    const { front } = project;
    const { keys } = frame;
    this.options = offer("The options", () => front.report());
    this.own = offer("Your plant", () => ({ query: { kind: "evaluate", plant: front.own.indexOf(front.selected) }, content: keys.without("pathway") }));
    this.plan = offer("The plan", () => ({ query: { kind: "pathway" }, content: keys.without("plants", "search.weight") }));
    const link = (step, words) => el("button", { class: "link", onclick: () => project.go(step) }, words);
    this.links = { options: link("options", "Choose other plants."), plan: link("plan", "Go to the plan.") };
    this.node = el("div", { class: "results" }, this.options, this.own, this.plan,
      el("p", { class: "hint" }, "The PDF has the answer on its first page, and then the detail. The workbook has every figure. The CSV has one row for each plant or year."));
  }

  render() {
    const { front, plan } = this.project;
    const { keys, form } = this.frame;
    const isReady = front.answer.state === "shown";
    const names = front.own.entries.map((_, index) => front.own.nameOf(index));
    const compared = names.length ? `It compares ${LIST.format(names)}. ` : "Pin plants to have them compared in it. ";
    this.options.tell(isReady && !front.own.hasFailed,
      !isReady ? "This report is ready when the search has an answer. " : front.own.hasFailed ? "One of your plants needs correcting. "
        : [`It says what to build now, and features ${front.inWords(front.featured)}. `, compared], this.links.options);
    this.own.hidden = !isReady || !isOwn(front.selected);
    if (!this.own.hidden) this.own.tell(!front.own.hasFailed, `It features ${front.inWords(front.selected)}, which is the plant that is open.`);
    const years = [keys.get("pathway.years") ?? []].flat();
    const isWrong = plan.state === "failed" || form.blocked;
    this.plan.tell(years.length > 0 && !isWrong,
      !years.length ? "There is no plan yet. " : isWrong ? "An input of the plan needs correcting. "
        : `It says what to build when, from ${years[0]} to ${years.at(-1)}, with the law and the cash flow. `, this.links.plan);
  }
}
