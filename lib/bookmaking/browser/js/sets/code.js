// What can be told from a student's Python without running it.

const STRING_OR_COMMENT = /("""|''')[^]*?\1|(["'])(?:\\.|(?!\2).)*\2|#.*/g;

/** The code without its comments, and with each string emptied. */
const bare = (code) => code.replace(STRING_OR_COMMENT, (found) => (found[0] === "#" ? "" : '""'));

/** How many times the code uses a variable. */
export const mentions = (code, name) =>
  bare(code).match(new RegExp(`(^|[^\\w.])${name}\\b`, "g"))?.length ?? 0;

/** Say whether the code defines a name, or assigns to it alone or among others. */
export function assigns(code, name) {
  let statements = bare(code);
  // A keyword argument on a line of its own looks like an assignment, so calls are emptied.
  for (let before; before !== statements; ) {
    before = statements;
    statements = statements.replace(/(\w|\))\([^()]*\)/g, "$1~");
  }
  const targets = `[([]?(\\w+ *, *)*${name}( *, *\\w+)*[)\\]]? *(: *\\w+ *)?=(?!=)`;
  return new RegExp(`(^|;)[ \\t]*(def +${name}\\b|${targets})`, "m").test(statements);
}

/** Say whether the code uses a name that it does not set, even as an argument or in a loop. */
export function borrows(code, name) {
  const local = `\\b(def +\\w+\\([^)]*|(for|lambda|as|import) [\\w, ()]*?)\\b${name}\\b`;
  const binders = bare(code).replace(/ in /g, ";");
  return mentions(code, name) > 0 && !assigns(code, name) && !new RegExp(local).test(binders);
}

/** Empty each line such as `x = ...`, but keep the lines' numbers for a traceback. */
export const withoutBlanks = (code) => code.replace(/^\w+ *= *\.\.\. *$/gm, "").trimEnd();

/** Say whether two cells differ in nothing but spaces at the ends of lines and empty lines. */
export function same(first, second) {
  const squeezed = (code) => code.replace(/\s*\n/g, "\n").trim();
  return squeezed(first) === squeezed(second);
}
