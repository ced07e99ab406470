// Numbers as people type them. This follows payakorn/course/checks/numerals.py.
import { fullMatch, replaceAll, splitAtSpaces } from "./python.js";
import tables from "./tables.json";

const { BETWEEN, DECIMAL_COMMA, FILLER, LOOSE_SPACE, NUMBER, PER_CENT } = tables.numerals;
const { GROUPED_BY_COMMAS, GROUPED_BY_SPACES } = tables.numerals;
const { COUNTS } = tables.words;

/** Yield the numbers that a tidy text may stand for, the likeliest first. */
export function* numberReadings(text) {
  text = replaceAll(replaceAll(replaceAll(text, FILLER, ""), LOOSE_SPACE, ""), PER_CENT, "%");
  for (const version of versions(text)) {
    const parts = splitAtSpaces(replaceAll(version, BETWEEN, " "));
    const numbers = parts.map((part) => number(part.replace(/%$/, "")));
    if (!parts.length || numbers.includes(null)) continue;
    const marked = parts.map((part) => part.endsWith("%"));
    // "0.12%" must not pass for the fraction 0.12.
    if (!marked.includes(true) || numbers.some((n) => Math.abs(n) >= 1)) yield numbers;
    if (marked.includes(true)) yield numbers.map((n, i) => (marked[i] ? n / 100 : n));
  }
}

function* versions(text) {
  yield replaceAll(text, GROUPED_BY_COMMAS, (found) => found.replaceAll(",", ""));
  yield text;
  const joined = replaceAll(text, GROUPED_BY_SPACES, (found) => found.replaceAll(" ", ""));
  for (const each of [text, joined]) {
    const pointed = replaceAll(each, DECIMAL_COMMA, (f) => f.replaceAll(".", "").replace(",", "."));
    if (!/\d,\d/.test(pointed)) yield pointed;
  }
}

function number(text) {
  if (COUNTS.includes(text)) return COUNTS.indexOf(text);
  const ratio = fullMatch(`(${NUMBER})/(${NUMBER})`, text);
  if (ratio) return Number(ratio[2]) ? Number(ratio[1]) / Number(ratio[2]) : NaN;
  return fullMatch(`${NUMBER}|nan`, text) ? Number(text) : null;
}
