// Running a set's code. Every run starts from no variables, so nothing left over can pass a check.

import { python } from "../python/client.js";
import { withProgress } from "../python/controls.js";
import { showOutput, showOutputs } from "../python/outputs.js";
import { answerCells, givenCells } from "./answers.js";
import { listed } from "./dom.js";

// This is far quicker than starting Python again.
const FORGET = `
for name in [name for name in notebook if not name.startswith("__")]:
    del notebook[name]`;
const REMEMBER = "{name: id(notebook[name]) for name in names if name in notebook}";
const CHECK = `
from payakorn.course.checks.grader import run_public, unpack

verdict = run_public(unpack(tests)[question], notebook)
{"passed": verdict.passed, "message": verdict.message}`;

/** The end of a run that reached no verdict. Its message is for the student. */
class Halt extends Error {}

const STOPPED = "Stopped. Your code is as you left it.";
let queue = Promise.resolve();
let stops = 0;

/** Await one call to Python, and leave the whole sequence if Stop was pressed. */
async function step(call) {
  const result = await call;
  if (!result.stopped) return result;
  stops += 1;
  throw new Halt(STOPPED);
}

/**
 * Do a job once those before it have ended, since all share one Python. `place` has the elements
 * `progress` and `output`. Gives the job's result, or `{halt}` with the reason why there is none.
 */
function inTurn(place, job) {
  if (python.unavailable()) return { halt: python.unavailable() };
  const [before, stopsBefore] = [queue, stops];
  queue = withProgress(place.progress, async () => {
    await Promise.allSettled([before]);
    try {
      if (stops !== stopsBefore) throw new Halt(STOPPED);
      showOutputs(place.output, []);
      return await job();
    } catch (error) {
      if (error instanceof Halt) return { halt: error.message };
      throw error;
    }
  });
  return queue;
}

/** Await a call whose output is shown only if it fails. */
async function quietly(call, place, reason) {
  const result = await step(call);
  if (result.ok) return result;
  showOutputs(place.output, result.outputs.filter((output) => output.output_type === "error"));
  throw new Halt(reason);
}

/** Run cells that were handed out, on which the code that follows relies. */
async function prepare(part, cells, place) {
  const name = part.number ? `the given code of question ${part.number}` : "the opening code";
  const reason = `Nothing more was run, because ${name} stopped with the error below.`;
  for (const cell of cells) await quietly(python.run(cell, { name }), place, reason);
}

async function begin(work, place, openingCells = work.cells(work.set.opening)) {
  await quietly(python.call(FORGET), place, "Python could not start. Your work is kept.");
  await prepare(work.set.opening, openingCells, place);
}

function show(code, name, place, alt) {
  const onOutput = (output) => showOutput(place.output, output, { alt });
  return step(python.run(code, { name, onOutput }));
}

/** Run some code after a part's first given cells: the next of them, or a solution. */
export function runAfterGiven(work, part, count, code, place, alt) {
  const given = givenCells(part, work.record(part)).slice(0, count);
  return inTurn(place, async () => {
    await begin(work, place, part.number ? undefined : given);
    if (part.number) await prepare(part, given, place);
    return show(code, "this cell", place, alt);
  });
}

/** In a notebook all questions share their variables, so one can spoil another's answer. */
function clash(work, question, before, after) {
  for (const part of work.parts.slice(0, question.number)) {
    const names = part.number ? part.names : part.provides;
    const name = names.find((name) => before[name] !== after[name]);
    if (!name) continue;
    return (
      ` Your code also sets \`${name}\`, which belongs to ${listed([part])}. Choose another name, ` +
      "or it will replace that one in the notebook that you download."
    );
  }
  return "";
}

/** Run a question's answer and check it. Gives `{passed, message, warning, ok, outputs}`. */
export function runAndCheck(work, question, place) {
  // The student may go on typing, so what is to be run is settled now.
  const opening = work.cells(work.set.opening);
  const needed = work.needs(question).flatMap((earlier) => work.cells(earlier));
  const record = work.record(question);
  const names = work.parts.flatMap((part) => [...part.names, ...part.provides]);
  const variables = async () => (await step(python.call(REMEMBER, { names }))).value ?? {};
  return inTurn(place, async () => {
    await begin(work, place, opening);
    for (const cell of needed) await step(python.run(cell, { name: "an earlier answer" }));
    await prepare(question, givenCells(question, record), place);
    const before = await variables();
    let last;
    for (const cell of answerCells(question, record)) {
      last = await show(cell, `question ${question.number}`, place);
    }
    const warning = clash(work, question, before, await variables());
    // A marker goes on to the check after an error, and so does the page.
    // What a function prints when the check calls it is shown, since that is how one is debugged.
    const onOutput = (output) => output.output_type === "stream" && showOutput(place.output, output);
    const checking = python.call(CHECK, { tests: work.set.tests, question: question.name }, { onOutput });
    const { value } = await quietly(checking, place, "The check could not be run.");
    return { ...value, warning, ok: last.ok, outputs: last.outputs };
  });
}
