// The server's messages also serve the command line, whose flags and commands mean nothing here.

const COMMAND = /(?:^|[\s(`"])--[a-z]|`heatfront [a-z]/;

/** Drops each remark in brackets, and then each sentence or clause, that names a flag or a command. */
export function withoutCommands(text) {
  const clauses = text.replace(/ \([^()]*\)/g, (remark) => (COMMAND.test(remark) ? "" : remark)).split(/(?<=[.;?]) /);
  const kept = clauses.flatMap((clause, index) => {
    if (COMMAND.test(clause)) return [];
    const opens = index > 0 && COMMAND.test(clauses[index - 1]);
    const closes = COMMAND.test(clauses[index + 1] ?? "");
    const opened = opens ? clause[0].toUpperCase() + clause.slice(1) : clause;
    return closes ? opened.replace(/;$/, ".") : opened;
  });
  return kept.join(" ") || text;
}
