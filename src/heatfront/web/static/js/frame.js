// What every tool shares: inputs beside the result, a title, and keeping the work in the address.

import { keepingButtons } from "./actions.js";
import { el, fill } from "./dom.js";
import { Form } from "./form.js";
import { Keys, writeAddress } from "./keys.js";

const NARROW = matchMedia("(max-width: 800px)");

export class Frame {
  /** `tool` is { name, kind, title, example, view(frame) }. A view has `fields`, a `node`, update() and close(),
   * and may have a `bar` above the page, `actions`, and an address().
   * `kept` outlives the frame: its `content`, and its `view` as in the address. */
  constructor(tool, kept, shared, reopen) {
    Object.assign(this, { tool, kept, shared, reopen });
    this.keys = new Keys(kept.content, (paths) => this.changed(paths));
    this.form = new Form(this.keys, () => this.view.update());
    this.title = el("h1", {}, tool.title);
    this.subtitle = el("p", { class: "muted" }, tool.purpose);
    this.failure = el("div", { class: "failure", role: "alert", hidden: true });
    this.view = tool.view(this);
    fill(this.form.node, this.view.fields);

    // On a phone a study's many inputs would push its result out of sight. A step's few do not.
    const isOpen = () => !NARROW.matches || Boolean(this.view.bar);
    this.inputs = el("details", { class: "inputs", open: isOpen() }, el("summary", {}, "Change the inputs"), this.form.node);
    NARROW.onchange = () => (this.inputs.open = isOpen());
    this.node = el("div", { class: this.view.bar && "stepped" }, this.view.bar, el("div", { class: "layout" }, this.inputs,
      el("main", { id: "result", tabindex: -1 },
        el("div", { class: "heading" }, el("div", {}, this.title, this.subtitle), el("div", { class: "actions" }, this.view.actions, keepingButtons(this))),
        this.failure, this.view.node)));
  }

  start() {
    this.form.refresh();
    this.remember();
    this.view.update();
  }

  close() {
    this.view.close();
    this.closed = true;
  }

  remember() {
    if (this.closed) return;
    this.kept.view = new URLSearchParams(this.view.address?.());
    writeAddress(this.tool.name, this.keys.content, this.view.address?.());
    this.tool.remembered?.();
  }

  changed(paths) {
    this.kept.isUntouched = false;
    this.failure.hidden = true;
    this.form.refresh();
    this.remember();
    if (paths.includes("name")) this.entitle();
    this.view.update();
  }

  entitle(title = this.named?.title, subtitle = this.named?.subtitle) {
    this.named = { title, subtitle };
    const name = String(this.keys.get("name") ?? "");
    fill(this.title, name || title || this.tool.title);
    fill(this.subtitle, [name && title, subtitle].filter(Boolean).join(" · "));
    document.title = `${this.title.textContent} · heatfront`;
  }
}
