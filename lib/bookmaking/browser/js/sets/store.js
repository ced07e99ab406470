// A student's work, in the browser's local storage. docs/browser.md gives the format.
//
// Each question has a key of its own, so that two tabs do not undo each other's answers. The key
// holds the book's path, because all the books of one host share one storage.

import { root } from "../site.js";

export const FORMAT = 1;
const PREFIX = `payakorn:${root.pathname}:`;
const KEEP = "Use Download my work, at the top of the page, before you leave.";
const FAULTS = {
  full: `This answer is not saved, because the browser's storage is full. ${KEEP}`,
  blocked: `Answers are not saved, because this browser does not let the book store them. ${KEEP}`,
  newer: `This answer is not saved, because a newer edition of the book has saved one here. ${KEEP}`,
};

// What could not be stored lasts as long as the page does.
const unsaved = new Map();

const keyOf = (set, part) => `${PREFIX}${set}:${part}`;
const isText = (value) => typeof value === "string";
const isTyped = (value) => isText(value) || (Array.isArray(value) && value.every(isText));
const only = (object, test) =>
  Object.fromEntries(Object.entries(Object(object)).filter(([, value]) => test(value)));

/** Keep what a record may hold, and no more. It may have come from a file. */
export function tidy(record) {
  const { values, given, verdict, edition, code, advice, state } = Object(record);
  const { passed, message, of } = Object(verdict);
  return {
    ...only({ edition, code, advice, state }, isText),
    values: only(values, isTyped),
    given: only(given, isText),
    ...(isText(message) && isText(of) && { verdict: { passed: passed === true, message, of } }),
  };
}

function stored(key) {
  try {
    return Object(JSON.parse(localStorage.getItem(key)));
  } catch {
    return {};
  }
}

export function read(set, part) {
  const key = keyOf(set, part);
  const record = unsaved.get(key)?.record ?? stored(key);
  return tidy(record.format > FORMAT ? {} : record);
}

/** Store a record, or remove it if it is null. */
export function write(set, part, record) {
  const key = keyOf(set, part);
  if (record && stored(key).format > FORMAT) {
    unsaved.set(key, { record, fault: FAULTS.newer });
    return;
  }
  unsaved.delete(key);
  try {
    if (record) localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...record }));
    else localStorage.removeItem(key);
  } catch (error) {
    const fault = error.name === "QuotaExceededError" ? FAULTS.full : FAULTS.blocked;
    if (record) unsaved.set(key, { record, fault });
  }
}

/** Say why a record is not stored, or return "" if it is. */
export const faultOf = (set, part) => unsaved.get(keyOf(set, part))?.fault ?? "";

export function isBlocked() {
  try {
    localStorage.getItem(PREFIX);
    return false;
  } catch {
    return true;
  }
}

/** Hear of what other tabs store, even while this one lay frozen behind the Back button. */
export function watch(listener) {
  addEventListener("storage", ({ key }) => (key === null || key.startsWith(PREFIX)) && listener());
  addEventListener("pageshow", ({ persisted }) => persisted && listener());
}
