// Writing the student's work into the set's own notebook, which is the one that is handed out.

import { root } from "../site.js";
import { answerCells, givenCells, hasWork, isFilled } from "./answers.js";
import { FORMAT } from "./store.js";

export const HEADING = /^## Question (\d+)\./m;
export const ADVICE_TAG = "otter_answer_cell";
export const sourceOf = (cell) => [cell.source].flat().join("");

let fetched;

/** Fetch the blank notebook. It comes as a script, because a page on disk can fetch nothing else. */
export function blankNotebook(set) {
  fetched ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL(`_sources/exercises/${set.name}.js?v=${set.edition}`, root);
    script.onload = () => resolve(JSON.stringify(window.payakornNotebook));
    script.onerror = () => {
      fetched = undefined;
      reject(new Error("The set's notebook could not be fetched. Check the connection."));
    };
    document.head.append(script);
  });
  return fetched.then(JSON.parse);
}

/** Find the cell with this source, under a part's heading. */
function find(cells, part, source) {
  const isHeading = (cell) => Number(sourceOf(cell).match(HEADING)?.[1]) === part.number;
  const start = part.number ? cells.findIndex(isHeading) : 0;
  const at = cells.findIndex((cell, at) => at >= start && sourceOf(cell) === source);
  if (at < 0) throw new Error("The book has been updated. Reload this page.");
  return at;
}

function writeAnswer(cells, work, question) {
  const record = work.record(question);
  const at = find(cells, question, question.starter);
  const written = answerCells(question, record).map((source, count) => ({
    ...cells[at],
    id: count ? `${cells[at].id}-working` : cells[at].id,
    source: source.replace(/^\n+/, ""),
  }));
  // A person marks an open task's plot, so it goes with the code that drew it.
  const last = work.outputs.get(question);
  if (last && last.code === record.code) written[written.length - 1].outputs = last.outputs.map(complete);
  cells.splice(at, 1, ...written);
  if (isFilled(record.advice)) {
    cells.find((cell) => cell.metadata.tags?.includes(ADVICE_TAG)).source = record.advice;
  }
}

/** Give an output the keys that the notebook format requires of its type, and no others. */
function complete({ output_type, name, text, data, metadata = {}, ename, evalue, traceback }) {
  if (output_type === "stream") return { output_type, name, text };
  if (output_type === "error") return { output_type, ename, evalue, traceback };
  return { output_type: "display_data", data, metadata };
}

/** Fill a blank notebook in. Its metadata keeps the answers as they were typed, for loading back. */
export function fill(notebook, work) {
  const records = {};
  for (const part of work.parts) {
    const record = work.record(part);
    if (!hasWork(part, record)) continue;
    records[part.name] = record;
    if (part.number) writeAnswer(notebook.cells, work, part);
    givenCells(part, record).forEach((source, at) => {
      notebook.cells[find(notebook.cells, part, part.given[at].source)].source = source;
    });
  }
  notebook.metadata.payakorn = { format: FORMAT, records };
  return notebook;
}
