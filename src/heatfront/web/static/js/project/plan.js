// The plan over the years, as the server words it.

import { Answer, LONG_PAUSE_MS } from "../answer.js";
import { fill } from "../dom.js";
import { partCard, warnings } from "../summary.js";

export function planAnswer(frame, onState) {
  const answer = new Answer(frame.form, {
    route: "page/plan",
    // With its table there, missing years are explained at their field.
    body: () => ({ pathway: {}, ...frame.keys.without("name", "plants", "search.weight") }),
    pause: LONG_PAUSE_MS,
    doing: "Finding the cheapest plan. This can take a minute.",
    onState,
    remembers: true,
    show({ site, parts, warnings: texts }) {
      if (frame.named?.title !== site) frame.entitle(site, "");
      // A report repeats a chart on its first page. Here once is enough.
      const drawn = new Set();
      const isNew = ({ title }) => !drawn.has(title) && drawn.add(title);
      const [first, ...rest] = structuredClone(parts).map((part) => partCard({ ...part, charts: part.charts.filter(isNew) }));
      fill(answer.results, first, warnings(texts, frame.form), rest);
    },
  });
  return answer;
}
