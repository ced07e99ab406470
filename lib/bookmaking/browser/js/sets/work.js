// One set's work: the record of each question, and whether its verdict still holds.

import { answerCells, givenCells, hasWork, needsPython } from "./answers.js";
import { borrows } from "./code.js";
import * as store from "./store.js";

/** A short digest (FNV-1a), which only has to notice an edit. */
function digest(text) {
  let hash = 0x811c9dc5;
  for (const letter of text) hash = Math.imul(hash ^ letter.codePointAt(0), 0x01000193);
  return (hash >>> 0).toString(16);
}

export class Work {
  constructor(set) {
    this.set = set;
    this.parts = [set.opening, ...set.questions];
    this.listeners = [];
    // What each question's code last showed. It goes into the download, but is too big to store.
    this.outputs = new Map();
    store.watch(() => this.tell());
  }

  record(part) {
    return store.read(this.set.name, part.name);
  }

  /** Why a part's record is not stored, or "" if it is. */
  fault(part) {
    return store.faultOf(this.set.name, part.name);
  }

  /** Call a function now, and whenever any record changes. */
  listen(listener) {
    this.listeners.push(listener);
    listener();
  }

  tell() {
    for (const listener of this.listeners) listener();
  }

  /** Change a record. It is read afresh, because another tab may have changed the rest of it. */
  change(part, edit) {
    const record = { edition: part.edition, ...this.record(part) };
    edit(record);
    this.replace(new Map([[part, record]]));
  }

  /** Replace the records of some parts, or remove those that are null. */
  replace(records) {
    for (const [part, record] of records) store.write(this.set.name, part.name, record);
    // The page of the whole book's progress cannot work a state out, so each is stored.
    for (const question of this.set.questions) {
      const [record, state] = [this.record(question), this.state(question)];
      if (state !== (record.state ?? "blank")) {
        store.write(this.set.name, question.name, { ...record, state });
      }
    }
    this.tell();
  }

  /** The earlier questions whose answers or data this one's code uses, as a notebook allows. */
  needs(question) {
    let code = this.cells(question).join("\n");
    const uses = (name) => borrows(code, name);
    const needed = [];
    for (const earlier of this.set.questions.slice(0, question.number - 1).reverse()) {
      if (![...earlier.names, ...earlier.provides].some(uses)) continue;
      needed.unshift(earlier);
      code += `\n${this.cells(earlier).join("\n")}`;
    }
    return needed;
  }

  /** A part's given cells and then its answer. */
  cells(part) {
    const record = this.record(part);
    return [...givenCells(part, record), ...(part.number ? answerCells(part, record) : [])];
  }

  /** A digest of everything on which a question's verdict depends. */
  signature(question) {
    const record = this.record(question);
    const cells = needsPython(question, record)
      ? [this.set.opening, ...this.needs(question), question].flatMap((part) => this.cells(part))
      : answerCells(question, record).slice(0, 1);
    return digest(JSON.stringify([question.edition, cells]));
  }

  /** One of blank, started, wrong and right. */
  state(question) {
    const record = this.record(question);
    if (record.verdict && record.verdict.of === this.signature(question)) {
      return record.verdict.passed ? "right" : "wrong";
    }
    return hasWork(question, record) ? "started" : "blank";
  }

  /** Keep a verdict on the answer that had this signature. */
  judge(question, { passed, message }, of = this.signature(question)) {
    const verdict = { passed, message, of };
    this.change(question, (record) => Object.assign(record, { verdict, edition: question.edition }));
  }
}
