// The code that is handed to the student, which they may run and edit, and a solution's Run button.

import "../cells/cells.css";
import { createEditor } from "../editor.js";
import { button, element, say, sayOnce } from "./dom.js";
import { createPlace, failure } from "./place.js";
import { runAfterGiven } from "./running.js";

/** Frame a plain block of code like a chapter's cell. Only a page with a figure has real ones. */
function asCell(block) {
  if (block.matches(".cell")) return block;
  const cell = element("div", { class: "cell docutils container" });
  const printed = block.nextElementSibling;
  block.replaceWith(cell);
  cell.append(element("div", { class: "cell_input docutils container" }, block));
  if (printed?.matches(".highlight-text")) {
    printed.classList.add("output", "stream");
    cell.append(element("div", { class: "cell_output docutils container" }, printed));
  }
  return cell;
}

/** Put buttons under a cell's code, and a place for output that takes over from the printed one. */
function addControls(cell, buttons, job) {
  const [input, printed] = [cell.querySelector(".cell_input"), cell.querySelector(".cell_output")];
  const place = createPlace();
  const run = async () => {
    const result = await place.run(() => job(place));
    if (result || place.output.hasChildNodes()) printed?.remove();
    if (result) say(place.verdict, result.ok ? "Done." : failure(result));
  };
  const runButton = button("Run", run);
  runButton.classList.add("pk-run");
  place.verdict.className = "pk-cell-status";
  const bar = element("div", { class: "pk-cell-bar" }, runButton, ...buttons, place.verdict);
  input.append(bar, place.progress);
  input.after(place.output);
  return { run, place };
}

export function addGiven(work, part, at, block) {
  const { source, alt } = part.given[at];
  const cell = asCell(block);
  const code = cell.querySelector(".cell_input").firstElementChild;
  const current = () => work.record(part).given[at] ?? source;
  const save = (text) =>
    work.change(part, ({ given }) => (text === source ? delete given[at] : (given[at] = text)));
  const label = part.number ? `Given code of question ${part.number}` : "Opening code";
  const editor = createEditor({ value: source, label, onChange: save, onRun: () => run() });
  const open = () => {
    edit.hidden = true;
    if (code.isConnected) code.replaceWith(editor.element);
  };
  const edit = button("Edit", () => {
    open();
    editor.focus();
  });
  const undo = button("Back to the book", () => {
    save(source);
    editor.focus();
  });
  const { run, place } = addControls(cell, [edit, undo], (place) =>
    runAfterGiven(work, part, at, current(), place, current() === source ? alt : undefined),
  );
  work.listen(() => {
    if (editor.value !== current()) editor.value = current();
    undo.hidden = current() === source;
    if (!undo.hidden) open();
    if (!undo.hidden && work.fault(part)) sayOnce(place.verdict, work.fault(part));
  });
}

/** The book does not run an open task's solution, so its plot is drawn on request. */
export function addSolution(work, question, block) {
  const source = block.querySelector("pre").textContent;
  addControls(asCell(block), [], (place) =>
    runAfterGiven(work, question, question.given.length, source, place),
  );
}
