// Buttons that take the work away: reports, the link, and the file of inputs.

import { ask, download, Refused } from "./api.js";
import { el, fill, toast } from "./dom.js";

const FORMATS = [["PDF report", "pdf", "primary"], ["Workbook", "xlsx"], ["CSV", "csv"], ["HTML", "html"]];

function button(label, work, style) {
  return el("button", { class: style, onclick: async ({ currentTarget }) => {
    if (currentTarget.classList.contains("working")) return;
    currentTarget.classList.add("working");
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      toast(error.message);
    } finally {
      currentTarget.classList.remove("working");
    }
  } }, label);
}

/** `asked()` gives the request's `content`, and the `query` that says which report it is. */
export function reportButtons(asked) {
  return FORMATS.map(([label, format, style]) => button(label, () => {
    const { query, content } = asked();
    return download(`v1/reports?${new URLSearchParams({ format, ...query })}`, content);
  }, style));
}

export function keepingButtons({ tool: { kind }, keys, reopen, failure }) {
  const picker = el("input", { type: "file", accept: ".toml", hidden: true, "aria-label": "Scenario file" });
  picker.addEventListener("change", () => ask(`page/read/${kind}`, picker.files[0]).then(reopen, (error) => {
    fill(failure, el("b", {}, "That file was not loaded. "), error.message).hidden = false;
    picker.value = "";
  }));
  const copy = () => navigator.clipboard?.writeText(location.href).then(() => toast("The link is copied."), showLink) ?? showLink();
  const showLink = () => toast("Copy the address of this page: it holds all your inputs.");
  return [button("Copy link", copy), button("Save", () => download(`page/write/${kind}`, keys.content)), button("Load", () => picker.click()), picker];
}
