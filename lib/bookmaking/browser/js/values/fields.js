// What a field holds: a text, or for tick boxes a list of the values that are ticked.

const LABEL = /(?:^|[,;]? |[,;])([a-h])(?: ?[=:)] ?|\.? (?:is )?)/i;

/** Return what was entered in a field, or null if it is blank. */
export function entered(field, typed) {
  if (field.kind === "choices") {
    const ticked = field.options.map(({ value }) => value).filter((v) => [typed].flat().includes(v));
    return ticked.length ? ticked : null;
  }
  // Half of a surrogate pair cannot be written to a file.
  const text = String(typed ?? "").replace(/\p{Cs}/gu, "\ufffd");
  // The question says "Set `x` to", so some type the whole line.
  const answer = text.replace(new RegExp(`^\\s*${field.name}\\s*=(?!=)`), "").trim();
  return (field.kind === "words" ? unlabelled(answer) : answer) || null;
}

/** Take the letters out of "A naive, B: drift", if they are in order and so add nothing. */
function unlabelled(text) {
  const [before, ...parts] = text.split(LABEL);
  const [labels, items] = [0, 1].map((side) => parts.filter((_, at) => at % 2 === side));
  const inOrder = labels.length > 1 && "abcdefgh".startsWith(labels.join("").toLowerCase());
  // Where the answers are letters themselves, no letter is a label.
  return !before && inOrder && items.every((item) => /\p{L}{2}/u.test(item)) ? items.join(", ") : text;
}
