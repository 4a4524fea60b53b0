// The plan over the years, as the server words it.

import { Answer, LONG_PAUSE_MS } from "../answer.js";
import { fill } from "../dom.js";
import { partCard, warnings } from "../summary.js";

export function planAnswer(frame, onState) {
  const answer = new Answer(frame.form, {
    route: "page/plan",
    body: () => frame.keys.without("name", "plants", "search.weight"),
    pause: LONG_PAUSE_MS,
    doing: "Finding the cheapest plan. This can take a minute.",
    onState,
    show({ site, parts, warnings: texts }) {
      if (!frame.named?.title || frame.named.title !== site) frame.entitle(site, "");
      const [first, ...rest] = parts.map(partCard);
      fill(answer.results, first, warnings(texts, frame.form), rest);
    },
  });
  return answer;
}
