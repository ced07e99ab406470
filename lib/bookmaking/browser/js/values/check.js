// Marks a value question as its notebook would. bookmaking/browser/values/ makes the `spec`.
import { entered } from "./fields.js";
import { readings } from "./forms.js";
import { explain } from "./misses.js";
import { Seal } from "./seals.js";
import tables from "./tables.json";

export { literal, source } from "./literal.js";
export { fromLiteral, restore } from "./restore.js";

const { BLANK, CORRECT } = tables.verdicts;
const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  abs: Math.abs,
};

/**
 * Check what was typed, by field name. The first failure gives the one message, in which backticks
 * mark code. `field` names the field at fault, and `blank` says whether it is empty.
 */
export function check(spec, typed) {
  const accepted = new Map();
  const failure = (field, message, blank = false) => ({ passed: false, message, field, blank });
  for (const step of spec.steps) {
    if (step.rule) {
      if (!evaluate(step.rule, accepted)) return failure([...accepted.keys()].pop(), step.message);
      continue;
    }
    const field = spec.fields.find(({ name }) => name === step.name);
    const answer = entered(field, typed[step.name]);
    if (answer === null) return failure(step.name, `\`${step.name}\` is ${BLANK}.`, true);
    const { reading, message } = compare(answer, step, spec.salt);
    if (message) return failure(step.name, message);
    accepted.set(step.name, reading);
  }
  return { passed: true, message: CORRECT, field: null, blank: false };
}

// Give the reading of an answer that is right, or else a message.
function compare(answer, step, salt) {
  const sealOf = (sealed, within = step.within) => new Seal(sealed, within, step.name, salt);
  const right = sealOf(step.right);
  const rights = [right, ...step.corrected.map(([sealed, within]) => sealOf(sealed, within))];
  const mistakes = step.mistakes.map(([sealed, cipher]) => [sealOf(sealed), cipher]);
  const found = Array.isArray(answer) ? [answer] : readings(answer, right.kind, step.synonyms);
  // A mistake need not be of the right answer's kind, so the text itself is the last resort.
  for (const reading of found.length ? found : [[answer]]) {
    if (rights.some((seal) => seal.matches(reading))) return { reading };
    for (const [seal, cipher] of mistakes) {
      if (seal.matches(reading)) return { message: seal.decipher(cipher, reading) };
    }
  }
  return { message: `\`${step.name}\` ${explain(answer, found, right, step.synonyms)}` };
}

// A formula is a number, ["item", field, place] or [operator, ...formulas].
function evaluate(formula, accepted) {
  if (!Array.isArray(formula)) return formula;
  const [operator, ...operands] = formula;
  if (operator === "item") return accepted.get(operands[0])[operands[1]];
  return OPERATIONS[operator](...operands.map((operand) => evaluate(operand, accepted)));
}
