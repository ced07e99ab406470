// What a field holds: a text, or for tick boxes a list of the values that are ticked.

/** Return what was entered in a field, or null if it is blank. */
export function entered(field, typed) {
  if (field.kind === "choices") {
    const ticked = field.options.map(({ value }) => value).filter((v) => [typed].flat().includes(v));
    return ticked.length ? ticked : null;
  }
  // Half of a surrogate pair cannot be written to a file.
  const text = String(typed ?? "").replace(/\p{Cs}/gu, "\ufffd");
  return text.trim() || null;
}
