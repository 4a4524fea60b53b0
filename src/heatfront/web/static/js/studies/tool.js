// A tool whose answer the server words, and whose numbers the server describes.

import { reportButtons } from "../actions.js";
import { Answer } from "../answer.js";
import { el, fill } from "../dom.js";
import { summaryNodes, warnings } from "../summary.js";

/** Says where the inputs came from, and offers to take them from the project again. */
function originNote({ tool, kept, shared, reopen }) {
  const restart = () => reopen({ kind: tool.kind, keys: tool.fromProject(structuredClone(shared.project), shared), origin: shared.project.words });
  return (kept.origin || shared.project) && el("p", { class: "status origin" }, kept.origin && `This started from ${kept.origin}. `,
    shared.project && !kept.isUntouched && el("button", { class: "link", onclick: restart }, "Start again from the project"));
}

/** `fields` is given helpers that make numbers by key alone, and by section. `fromProject(project, shared)` gives its first keys. */
export function studyTool({ name, fields, ...rest }) {
  function view(frame) {
    const { form, shared, keys } = frame;
    form.defaults = new Map(shared.settings[name].map((setting) => [setting.key, setting]));
    const number = (key, options) => {
      const { label, basis } = form.defaults.get(key);
      return form.number(key, label, { source: basis === "published", ...options });
    };
    const section = (prefix, except = []) => [...form.defaults.keys()]
      .filter((key) => key.startsWith(`${prefix}.`) && !except.includes(key)).map((key) => number(key));
    const has = (key) => () => keys.get(key) !== undefined;
    const actions = reportButtons(() => ({ query: { kind: name }, content: keys.content }));
    const origin = el("div");
    const answer = new Answer(form, {
      route: `page/summary/${name}`,
      body: () => keys.without("name"),
      onState: () => actions.forEach((button) => (button.disabled = answer.state === "failed")),
      show(summary) {
        frame.entitle(summary.title, rest.purpose);
        fill(answer.results, warnings(summary.warnings, form), el("section", { class: "card" }, el("div", { class: "stack" }, summaryNodes(summary))));
      },
    });
    return {
      actions,
      node: el("div", { class: "answer" }, origin, answer.node),
      fields: [
        fields({ form, shared, number, section, has }),
        el("div", { class: "group" }, el("div", { class: "fields" }, form.text("name", "Project name", { placeholder: "For the title of reports" }))),
      ],
      update() {
        origin.hidden = !fill(origin, originNote(frame)).hasChildNodes();
        answer.update();
      },
      close: () => answer.stop(),
    };
  }
  return { name, kind: name, view, ...rest };
}
