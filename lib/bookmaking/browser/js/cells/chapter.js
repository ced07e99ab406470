// Running a cell after those that it needs.

import { python } from "../python/client.js";
import { withProgress } from "../python/controls.js";
import { Cell, UnseenCell } from "./cell.js";
import { make } from "./dom.js";
import { loadEdits } from "./edits.js";
import { Halt, halt } from "./inside.js";
import { timeNote } from "./notes.js";

const PLAN = `
from payakorn_page.session import Session
if not hasattr(page, "cells"):
    page.cells = Session(book, notebook)
[page.cells.plan(sources, cell), page.cells.needs()]
`;

export class Chapter {
  constructor({ cells, slow }, inside) {
    Object.assign(this, { slow, inside, lacking: () => null });
    this.cells = cells.map((cell, number) => {
      const element = document.querySelector(`.pk-cell-${cell.index}`);
      return element ? new Cell(number, cell, element, this) : new UnseenCell(number, cell);
    });
    const edits = loadEdits(this.cells.map((cell) => cell.book));
    for (const [number, text] of edits) this.cells[number].openEditor?.(text);
    this.annotate();
  }

  /** The edits on which a cell's result depends, as one text. It is "[]" for the book's result. */
  edits(cell, sources = this.cells.map((each) => each.source)) {
    const edited = [...cell.needs, cell.number].filter((n) => sources[n] !== this.cells[n].book);
    return JSON.stringify(edited.map((number) => [number, sources[number]]));
  }

  annotate() {
    const isHeld = (cell) => cell.ranFor === `${python.generation} ${this.edits(cell)}`;
    for (const cell of this.cells) {
      const toRun = [...cell.needs.map((n) => this.cells[n]).filter((need) => !isHeld(need)), cell];
      const note = timeNote(toRun.map(({ time }) => time), this.slow);
      cell.annotate(note, (cell.shownFor ?? "[]") !== this.edits(cell));
    }
  }

  async run(cell) {
    if (cell.busy) return;
    cell.report("waiting", "Waiting for the code that is running.");
    this.annotate();
    try {
      const refusal = python.unavailable() ?? this.lacking(cell);
      if (refusal) throw new Halt("failed", refusal);
      await this.inside.inTurn(() => withProgress(cell.progress, () => this.runWithNeeds(cell)));
    } catch (error) {
      cell.report(error.state ?? "failed", error.message);
      if (error.link) cell.status.append(" ", error.link);
    }
    this.annotate();
  }

  async runWithNeeds(cell) {
    cell.report("running", "");
    // What the reader types from now on belongs to the next run.
    const sources = this.cells.map(({ source }) => source);
    const book = this.cells.map(({ book }) => book);
    const [steps, needs] = await this.inside.call(PLAN, { book, sources, cell: cell.number });
    this.cells.forEach((each, number) => (each.needs = needs[number]));
    const earlier = steps.slice(0, -1).map((number) => this.cells[number]);
    for (const [done, need] of earlier.entries()) {
      cell.say(`Running the cells that this one needs: ${done + 1} of ${earlier.length}.`);
      const result = await this.runOne(need, sources, false);
      if (!result.ok) throw result.stopped || !need.element ? halt(result) : failedNeed(need);
    }
    cell.say("");
    const result = await this.runOne(cell, sources, true);
    if (result.stopped) throw halt(result);
    const after = earlier.length ? `, after ${earlier.length} that it needs` : "";
    if (result.ok) cell.report("done", `The cell has run${after}.`);
    else cell.report("failed", "The cell ended with an error.");
  }

  /** A cell that is only needed keeps its output, unless that is out of date or it fails. */
  async runOne(cell, sources, asked) {
    const edits = this.edits(cell, sources);
    const output = cell.output?.begin(edits === "[]");
    const shown = output && (asked || cell.unfinished || edits !== (cell.shownFor ?? "[]"));
    cell.ranFor = undefined;
    await this.inside.call("page.cells.enter(cell)", { cell: cell.number });
    const options = { name: `cell ${cell.number + 1}`, onOutput: shown ? output.add : undefined };
    const result = await python.run(sources[cell.number], options);
    if (output && !result.stopped) {
      if (!shown && !result.ok) result.outputs.forEach(output.add);
      if (shown) output.swap();
    }
    if (output?.isShown()) Object.assign(cell, { shownFor: edits, unfinished: !result.ok });
    if (result.ok) {
      await this.inside.call("page.cells.leave(cell)", { cell: cell.number });
      cell.ranFor = `${python.generation} ${edits}`;
    }
    return result;
  }
}

function failedNeed(need) {
  const onclick = (event) => {
    event.preventDefault();
    need.unfold();
    need.runButton.focus();
  };
  const link = make("a", { href: "#", onclick }, "Go to that cell.");
  return Object.assign(new Halt("failed", "A cell that this one needs ended with an error."), { link });
}
