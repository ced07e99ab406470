// Recognising a sealed answer, as payakorn/course/checks/seals.py does. A page's seals are hashed
// once more, and its messages enciphered: bookmaking/browser/values/spec.py says why.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { product, range, roundToEven, squeezeSpaces, strip } from "./python.js";
import tables from "./tables.json";

const { CELL_WIDTH, CHOICES, MISSING, MOST_SEARCHED, NUMBERS, SHIFTS, TRUTH } = tables.seals;

const hash = (...lines) => sha256(utf8ToBytes(lines.join("\n")));
const digestOf = (...lines) => bytesToHex(hash(...lines).subarray(0, 6));
const word = (item) => strip(squeezeSpaces(String(item).toLowerCase()), "(). ", "(). ");

export class Seal {
  constructor(sealed, within, name, salt) {
    [this.kind, this.shifts, this.digest] = sealed.split(":");
    Object.assign(this, { within, name, salt, width: CELL_WIDTH * within });
  }

  /** Say whether a reading, which is a list of numbers, words or truths, is the sealed one. */
  matches(reading) {
    const items = this.#items(reading);
    return items !== null && this.#holds(items);
  }

  /** Return the message that was enciphered for this seal, given a reading that matches it. */
  decipher(cipher, reading) {
    const key = digestOf(this.name, ...this.#items(reading));
    const blocks = range(Math.ceil(cipher.length / 32));
    const stream = blocks.flatMap((block) => [...hash(this.salt, key, block)]);
    const bytes = Uint8Array.from(atob(cipher), (each, i) => each.charCodeAt(0) ^ stream[i]);
    return new TextDecoder().decode(bytes);
  }

  /** Return the sealed numbers, roughly, if each is within its reach of the one given. */
  near(numbers, reaches) {
    const most = Math.trunc((MOST_SEARCHED ** (1 / numbers.length) - 1) / 2);
    const cells = numbers.map((number, i) => {
      const cell = this.#cell(number, i);
      if (typeof cell !== "bigint") return [cell];
      const steps = Math.ceil(Math.min(reaches[i] / this.width, most));
      return range(2 * steps + 1).map((step) => cell + BigInt(step - steps));
    });
    for (const tried of product(cells)) {
      if (!this.#holds(tried)) continue;
      const found = tried.map((cell, i) => (Number(cell) + this.#offset(i)) * this.width);
      const isFar = (n, i) => Math.abs(n - numbers[i]) > reaches[i] + this.width / 64;
      return found.some(isFar) ? null : found;
    }
    return null;
  }

  #holds(items) {
    return digestOf(this.salt, digestOf(this.name, ...items)) === this.digest;
  }

  // A listed mistake need not be of the right answer's kind.
  #items(reading) {
    const allAre = (type) => reading.every((item) => typeof item === type);
    if (this.kind === NUMBERS) {
      const fits = allAre("number") && reading.length === this.shifts.length;
      return fits ? reading.map((number, i) => this.#cell(number, i)) : null;
    }
    if (this.kind === CHOICES) return [...new Set(reading.map(word))].filter(Boolean).sort();
    return this.kind === TRUTH || allAre("string") ? reading.map(word) : null;
  }

  #offset(place) {
    return Math.max(SHIFTS.indexOf(this.shifts[place]), 0) / 64;
  }

  // A BigInt is written with all its digits, as Python writes a whole number.
  #cell(number, place) {
    const position = number / this.width;
    if (Number.isNaN(position)) return "nan";
    if (!Number.isFinite(position)) return position > 0 ? "inf" : "-inf";
    if (this.shifts[place] === MISSING) return String(position);
    return BigInt(roundToEven(position - this.#offset(place)));
  }
}
