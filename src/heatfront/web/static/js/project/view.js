// Which step is open, with its inputs and its result.

import { el } from "../dom.js";
import { FrontView } from "../options/front.js";
import { followDefaults } from "./defaults.js";
import { optionFields } from "./option-fields.js";
import { placeFields } from "./place-fields.js";
import { planFields, startPlan } from "./plan-fields.js";
import { planAnswer } from "./plan.js";
import { priceFields } from "./price-fields.js";
import { reportFields, ReportView } from "./report.js";
import { todayFields } from "./today-fields.js";

const STEPS = [
  { name: "place", title: "Place and demand", short: "Place", fields: placeFields },
  { name: "today", title: "Today's plant", short: "Today", fields: todayFields },
  { name: "prices", title: "Prices and limits", short: "Prices", fields: priceFields },
  { name: "options", title: "Options", short: "Options", fields: optionFields },
  { name: "plan", title: "Plan", short: "Plan", fields: planFields },
  { name: "report", title: "Report", short: "Report", fields: reportFields },
];

export class ProjectView {
  constructor(frame) {
    const { form, shared, kept } = (this.frame = frame);
    this.step = STEPS.find(({ name }) => name === kept.view?.get("step"))?.name ?? STEPS[0].name;
    const onState = () => this.render();
    this.front = new FrontView(frame, this, onState);
    this.plan = planAnswer(frame, onState);
    this.report = new ReportView(frame, this);
    this.buttons = STEPS.map(({ name, title, short }, index) => el("button", { type: "button", "aria-label": title, onclick: () => this.go(name) },
      el("span", { class: "count" }, index + 1), el("span", { class: "long" }, title), el("span", { class: "short" }, short)));
    this.bar = el("nav", { class: "steps", "aria-label": "Steps" }, this.buttons);
    this.fields = STEPS.map(({ name, title, fields }, index) => {
      const next = STEPS[index + 1];
      const onward = next && el("div", { class: "onward" },
        el("button", { type: "button", class: "primary", onclick: () => this.go(next.name, { focus: true }) }, `Next: ${next.title}`));
      return el("section", { class: "step", "aria-label": title, "data-step": name, tabindex: -1, onreveal: () => this.go(name) }, fields(form, shared, this), onward);
    });
    this.node = el("div", { class: "answer" }, this.front.answer.node, this.plan.node, this.report.node);
  }

  address() {
    return { step: this.step, ...this.front.address() };
  }

  go(name, { focus = false } = {}) {
    if (name === this.step) return;
    this.step = name;
    this.frame.form.refresh();
    this.frame.remember();
    this.update();
    this.frame.inputs.scrollTop = 0;
    scrollTo(0, 0);
    if (focus) this.fields.find((node) => node.dataset.step === name).focus({ preventScroll: true });
  }

  update() {
    const { form, keys, shared } = this.frame;
    // Setting the years comes back here.
    if (this.step === "plan" && !keys.get("pathway") && !this.hasStartedPlan) return (this.hasStartedPlan = true), startPlan(form, shared);
    followDefaults(form);
    this.render();
    this.front.update(this.step);
    this.plan.update(this.step === "plan");
  }

  render() {
    const { step, front, plan, report } = this;
    STEPS.forEach(({ name }, index) => {
      this.fields[index].classList.toggle("away", name !== step);
      this.buttons[index].setAttribute("aria-current", name === step ? "step" : "false");
      const marked = [...this.fields[index].querySelectorAll("[data-key] > .problem:not([hidden])")];
      this.buttons[index].classList.toggle("wrong", marked.some((node) => !node.closest("[hidden]")));
    });
    front.answer.node.hidden = step === "plan" || (step === "report" && front.answer.state === "shown");
    front.answer.results.hidden = step === "report";
    plan.node.hidden = step !== "plan";
    report.node.hidden = step !== "report";
    report.render();
  }

  close() {
    sessionStorage.snapshot = JSON.stringify(this.front.snapshot());
    this.front.close();
    this.plan.stop();
  }
}
