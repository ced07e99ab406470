// The code that is handed to the student, which they may run and edit, and a solution's Run button.

import { createEditor } from "../editor.js";
import { button, element, row, say } from "./dom.js";
import { createPlace } from "./place.js";
import { runAfterGiven } from "./running.js";

/** Put buttons under a cell's code, and a place for output that takes over from the printed one. */
function addControls(code, printed, buttons, job) {
  const place = createPlace();
  const run = async () => {
    const result = await place.run(() => job(place));
    if (printed && (result || place.output.hasChildNodes())) printed.hidden = true;
    if (result) say(place.verdict, result.ok ? "Done." : "The code stopped with the error above.");
  };
  const controls = row(button("Run", run), ...buttons, place.progress);
  code.after(element("div", { class: "pk-given-controls" }, controls, place.output, place.verdict));
  return { run, place };
}

/** The code of a cell on the page, and what it printed when the book was built. */
function partsOf(cell) {
  const next = cell.nextElementSibling;
  const printed = next?.matches(".highlight-text") ? next : cell.querySelector(".cell_output");
  return [cell.querySelector(".cell_input") ?? cell, printed];
}

export function addGiven(work, part, at, cell) {
  const { source, alt } = part.given[at];
  const [code, printed] = partsOf(cell);
  const current = () => work.record(part).given[at] ?? source;
  const save = (text) =>
    work.change(part, ({ given }) => (text === source ? delete given[at] : (given[at] = text)));
  const label = part.number ? `Given code of question ${part.number}` : "Opening code";
  const editor = createEditor({ value: source, label, onChange: save, onRun: () => run() });
  const open = () => {
    code.hidden = edit.hidden = true;
    editor.element.hidden = false;
  };
  const edit = button("Edit", () => {
    open();
    editor.focus();
  });
  const undo = button("Undo my edits", () => {
    save(source);
    editor.focus();
  });
  const { run, place } = addControls(code, printed, [edit, undo], (place) =>
    runAfterGiven(work, part, at, current(), place, current() === source ? alt : undefined),
  );
  editor.element.hidden = true;
  code.after(editor.element);
  work.listen(() => {
    if (editor.value !== current()) editor.value = current();
    undo.hidden = current() === source;
    if (!undo.hidden) open();
    if (!undo.hidden && work.fault(part)) say(place.verdict, work.fault(part), "wrong");
  });
}

/** The book does not run an open task's solution, so its plot is drawn on request. */
export function addSolution(work, question, cell) {
  const source = cell.querySelector("pre").textContent;
  addControls(...partsOf(cell), [], (place) =>
    runAfterGiven(work, question, question.given.length, source, place),
  );
}
