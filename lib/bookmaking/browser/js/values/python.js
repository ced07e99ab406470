// The few things from Python's library that the notebook's checker leans on, with Python's results.

export const range = (count) => [...Array(count).keys()];
export const replaceAll = (text, pattern, by) => text.replace(new RegExp(pattern, "g"), by);
export const fullMatch = (pattern, text) => new RegExp(`^(?:${pattern})$`).exec(text);
export const splitAtSpaces = (text) => text.split(/[\s\x1c-\x1f\x85]+/).filter(Boolean);
export const squeezeSpaces = (text) => splitAtSpaces(text).join(" ");

export function strip(text, leading, trailing) {
  let [start, end] = [0, text.length];
  while (start < end && leading.includes(text[start])) start++;
  while (start < end && trailing.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

export function roundToEven(number) {
  const rounded = Math.round(number);
  return rounded - number === 0.5 && rounded % 2 ? rounded - 1 : rounded;
}

export function* take(items, most) {
  for (const item of items) {
    if (most-- <= 0) return;
    yield item;
  }
}

/** Drop the repeats from some lists of plain values. */
export function distinct(lists) {
  return [...new Map([...lists].map((list) => [JSON.stringify(list.map(String)), list])).values()];
}

/** Yield each way to take one item from every list, with the last list changing fastest. */
export function* product(lists) {
  const places = lists.map(() => 0);
  for (let turning = 0; turning >= 0; ) {
    yield places.map((place, i) => lists[i][place]);
    turning = lists.length - 1;
    while (turning >= 0 && ++places[turning] === lists[turning].length) places[turning--] = 0;
  }
}

export function* permutations(items) {
  if (items.length < 2) return yield items;
  for (const [place, item] of items.entries()) {
    for (const rest of permutations(items.filter((_, i) => i !== place))) yield [item, ...rest];
  }
}

/** Return the known word that is most like this one, as difflib judges it, if any is like enough. */
export function closestMatch(word, known, cutoff) {
  let best = null;
  for (const other of known) {
    const score = (2 * shared(other, word)) / (other.length + word.length);
    if (score > cutoff || (score === cutoff && (best === null || other > best))) {
      [best, cutoff] = [other, score];
    }
  }
  return best;
}

// The length of the longest run that two words share, and likewise on either side of it.
function shared(a, b) {
  let [atA, atB, longest] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length; j++) {
      let run = 0;
      while (i + run < a.length && a[i + run] === b[j + run]) run++;
      if (run > longest) [atA, atB, longest] = [i, j, run];
    }
  }
  if (!longest) return 0;
  const before = shared(a.slice(0, atA), b.slice(0, atB));
  return before + longest + shared(a.slice(atA + longest), b.slice(atB + longest));
}
