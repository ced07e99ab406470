// The ways to read a typed answer. This follows payakorn/course/checks/forms.py, for text alone.
import { numberReadings } from "./numerals.js";
import { distinct, fullMatch, permutations, product, replaceAll } from "./python.js";
import { squeezeSpaces, strip, take } from "./python.js";
import tables from "./tables.json";

const { AROUND, DASH, DATES, IGNORED, MOST_READINGS, SEPARATOR, WORD_OR_PHRASE } = tables.forms;
const { MONTHS, SYNONYMS, TRUTHS } = tables.words;
const { NUMBERS, TRUTH } = tables.seals;

/** List the ways to read some text as that kind of answer, the most literal first. */
export function readings(text, kind, synonyms = []) {
  if (kind === NUMBERS) return distinct(numberReadings(tidy(text)));
  return distinct(take(kind === TRUTH ? asTruths(text) : asWords(text, synonyms), MOST_READINGS));
}

/** Leave nothing of a text's case, accents or surroundings. */
export function tidy(text) {
  text = replaceAll(replaceAll(text.toLowerCase().normalize("NFKD"), IGNORED, ""), DASH, "-");
  text = text.replace(/(?![0-9])\p{Nd}/gu, digitValue).replaceAll("\n", ", ");
  return strip(squeezeSpaces(text), "([{ ", ".,)]} ");
}

// Unicode keeps each script's digits together, from zero to nine.
function digitValue(digit) {
  let below = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0) - below - 1))) below++;
  return below % 10;
}

/** List the ways in which a key might spell a tidy word. */
export function spellings(word, synonyms) {
  const dated = dates(word);
  if (dated.length) return [word, ...dated];
  const bare = replaceAll(word, AROUND, "");
  const spaced = bare.replace(/([a-z])[-_ (]+(?=[a-z\d])/g, "$1 ");
  const found = [word, bare, ...[" ", "", "_", "-"].map((gap) => spaced.replaceAll(" ", gap))];
  found.push(spaced.replace(/^([a-z]+) ?(?=\d)/, "$1(").replaceAll(", ", ","));
  const typed = [squeezed(word), squeezed(bare)];
  for (const row of [...synonyms, ...SYNONYMS]) {
    if (row.some((each) => typed.includes(squeezed(each)))) found.push(...row.slice(0, 2));
  }
  return [...new Set(found)];
}

const squeezed = (word) => word.toLowerCase().replace(/([\p{L}\p{N}_])[-_ ()]+/gu, "$1");

/** Take text whole, then cut at commas and the like, at spaces too, and into its letters. */
export function* splits(text) {
  const whole = tidy(text);
  yield [whole];
  for (const cut of [SEPARATOR, `${SEPARATOR}|\\s`]) {
    yield whole.split(new RegExp(cut)).map(tidy).filter(Boolean);
  }
  yield whole.match(new RegExp(WORD_OR_PHRASE, "g")) ?? [];
  if (/^[a-z]{2,8}$/.test(whole) && !SYNONYMS.flat().includes(whole)) yield [...whole];
}

function* asTruths(text) {
  for (const parts of splits(text)) {
    const truths = parts.map((part) => TRUTHS[part]);
    if (truths.length && truths.every((truth) => typeof truth === "boolean")) yield truths;
  }
}

function* asWords(text, synonyms) {
  yield [text];
  for (const parts of splits(text)) yield* respelt(parts, synonyms);
  // Several words may be one answer, such as "trend and season", whose order means nothing.
  for (const parts of take(splits(text), 3)) {
    if (parts.length < 2 || parts.length > 3) continue;
    for (const spelt of respelt(parts, synonyms)) {
      for (const order of permutations(spelt)) yield [order.join(" and ")];
    }
  }
}

function* respelt(parts, synonyms) {
  const words = [...new Set(parts)];
  const places = parts.map((part) => words.indexOf(part));
  const ways = product(words.map((word) => spellings(word, synonyms)));
  const most = words.length <= tables.forms.MOST_WORDS ? MOST_READINGS / 4 : 1;
  for (const way of take(ways, most)) yield places.map((place) => way[place]);
}

// A date, written as pandas writes each period that it may stand for.
function dates(word) {
  const found = DATES.map((form) => fullMatch(form, word)).find(Boolean);
  if (!found) return [];
  const { year, quarter, month: name, day } = found.groups;
  if (!name) return [`${year}q${quarter}`];
  const month = /\d/.test(name) ? Number(name) : MONTHS.findIndex((m) => m.startsWith(name)) + 1;
  const monthly = `${year}-${String(month).padStart(2, "0")}`;
  if (!day) return [monthly];
  const periods = [[monthly, 1], [`${year}q${Math.floor((month + 2) / 3)}`, 3], [year, 12]];
  const opened = periods.filter(([, months]) => Number(day) === 1 && (month - 1) % months === 0);
  return [`${monthly}-${day.padStart(2, "0")}`, ...opened.map(([period]) => period)];
}
