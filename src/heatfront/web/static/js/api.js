// Talking to the server. Addresses are relative, so the page also works below a proxy's prefix.

import { withoutCommands } from "./wording.js";

export class Refused extends Error {
  constructor(given, passing = false) {
    const faults = given.map(({ field, msg }) => ({ field, msg: withoutCommands(msg) }));
    super(faults.map((fault) => [fault.field, fault.msg].filter(Boolean).join(": ")).join(" "));
    this.faults = faults;
    this.passing = passing;
  }
}

let asking = null;

function askForToken(wasWrong) {
  const dialog = document.getElementById("token");
  asking ??= new Promise((resolve) => {
    dialog.querySelector(".problem").hidden = !wasWrong;
    dialog.onclose = () => {
      const input = dialog.querySelector("input");
      // A header carries bytes, and the server compares UTF-8.
      sessionStorage.token = String.fromCharCode(...new TextEncoder().encode(input.value.trim()));
      input.value = "";
      asking = null;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

export async function send(path, body, signal) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const token = sessionStorage.token;
  const headers = { Prefer: "wait=0" };
  if (token) headers.Authorization = `Bearer ${token}`;
  if (body !== undefined) headers["Content-Type"] = isJson ? "application/json" : "application/octet-stream";
  let reply;
  try {
    const method = body === undefined ? "GET" : "POST";
    reply = await fetch(path, { method, headers, body: isJson ? JSON.stringify(body) : body, signal });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Refused([{ field: "", msg: "The server cannot be reached. Is it still running?" }], true);
  }
  if (reply.status === 401) {
    if (token === sessionStorage.token) await askForToken(Boolean(token));
    return send(path, body, signal);
  }
  if (reply.ok) return reply;
  const refusal = await reply.json().catch(() => null);
  const unexplained = [{ field: "", msg: `The server failed (status ${reply.status}).` }];
  throw new Refused(refusal?.detail ?? unexplained, reply.status >= 500);
}

/** The answers that the server gave at once, by live search, in place of waiting for a build. */
export const givenAtOnce = new WeakSet();

export async function ask(...request) {
  const reply = await send(...request);
  const answer = await reply.json();
  if (reply.headers.has("Preference-Applied")) givenAtOnce.add(answer);
  return answer;
}

/** Makes a function like `ask` whose earlier calls give null, so a slow reply never overwrites a newer. */
export function latestOnly() {
  let current;
  const latest = async (path, body) => {
    current?.abort();
    const mine = (current = new AbortController());
    try {
      const answer = await ask(path, body, mine.signal);
      return mine.signal.aborted ? null : answer;
    } catch (error) {
      if (mine.signal.aborted) return null;
      throw error;
    }
  };
  latest.cancel = () => current?.abort();
  return latest;
}

export async function download(path, body) {
  const reply = await send(path, body);
  const link = document.createElement("a");
  link.download = /filename="(.*)"/.exec(reply.headers.get("Content-Disposition"))[1];
  link.href = URL.createObjectURL(await reply.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
