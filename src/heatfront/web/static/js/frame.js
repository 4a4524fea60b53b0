// What every tool shares: inputs beside the result, asking again as they change, and keeping the work.

import { ask, download, latestOnly, Refused } from "./api.js";
import { el, fill, toast } from "./dom.js";
import { Form } from "./form.js";
import { Keys, writeAddress } from "./keys.js";

const TYPING_PAUSE_MS = 250;
// A slow answer is not worth starting for each digit of a number.
const LONG_PAUSE_MS = 1000;
const NARROW = matchMedia("(max-width: 800px)");

export class Frame {
  /** `tool` is { name, kind, route, example, fields(form), view(frame) }; a view has show(answer).
   * It may have slowly(form), which says what it is doing if that will take long.
   * `kept` outlives the frame: its `content`, its `view` as in the address, and what a view adds. */
  constructor(tool, kept, shared, reopen) {
    Object.assign(this, { tool, kept, shared, reopen });
    this.keys = new Keys(kept.content, (paths, quietly) => this.changed(paths, quietly));
    this.form = new Form(this.keys, () => this.block());
    this.latest = latestOnly();
    this.title = el("h1", {}, tool.title);
    this.subtitle = el("p", { class: "muted" }, tool.purpose);
    this.waiting = el("p", { class: "waiting", role: "status", hidden: true }, "Working…");
    this.failure = el("div", { class: "failure", role: "alert", hidden: true });
    this.results = el("div", { class: "results" }, el("div", { class: "card waiting" }, "Working it out. The first answer takes a few seconds."));
    this.view = tool.view(this);
    fill(this.form.node, tool.fields(this.form, shared));

    const inputs = el("details", { class: "inputs", open: !NARROW.matches }, el("summary", {}, "Change the inputs"), this.form.node);
    NARROW.onchange = () => (inputs.open = !NARROW.matches);
    this.node = el("div", { class: "layout" }, inputs, el("main", {},
      el("div", { class: "heading" }, el("div", {}, this.title, this.subtitle, this.waiting), this.actions()),
      this.failure, this.results));
  }

  start() {
    this.form.refresh();
    this.tool.changed?.(this.form);
    if (this.kept.view) this.remember();
    this.run();
  }

  close() {
    clearTimeout(this.timer);
    this.latest.cancel();
    this.closed = true;
  }

  remember() {
    if (this.closed) return;
    this.kept.view = new URLSearchParams(this.view.address?.());
    writeAddress(this.tool.name, this.keys.content, this.view.address?.());
  }

  changed(paths, quietly) {
    this.form.refresh();
    this.tool.changed?.(this.form);
    this.remember();
    if (paths.includes("name")) this.entitle();
    if (quietly) return;
    this.latest.cancel();
    clearTimeout(this.timer);
    this.results.setAttribute("aria-busy", true);
    this.timer = setTimeout(() => this.run(), this.tool.slowly?.(this.form) ? LONG_PAUSE_MS : TYPING_PAUSE_MS);
  }

  /** Stops asking while a field holds what cannot be sent. */
  block() {
    clearTimeout(this.timer);
    this.latest.cancel();
    this.fail([]);
  }

  async run() {
    if (this.form.blocked) return this.block();
    const asked = structuredClone(this.keys.content);
    const doing = this.tool.slowly?.(this.form);
    fill(this.waiting, doing || "Working…");
    const slow = setTimeout(() => (this.waiting.hidden = !this.answered && !doing), 700);
    try {
      const answer = await this.latest(this.tool.route, asked);
      if (!answer) return;
      this.form.showFaults([]);
      this.settle(false);
      this.answered = asked;
      this.view.show(answer, asked);
      this.remember();
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.fail(this.form.showFaults(error.faults), error.passing);
    } finally {
      clearTimeout(slow);
    }
  }

  settle(failed) {
    this.waiting.hidden = true;
    this.failure.hidden = !failed;
    this.results.removeAttribute("aria-busy");
    this.results.classList.toggle("stale", failed);
    this.results.inert = failed;
    for (const button of this.downloads) button.disabled = failed;
  }

  fail(faults, passing = false) {
    this.settle(true);
    if (!this.answered) fill(this.results);
    const headline = passing ? "There is no answer just now." : faults.length ? "These inputs give no answer." : "One of the inputs needs correcting. It is marked in red.";
    fill(this.failure, el("b", {}, headline), this.answered && " The result below is for the earlier inputs.",
      faults.length > 0 && el("ul", {}, faults.map(({ field, msg }) => el("li", {}, this.form.worded(field ? `${field}: ${msg}` : msg)))),
      passing && el("button", { onclick: () => this.run() }, "Try again"));
  }

  entitle(title = this.named?.title, subtitle = this.named?.subtitle) {
    this.named = { title, subtitle };
    const name = String(this.keys.get("name") ?? "");
    fill(this.title, name || title || this.tool.title);
    fill(this.subtitle, [name && title, subtitle].filter(Boolean).join(" · "));
    document.title = `${this.title.textContent} · heatfront`;
  }

  actions() {
    const { kind } = this.tool;
    const button = (label, work, style) => el("button", { class: style, onclick: async ({ currentTarget }) => {
      currentTarget.disabled = true;
      try {
        await work();
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        toast(error.message);
      } finally {
        currentTarget.disabled = false;
      }
    } }, label);
    const report = (format) => () => {
      const { query, content = this.keys.content } = this.view.report?.() ?? {};
      return download(`v1/reports?${new URLSearchParams({ kind, format, ...query })}`, content);
    };
    this.downloads = [["PDF report", "pdf", "primary"], ["Workbook", "xlsx"], ["CSV", "csv"], ["HTML", "html"]]
      .map(([label, format, style]) => button(label, report(format), style));

    const picker = el("input", { type: "file", accept: ".toml", hidden: true, "aria-label": "Scenario file" });
    picker.addEventListener("change", () => ask(`page/read/${kind}`, picker.files[0]).then(this.reopen, (error) => {
      this.failure.hidden = false;
      fill(this.failure, el("b", {}, "That file was not loaded. "), error.message);
      picker.value = "";
    }));
    const copy = () => navigator.clipboard?.writeText(location.href).then(() => toast("The link is copied."), showLink) ?? showLink();
    const showLink = () => toast("Copy the address of this page: it holds all your inputs.");
    return el("div", { class: "actions" }, this.downloads, button("Copy link", copy),
      button("Save", () => download(`page/write/${kind}`, this.keys.content)), button("Load", () => picker.click()), picker);
  }
}
