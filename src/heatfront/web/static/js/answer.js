// One question to the server: asked again when its body changes, with its waiting and failed states.

import { ask, Refused } from "./api.js";
import { el, fill } from "./dom.js";

const TYPING_PAUSE_MS = 250;
// A slow answer is not worth starting for each digit of a number.
export const LONG_PAUSE_MS = 1000;
const PATIENCE_MS = 700;
// By route, the last body and its reply, so that coming back from another tool does not repeat a slow search.
const remembered = new Map();

export class Answer {
  /** `body()` gives what to send to `route`, and `show(reply, body)` fills `results`. `before(body, signal)`
   * is awaited first. `onState()` is called whenever `state` changes: "waiting", "shown" or "failed". */
  constructor(form, { route, body, show, before, onState, remembers, pause = TYPING_PAUSE_MS, doing = "Working it out…" }) {
    Object.assign(this, { form, route, body, show, before, onState, remembers, pause, doing, state: "waiting" });
    this.waiting = el("p", { class: "waiting status", role: "status", hidden: true });
    this.failure = el("div", { class: "failure", role: "alert", hidden: true });
    this.results = el("div", { class: "results" });
    this.node = el("div", { class: "answer" }, this.waiting, this.failure, this.results);
  }

  /** Asks again if the body has changed. One that is out of sight waits until it is `wanted`. */
  update(wanted = true) {
    const text = this.form.blocked ? null : JSON.stringify(this.body());
    if (text === this.sent && text !== null) return;
    this.stop();
    this.sent = wanted ? text : undefined;
    if (text === null) return this.fail([]);
    if (!wanted) return this.form.showFaults(this, []), this.enter("waiting");
    this.enter("waiting");
    this.timers = [setTimeout(() => this.run(), this.hasAsked ? this.pause : 0)];
  }

  stop() {
    this.timers?.forEach(clearTimeout);
    this.running?.abort();
  }

  /** A reply that comes after `stop` is dropped, so a slow one never overwrites a newer. */
  async run() {
    const { signal } = (this.running = new AbortController());
    const { sent } = this;
    const body = JSON.parse(sent);
    this.hasAsked = true;
    this.timers = [setTimeout(() => this.say(this.doing), this.hasShown ? PATIENCE_MS : 0)];
    try {
      let reply = remembered.get(this.route)?.sent === sent && remembered.get(this.route).reply;
      if (!reply) await this.before?.(body, signal);
      reply ||= await ask(this.route, body, signal);
      if (signal.aborted) return;
      if (this.remembers) remembered.set(this.route, { sent, reply });
      this.present(() => this.show(reply, body));
      this.enter("shown");
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refused)) throw error;
      this.fail(error.faults, error.passing);
    }
  }

  /** Tells what is being waited for, or with no words that nothing is. A fault does not outlast a long wait. */
  say(words) {
    this.timers?.forEach(clearTimeout);
    fill(this.waiting, words).hidden = !words;
    if (!words) return;
    this.form.showFaults(this, []);
    this.failure.hidden = true;
    this.onState?.();
  }

  /** Has `fillResults` put something in place of the earlier result. */
  present(fillResults) {
    this.say();
    this.form.showFaults(this, []);
    this.hasShown = this.failure.hidden = true;
    this.dim(false, false);
    fillResults();
  }

  dim(isBusy, isStale) {
    this.results.setAttribute("aria-busy", isBusy);
    this.results.classList.toggle("stale", isStale);
    this.results.inert = isStale;
  }

  enter(state) {
    this.state = state;
    if (state === "waiting") this.dim(true, this.results.inert);
    this.onState?.();
  }

  fail(given, passing = false) {
    const faults = this.form.showFaults(this, given);
    const links = this.form.linksToFaults();
    const headline = passing ? "There is no answer just now." : faults.length ? "These inputs give no answer." : "An input needs correcting.";
    fill(this.failure, el("b", {}, headline), links,
      this.hasShown && " The result below is out of date.",
      faults.length > 0 && el("ul", {}, faults.map(({ field, msg }) => el("li", {}, this.form.worded(field ? `${field}: ${msg}` : msg)))),
      passing && el("button", { onclick: () => ((this.sent = undefined), this.update()) }, "Try again")).hidden = false;
    this.say();
    this.dim(false, true);
    this.enter("failed");
  }
}
