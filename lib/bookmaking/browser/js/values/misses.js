// What can truly be said of a wrong answer that is none of a question's listed mistakes.
// This follows payakorn/course/checks/misses.py, whose messages it uses.
import { spellings, tidy } from "./forms.js";
import { closestMatch, permutations, range, roundToEven, take } from "./python.js";
import tables from "./tables.json";

const say = tables.misses;
const { CHOICES, MISSING, NUMBERS, TRUTH } = tables.seals;
const { GROUPED_BY_COMMAS, PER_CENT } = tables.numerals;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

/** Return the rest of a sentence that begins with the answer's name. */
export function explain(typed, readings, right, synonyms) {
  if (!readings.length) return say.SHOULD_BE[right.kind];
  if (right.kind === NUMBERS) return ofReadings(readings, right, tidy(typed));
  readings = readings.filter((reading) => reading.length <= tables.forms.MOST_WORDS);
  if (right.kind !== CHOICES && isShuffled(readings, right)) return say.ORDER;
  const isMisspelt = right.kind !== TRUTH && anyRight(retyped(readings, synonyms), right);
  return isMisspelt ? say.SPELLING : say.NOT_YET;
}

function anyRight(readings, right) {
  for (const reading of readings) if (right.matches(reading)) return true;
  return false;
}

function ofReadings(readings, right, typed) {
  const count = right.shifts.length;
  const fitting = readings.filter((reading) => reading.length === count);
  const inDoubt = new RegExp(GROUPED_BY_COMMAS).test(typed);
  if (!fitting.length) {
    return (inDoubt ? say.COUNT_IN_DOUBT : say.COUNT)
      .replace("{wanted}", count === 1 ? "one number" : `${count} numbers`)
      .replace("{held}", readings[0].length);
  }
  const isSmall = fitting[0].every((n) => Math.abs(n) < 0.01);
  if (new RegExp(PER_CENT).test(typed) && isSmall) return say.PER_CENT_SIGN;
  const [first, ...others] = fitting.map((numbers) => ofNumbers(numbers, right));
  const said = [first, ...others.filter((each) => ![say.TOO_LARGE, say.TOO_SMALL].includes(each))];
  const otherwise = inDoubt && others.length ? say.COMMA_IN_DOUBT : say.NOT_YET;
  return said.find((each) => each !== say.NOT_YET) ?? otherwise;
}

function ofNumbers(numbers, right) {
  if (numbers.some((n, i) => Number.isFinite(n) === (right.shifts[i] === MISSING))) {
    return right.shifts.includes(MISSING) ? say.MISPLACED_NAN : say.NOT_FINITE;
  }
  for (const [message, undone] of slips(numbers, right.within)) {
    if (right.matches(undone)) return message;
  }
  if (isShuffled([numbers], right)) return say.ORDER;
  if (isClose(numbers, right)) return say.CLOSE;
  // A fraction, once rounded, is too coarse for a hundred times it to match.
  const reaches = numbers.map((n) => (n % 1 === 0 ? 0 : 100 * lastPlace(n)));
  return right.near(numbers.map((n) => 100 * n), reaches) ? say.TOO_SMALL : say.NOT_YET;
}

function* slips(numbers, within) {
  yield [say.SIGN, numbers.map((n) => -n)];
  yield [say.TOO_SMALL, numbers.map((n) => 100 * n)];
  const shrunk = [[say.TOO_LARGE, numbers.map((n) => n / 100)]];
  if (!numbers.includes(0)) shrunk.push([say.INVERSE, numbers.map((n) => 1 / n)]);
  // Anything small enough would match a right answer of about zero.
  yield* shrunk.filter(([, undone]) => undone.some((n) => Math.abs(n) > 2 * within));
  for (const place of numbers.keys()) {
    yield [say.ONE_SIGN, numbers.map((n, i) => (i === place ? -n : n))];
  }
}

function isShuffled(readings, right) {
  return anyRight(take(orders(readings), 3 * tables.forms.MOST_READINGS), right);
}

function* orders(readings) {
  for (const items of readings) {
    if (items.length <= say.MOST_SHUFFLED) {
      yield* permutations(items);
      continue;
    }
    yield [...items].reverse();
    for (let turn = 1; turn < Math.min(items.length, 24); turn++) {
      yield [...items.slice(turn), ...items.slice(0, turn)];
    }
  }
}

// Rounding cannot explain a miss if the answer is a whole number.
function isClose(numbers, right) {
  const { within } = right;
  const reach = (n) => Math.max(2 * within, Math.min(6 * within, Math.abs(n) / 50), lastPlace(n));
  const found = right.near(numbers, numbers.map(reach));
  return found !== null && !right.matches(found.map(roundToEven));
}

// The most that rounding can have moved a number, unless that is much of its size.
function lastPlace(number) {
  const places = range(7).find((each) => Number(number.toFixed(each)) === number);
  const half = places === undefined ? 0 : 0.5 / 10 ** places;
  return half <= Math.abs(number) / 5 ? half : 0;
}

// Change one word at a time, to a known word that is like it or by one slip of the hand.
function* retyped(readings, synonyms) {
  const known = [...synonyms, ...tables.words.SYNONYMS].flat();
  for (const reading of readings.slice(0, 8)) {
    for (const word of new Set(reading.slice(0, 12))) {
      const typed = tidy(word);
      if (word.length < 4 || word.length > 30 || known.includes(typed)) continue;
      const like = closestMatch(typed, known, 0.85);
      for (const other of [...(like ? spellings(like, synonyms) : []), ...edits(typed)]) {
        yield reading.map((each) => (each === word ? other : each));
      }
    }
  }
}

// Spare the first letter and any digit: "sarima" and "ar2" are other answers, not slips.
function* edits(word) {
  for (let cut = 1; cut <= word.length; cut++) {
    const [head, tail] = [word.slice(0, cut), word.slice(cut)];
    yield* LETTERS.map((letter) => head + letter + tail);
    if (!/^\p{L}/u.test(tail)) continue;
    yield* ["", ...LETTERS].map((letter) => head + letter + tail.slice(1));
    yield head + tail.slice(1, 2) + tail[0] + tail.slice(2);
  }
}
