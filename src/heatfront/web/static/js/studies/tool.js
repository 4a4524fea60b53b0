// A tool whose answer the server words, and whose numbers the server describes.

import { el, fill } from "../dom.js";
import { summaryNodes, warnings } from "../summary.js";

/** `fields` is given helpers that make numbers by key alone, and by section. */
export function studyTool({ name, fields, ...rest }) {
  return {
    name,
    kind: name,
    route: `page/summary/${name}`,
    ...rest,
    fields(form, shared) {
      form.defaults = new Map(shared.settings[name].map((setting) => [setting.key, setting]));
      const number = (key, options) => {
        const { label, basis } = form.defaults.get(key);
        return form.number(key, label, { source: basis === "published", ...options });
      };
      const section = (prefix, except = []) => [...form.defaults.keys()]
        .filter((key) => key.startsWith(`${prefix}.`) && !except.includes(key)).map((key) => number(key));
      const has = (key) => () => form.keys.get(key) !== undefined;
      return [
        fields({ form, shared, number, section, has }),
        el("div", { class: "group" }, el("div", { class: "fields" }, form.text("name", "Project name", { placeholder: "For the title of reports" }))),
      ];
    },
    view: (frame) => ({
      show(summary) {
        frame.entitle(summary.title, rest.purpose);
        fill(frame.results, warnings(summary.warnings, frame.form), el("section", { class: "card" }, el("div", { class: "stack" }, summaryNodes(summary))));
      },
    }),
  };
}
