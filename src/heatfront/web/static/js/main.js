// Opens the tool that the address names.

import { ask } from "./api.js";
import { el, fill, toast } from "./dom.js";
import { Frame } from "./frame.js";
import { readAddress } from "./keys.js";
import optimiser from "./optimiser/tool.js";
import carnot from "./studies/carnot.js";
import indicators from "./studies/indicators.js";
import retrofit from "./studies/retrofit.js";
import seasonal from "./studies/seasonal.js";

const TOOLS = [optimiser, seasonal, carnot, retrofit, indicators];
const page = document.getElementById("page");
// What was entered, pinned and selected in each tool, so that a look at another loses nothing.
const kept = new Map(TOOLS.map((tool) => [tool, {}]));
let frame;

function open(shared, loaded) {
  const address = readAddress();
  const tool = TOOLS.find(({ name, kind }) => (loaded ? kind === loaded.kind : name === address.page)) ?? TOOLS[0];
  if (address.broken) toast("That link is incomplete, so the example is shown.");
  const own = kept.get(tool);
  if (loaded || address.content) own.view = loaded ? new URLSearchParams() : address.view;
  own.content = loaded?.keys ?? address.content ?? own.content ?? structuredClone(tool.example);
  frame?.close();
  frame = new Frame(tool, own, shared, (file) => open(shared, file));
  fill(document.querySelector("nav"), TOOLS.map((each) =>
    el("a", { href: `#${each.name}`, "aria-current": each === tool && "page" }, each.title)));
  fill(page, frame.node);
  frame.start();
}

try {
  const [locations, europe, defaults, frontChart, choices] = await Promise.all(
    ["v1/locations", "static/europe.json", "v1/defaults", "page/front-chart", "page/choices"].map((path) => ask(path)));
  const studies = TOOLS.filter((tool) => tool !== optimiser);
  const settings = Object.fromEntries(await Promise.all(studies.map(async ({ kind }) => [kind, await ask(`page/settings/${kind}`)])));
  const shared = { locations, europe, frontChart, settings, ...defaults, ...choices };
  addEventListener("hashchange", () => open(shared));
  open(shared);
} catch (error) {
  fill(page, el("p", { class: "starting" }, `The page could not start. ${error.message} `, el("a", { href: "./" }, "Start afresh")));
}
