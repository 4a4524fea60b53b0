// Opens the tool that the address names.

import { ask } from "./api.js";
import { el, fill, toast } from "./dom.js";
import { Frame } from "./frame.js";
import { readAddress } from "./keys.js";
import project from "./project/tool.js";
import carnot from "./studies/carnot.js";
import indicators from "./studies/indicators.js";
import retrofit from "./studies/retrofit.js";
import seasonal from "./studies/seasonal.js";

const STUDIES = [indicators, seasonal, carnot, retrofit];
const TOOLS = [project, ...STUDIES];
const page = document.getElementById("page");
// What was entered and selected in each tool, so that a look at another loses nothing.
const kept = new Map(TOOLS.map((tool) => [tool, {}]));
let frame;

/** A study starts from the project, and follows it until the planner changes one of the study's own inputs. */
function startOf(tool, shared) {
  const own = kept.get(tool);
  if (own.content && !own.isUntouched) return own;
  if (!tool.fromProject || !shared.project) return { content: own.content ?? structuredClone(tool.example), isUntouched: true };
  return { content: tool.fromProject(structuredClone(shared.project), shared), isUntouched: true, origin: shared.project.words };
}

function open(shared, loaded) {
  frame?.close();
  shared.project = JSON.parse(sessionStorage.snapshot ?? "null");
  const address = project.completed(readAddress());
  const tool = TOOLS.find(({ name, kind }) => (loaded ? kind === loaded.kind : name === address.page)) ?? project;
  if (address.broken) toast("That link is incomplete, so the example is shown.");
  const content = loaded?.keys ?? address.content;
  if (content) kept.set(tool, { content, view: loaded ? new URLSearchParams(tool.loadedView) : address.view, origin: loaded?.origin });
  else kept.set(tool, startOf(tool, shared));
  frame = new Frame(tool, kept.get(tool), shared, (file) => open(shared, file));
  fill(document.querySelector("nav"), TOOLS.map((each) =>
    el("a", { href: `#${each.name}`, "aria-current": each === tool && "page" }, each.title)));
  fill(page, frame.node);
  frame.start();
}

// The address holds the inputs, so this link must not replace it.
document.querySelector(".skip").addEventListener("click", (event) => {
  event.preventDefault();
  document.getElementById("result")?.focus();
});

try {
  const paths = ["v1/locations", "static/europe.json", "v1/defaults", "page/front-chart", "page/choices", ...STUDIES.map(({ kind }) => `page/settings/${kind}`)];
  const [locations, europe, defaults, frontChart, choices, ...listed] = await Promise.all(paths.map((path) => ask(path)));
  const settings = Object.fromEntries(STUDIES.map(({ kind }, index) => [kind, listed[index]]));
  const keysOf = (kind) => structuredClone(startOf(STUDIES.find((tool) => tool.kind === kind), shared).content);
  const shared = { locations, europe, frontChart, settings, keysOf, ...defaults, ...choices };
  addEventListener("hashchange", () => open(shared));
  open(shared);
} catch (error) {
  fill(page, el("p", { class: "starting" }, `The page could not start. ${error.message} `, el("a", { href: "./" }, "Start afresh")));
}
