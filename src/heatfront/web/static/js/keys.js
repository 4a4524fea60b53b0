// A request's keys, addressed by dotted path, and kept in the page's address.

const own = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);
// A number counts a list's entries from 0. A name in quotes may hold dots, as a trend's does.
const namesIn = (path) => path.match(/"[^"]*"|[^.]+/g).map((name) => name.replace(/^"(.*)"$/, "$1"));

export class Keys {
  constructor(content, onChange = () => {}) {
    this.content = content;
    this.onChange = onChange;
  }

  get(path) {
    return namesIn(path).reduce(own, this.content) ?? undefined;
  }

  /** Each `undefined` removes its key, and any table that this leaves empty, unless it is in a list. */
  set(changes) {
    for (const [path, value] of Object.entries(changes)) put(this.content, namesIn(path), value);
    this.onChange(Object.keys(changes));
  }

  /** A copy of the content, without these keys. */
  without(...paths) {
    const copy = new Keys(structuredClone(this.content));
    copy.set(cleared(...paths));
    return copy.content;
  }
}

/** The changes that remove these keys. */
export const cleared = (...paths) => Object.fromEntries(paths.map((path) => [path, undefined]));

function put(table, [name, ...rest], value) {
  if (rest.length) {
    const inner = own(table, name);
    if (inner?.constructor !== Object && !(Array.isArray(inner) && /^\d+$/.test(rest[0]))) {
      if (value === undefined) return;
      table[name] = {};
    }
    put(table[name], rest, value);
    if (!Object.keys(table[name]).length && !Array.isArray(table)) delete table[name];
  } else if (value === undefined) delete table[name];
  else table[name] = value;
}

// The keys go after the #, which a browser never sends to a server.
export function writeAddress(page, content, view = {}) {
  const bytes = new TextEncoder().encode(JSON.stringify(content));
  const keys = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const query = new URLSearchParams({ ...view, keys: keys.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "") });
  history.replaceState(null, "", `#${page}?${query}`);
}

export function readAddress(hash = location.hash) {
  const [page, query] = hash.slice(1).split("?");
  const view = new URLSearchParams(query);
  if (!view.has("keys")) return { page, view };
  try {
    const binary = atob(view.get("keys").replaceAll("-", "+").replaceAll("_", "/"));
    const content = JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (c) => c.charCodeAt(0))));
    if (content?.constructor === Object) return { page, view, content };
  } catch {
    // Reported below, like a link that holds something else.
  }
  return { page, view, broken: true };
}
