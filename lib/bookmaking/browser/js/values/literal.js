// Writing what was typed as Python, for the downloaded notebook. Nothing typed is ever code.
import { entered } from "./fields.js";
import tables from "./tables.json";

const { NUMBERS, TRUTH } = tables.seals;
// Numbers that Python writes the same way, parted so that no comma can have another meaning.
const PLAIN = String.raw`-?(?:0|[1-9]\d{0,14})(?:\.\d{1,20})?`;
const PLAIN_NUMBERS = new RegExp(`^${PLAIN}(?:, ${PLAIN})*$`);

/** Return the whole answer cell. */
export function source(spec, typed) {
  const line = (field) => `${field.name} = ${literal(field, typed[field.name])}`;
  return spec.fields.map(line).join("\n");
}

/**
 * Return one field's answer as a Python literal. Whatever is not plain stays a string, which the
 * notebook's checker reads as the page does, and which brings "3/4" back as it was typed.
 */
export function literal(field, typed) {
  const answer = entered(field, typed);
  if (answer === null) return "...";
  if (Array.isArray(answer)) return `{${answer.map(quoted).join(", ")}}`;
  if (field.reads === TRUTH && /^(True|False)$/.test(answer)) return answer;
  if (field.reads !== NUMBERS || !PLAIN_NUMBERS.test(answer)) return quoted(answer);
  return answer.includes(",") ? `[${answer}]` : answer;
}

// JSON's escapes are also Python's. It leaves in some characters that end a line or cannot be seen.
function quoted(text) {
  const escaped = (each) => `\\U${each.codePointAt(0).toString(16).padStart(8, "0")}`;
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escaped);
}
