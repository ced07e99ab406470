// Filling the fields from a notebook's answer cell, if it holds only literals. Nothing is run.
import { readings, splits, tidy } from "./forms.js";
import tables from "./tables.json";

const { NUMBERS, TRUTH } = tables.seals;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const ITEM = `${STRING}|${NUMBER}|True|False`;
const ITEMS = String.raw`\s*(?:${ITEM})(?:\s*,\s*(?:${ITEM}))*(?:\s*,)?\s*`;
const LITERAL = new RegExp(String.raw`^(?:${ITEMS}|\[${ITEMS}\]|\(${ITEMS}\)|\{${ITEMS}\})$`);
const ESCAPE = /\\(U000[\da-fA-F]{5}|U0010[\da-fA-F]{4}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/g;
const ESCAPED = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", "\\": "\\", '"': '"', "'": "'" };

/** Return what to put in each field, or null if the cell holds anything but its answers. */
export function restore(spec, cell) {
  const typed = Object.fromEntries(spec.fields.map((f) => [f.name, fromLiteral(f, "...")]));
  const code = cell.replace(new RegExp(`(${STRING})|#.*`, "g"), "$1");
  for (const statement of code.split(/^(?=\w+ *=)/m).filter((each) => each.trim())) {
    const [, name, text] = /^(\w+) *=(.*)$/s.exec(statement) ?? [];
    const field = spec.fields.find((each) => each.name === name);
    const answer = field ? fromLiteral(field, text) : null;
    if (answer === null) return null;
    typed[name] = answer;
  }
  return typed;
}

/** Undo `literal`. Return null for code, and for a literal that the field could not hold. */
export function fromLiteral(field, text) {
  text = text.trim();
  if (text === "...") return field.kind === "choices" ? [] : "";
  if (!LITERAL.test(text)) return null;
  const items = text.match(new RegExp(ITEM, "g"));
  const joined = items.map(unquoted).join(", ");
  if (field.kind === "choices") return ticked(field, joined);
  // A set has no order, so a notebook refuses it where the same values in a field might pass.
  if (text.startsWith("{") && items.length > 1) return null;
  return field.kind === "choice" ? chosen(field, joined) : joined;
}

function unquoted(item) {
  if (!/^["']/.test(item)) return item;
  const character = (whole, code) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? whole);
  return item.slice(1, -1).replace(ESCAPE, character);
}

// A notebook may spell an option in its own way, such as "(B)" or "multiplicative".
function chosen(field, text) {
  const isWord = ![NUMBERS, TRUTH].includes(field.reads);
  const plainly = (value) => String(isWord ? tidy(value) : readings(value, field.reads)[0]);
  for (const reading of readings(text, field.reads)) {
    const option = field.options.find(({ value }) => plainly(value) === String(reading));
    if (option) return option.value;
  }
  return null;
}

function ticked(field, text) {
  const values = field.options.map(({ value }) => value);
  const isOption = (part) => values.map(tidy).includes(part);
  const parts = [...splits(text)].find((each) => each.length && each.every(isOption));
  return parts ? values.filter((value) => parts.includes(tidy(value))) : null;
}
