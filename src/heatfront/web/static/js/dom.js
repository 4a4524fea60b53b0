// Elements are only ever built from nodes and strings, so users' text stays text.

const SVG_TAGS = new Set(["svg", "path", "circle", "text", "title"]);

export function el(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export const swatch = (colour) => el("span", { class: "swatch", style: `background:${colour}` });

let toastTimer;
export function toast(text) {
  const node = fill(document.getElementById("toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(node), 2500 + 40 * text.length);
}

function written(value, options) {
  return value.toLocaleString("en", { signDisplay: "negative", ...options }).replace("-", "−");
}
export const rounded = (value) => written(Math.abs(value) < 5e-4 ? 0 : value, { maximumSignificantDigits: 3 });
export const fixed = (value, places = 1) =>
  written(value, { minimumFractionDigits: places, maximumFractionDigits: places });
