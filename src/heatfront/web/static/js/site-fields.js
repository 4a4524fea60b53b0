// Where: a bundled site from the list or the map, coordinates, or a weather file.

import { el } from "./dom.js";
import { fileField, withoutFile } from "./file-field.js";
import { readNumber } from "./numbers.js";

const ownWeatherGone = () => withoutFile("site", "weather");

function degreesInput(most) {
  const input = el("input", { type: "text", class: "number", autocomplete: "off", oninput: () => {
    const { value, fault } = readNumber(input.value, most);
    input.setCustomValidity(fault ?? (Math.abs(value) > most ? `This must be from −${most} to ${most}.` : ""));
  } });
  return Object.assign(input, { degrees: () => readNumber(input.value, most).value });
}

// In map units. Further from every dot than this, the pointer means none of them.
const REACH = 18;

/** A site with no record of 2019 cannot keep a choice of that year. */
const yearAt = (keys, site) => (!site || (!site.has_2019 && String(keys.get("site.weather")) === "2019") || site.location.startsWith("cube:")
  ? { "site.weather": undefined } : {});

/** Germany's sites lie closer than a finger is wide, so the pointer takes the nearest, and names it. */
function map(form, { europe, locations }) {
  const { keys } = form;
  const points = locations.map((site) => [(site.longitude - europe.west) * europe.scale[0], (site.latitude - europe.north) * europe.scale[1]]);
  const distances = (x, y) => points.map(([px, py]) => Math.hypot(px - x, py - y));
  const isCrowded = (point) => distances(...point).filter((apart) => apart < 16).length > 1;
  const dots = points.map((point, index) =>
    el("circle", { cx: point[0], cy: point[1], r: isCrowded(point) ? 2.8 : 4.5 }, el("title", {}, locations[index].name)));
  const name = el("text");
  const nearest = (event) => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(node.getScreenCTM().inverse());
    const apart = distances(x, y);
    return Math.min(...apart) < REACH ? apart.indexOf(Math.min(...apart)) : -1;
  };
  const point = (index) => {
    dots.forEach((dot, each) => dot.classList.toggle("near", each === index));
    node.classList.toggle("pointing", index >= 0);
    name.textContent = locations[index]?.name ?? "";
    if (index < 0) return;
    const [x, y] = points[index];
    name.setAttribute("x", x);
    name.setAttribute("y", y < 30 ? y + 22 : y - 10);
    name.setAttribute("text-anchor", x < 50 ? "start" : x > europe.width - 50 ? "end" : "middle");
  };
  const choose = (site) => site && keys.set({ ...ownWeatherGone(), ...yearAt(keys, site), "site.location": site.location });
  // The list above it does the same by keyboard.
  const node = el("svg", {
    class: "map",
    viewBox: `0 0 ${europe.width} ${europe.height}`,
    "aria-hidden": "true",
    onpointermove: (event) => point(nearest(event)),
    onpointerleave: () => point(-1),
    onclick: (event) => choose(locations[nearest(event)]),
  }, el("path", { d: europe.path }), dots, name);
  return form.live(node, () =>
    dots.forEach((dot, index) => dot.classList.toggle("chosen", locations[index].location === keys.get("site.location"))));
}

/** The years of the site that is chosen. */
function yearField(form, chosen) {
  const options = () => {
    const { has_2019: has2019, typical } = chosen() ?? {};
    if (!has2019) return [[form.keys.get("site.weather") === "typical" ? "typical" : undefined, "Typical year"]];
    return [[undefined, "The default"], ["typical", typical ? "Typical year" : "Typical (none here: 2019)"], ["2019", "2019"]];
  };
  return form.when(() => chosen()?.has_2019 || chosen()?.typical, form.select("site.weather", "Weather year", options));
}

export function siteFields(form, shared, { withMap = true } = {}) {
  const { keys } = form;
  const siteOf = (location) => shared.locations.find((site) => site.location === location);
  const hasFile = () => keys.get("site.weather_file") !== undefined;
  const hasCity = () => keys.get("site.location") !== undefined;
  const names = shared.locations
    .map((site) => [site.location, site.name + (site.adjusted ? " (adjusted weather)" : "")])
    .sort(([, a], [, b]) => a.localeCompare(b, "en"));
  const sunshine = () => form.select("site.location", "Sunshine from", [[undefined, "The file"], ...names.filter(([key]) => !key.startsWith("cube:"))], {
    hint: "A file of temperatures alone can take a city's sunshine.",
    also: (location) => ({ ...yearAt(keys, siteOf(location)), "site.latitude": undefined, "site.longitude": undefined }),
  });
  const coordinates = (required) => [
    form.number("site.latitude", "Latitude", { unit: "° N", min: -90, max: 90, required }),
    form.number("site.longitude", "Longitude", { unit: "° E", min: -180, max: 180, required }),
  ];
  // Coordinates make the server call PVGIS, so they wait for the button.
  const [latitude, longitude] = [90, 180].map(degreesInput);
  const fetchButton = el("button", { type: "button", onclick: () => {
    if (![latitude, longitude].every((input) => input.value.trim() ? input.reportValidity() : input.focus())) return;
    keys.set({ ...ownWeatherGone(), "site.location": undefined, "site.weather": undefined, "site.latitude": latitude.degrees(), "site.longitude": longitude.degrees() });
  } }, "Get the typical year from PVGIS");
  latitude.value = keys.get("site.latitude") ?? "";
  longitude.value = keys.get("site.longitude") ?? "";

  const ways = form.ways("Where the weather comes from", [
    {
      label: "City",
      active: () => hasCity() && !hasFile(),
      enter: () => ({ ...ownWeatherGone(), "site.location": keys.get("site.location") ?? "rome" }),
      fields: [form.select("site.location", "City", names, { also: (location) => yearAt(keys, siteOf(location)) }), withMap && map(form, shared)],
    },
    {
      label: "Coordinates",
      active: () => keys.get("site.latitude") !== undefined && !hasFile(),
      fields: [
        form.field("site.latitude", "Latitude", latitude, { unit: "° N" }),
        form.field("site.longitude", "Longitude", longitude, { unit: "° E" }),
        fetchButton,
      ],
    },
    {
      label: "Weather file",
      active: hasFile,
      fields: [
        fileField(form, "site", "weather", "A weather file", { replaces: ["site.location", "site.weather"] }),
        el("p", { class: "hint" }, "An EPW, a file from a weather service such as PVGIS, DWD or ERA5, or a plain table with its coordinates."),
        form.each(el("div", { class: "fields" }), () => (hasFile() ? ["sunshine"] : []), sunshine),
        form.when(() => hasFile() && !hasCity(), coordinates(false)),
      ],
    },
  ]);
  return [ways, yearField(form, () => siteOf(keys.get("site.location")))];
}
