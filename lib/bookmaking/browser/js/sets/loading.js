// Reading a student's work out of a notebook, wherever it was written. No code is run.

import { fromLiteral, restore } from "../values/check.js";
import { answerCells, hasWork } from "./answers.js";
import { assigns, mentions, same, withoutBlanks } from "./code.js";
import { ADVICE_TAG, HEADING, sourceOf } from "./notebook.js";
import { FORMAT, tidy } from "./store.js";

// The limits of `payakorn grade`.
const LARGEST_MB = 50;
const MOST_CELLS = 2000;

// Cells that are the notebook's own: its set-up, its installer and its packed pictures.
const MACHINERY = /\b(Grader|otter\.Notebook|draw_picture)\(|find_spec\("payakorn"\)/;
// Release 1.0.0 showed the code of its pictures. Below a hint, such a comment is the student's.
const PICTURE = /^# Figure: /m;
// Lines that the page has no need of.
const CHORES = /^(grader\.(check|check_all|export)\(.*\)|[!%]pip .*)[ \t]*$/gm;
const CLOSING = /^(<!-- END QUESTION -->|## Before you finish)/m;

/** A file that cannot be loaded. The message follows the file's name. */
export class Refusal extends Error {}

async function parse(file) {
  if (file.size > LARGEST_MB * 1e6) {
    throw new Refusal(`is over ${LARGEST_MB} MB. If it is your notebook, clear its outputs and save it.`);
  }
  if (!file.size) throw new Refusal("is empty.");
  try {
    const { cells, metadata } = JSON.parse(await file.text());
    const read = (cell) => ({
      isCode: cell.cell_type === "code",
      isAdvice: [cell.metadata?.tags].flat().includes(ADVICE_TAG),
      source: sourceOf(cell).replace(/\r\n?/g, "\n"),
    });
    return { cells: cells.map(read), metadata: Object(metadata) };
  } catch {
    if (/\.ipynb$/i.test(file.name)) throw new Refusal("is damaged. Save the notebook again.");
    throw new Refusal("is not a notebook. Choose the file whose name ends in .ipynb.");
  }
}

/** Refuse another set's notebook, and return this one's format. */
function identify(set, { cells, metadata }) {
  if (cells.length > MOST_CELLS) throw new Refusal(`has more than ${MOST_CELLS} cells.`);
  const code = cells.flatMap((cell) => (cell.isCode ? cell.source : [])).join("\n");
  const [, named, version] = code.match(/\bGrader\(\s*["'](.+?)["'],\s*version\s*=\s*(\d+)/) ?? [];
  const name = metadata.otter?.assignment_name ?? named;
  if (name && name !== set.name) {
    throw new Refusal(`is the notebook of \`${String(name).slice(0, 80)}\`. Load it on that set's page.`);
  }
  return Number(version ?? set.format);
}

/** Sort a notebook's cells by the part that each belongs to: `{given, code, advice}` for each. */
function sort(work, cells, isOld) {
  const found = new Map(work.parts.map((part) => [part, { given: {}, code: [], advice: [] }]));
  let [part, stage] = [work.set.opening, "given"];
  for (const { isCode, isAdvice, source } of cells) {
    const heading = !isCode && !isAdvice && source.match(HEADING);
    if (heading) [part, stage] = [work.parts[heading[1]], "given"];
    else if (isCode) placeCode(work, found, part, stage, source, isOld);
    else if (!isAdvice && CLOSING.test(source)) stage = "end";
    else if (isAdvice || (stage === "advice" && part?.open)) {
      const task = work.set.questions.find((question) => question.open);
      if (source.trim() !== work.set.blankAdvice) found.get(task)?.advice.push(source);
    } else if (source.startsWith("**Your advice.**")) stage = "advice";
    else if (source.startsWith("<details><summary>Hint")) stage = "answer";
  }
  return found;
}

function placeCode(work, found, under, stage, cell, isOld) {
  const source = cell.replace(CHORES, "").trimEnd();
  const givenBy = (part) => part.given.findIndex((given) => same(given.source, source));
  const answers = (part) => part?.names.some((name) => assigns(source, name));
  const isOurs = MACHINERY.test(source) || (isOld && stage === "given" && PICTURE.test(source));
  if (!source.trim() || (isOurs && !answers(under))) return;
  // The heading decides, unless the student has moved a cell or deleted the headings.
  const unsure = !under?.number || stage === "end";
  const owner = (part) => givenBy(part) >= 0 || answers(part);
  const part = (unsure && !answers(under) && work.parts.find(owner)) || under;
  if (!part) return;
  const { given, code } = found.get(part);
  const isGiven = stage === "given" && !answers(part);
  const at = givenBy(part) >= 0 ? givenBy(part) : isGiven ? editedCell(part, given, source) : -1;
  if (at < 0) return code.push(source);
  const original = part.given[at].source;
  // What was taken for an edited copy of this cell was the student's own.
  if (at in given && !same(given[at], original)) code.push(given[at]);
  // An earlier edition's given code may differ without the student having touched it.
  given[at] = isOld && !source.includes(original) ? original : source;
}

/** Find the given cell of which this is an edited copy: they share a line or a variable. */
function editedCell(part, taken, source) {
  const lines = source.split("\n").filter((line) => line.trim());
  const isLike = (original) =>
    original.split("\n").some((line) => lines.includes(line)) ||
    part.provides.some((name) => assigns(original, name) && assigns(source, name));
  return part.given.findIndex((given, at) => !(at in taken) && isLike(given.source));
}

/** Move each plain value into its box, and keep whatever else there is as the working. */
function splitValues(question, code) {
  const restored = !code.includes("#") && restore(question.spec, code);
  if (restored) return { values: restored };
  const values = {};
  for (const field of question.spec.fields) {
    const line = new RegExp(`^${field.name} *=(?!=)(.*)$`, "m");
    const text = mentions(code, field.name) === 1 && code.match(line)?.[1].trim();
    const typed = text && !text.includes("#") ? fromLiteral(field, text) : null;
    if (typed === null) continue;
    values[field.name] = typed;
    code = code.replace(line, `${field.name} = ...`);
  }
  return withoutBlanks(code) ? { values, code } : { values };
}

function recordOf(part, { given, code, advice }, kept) {
  const written = code.join("\n\n");
  if (!part.number && written && part.given.length) {
    const last = part.given.length - 1;
    given[last] = `${given[last] ?? part.given[last].source}\n\n${written}`;
  }
  const edits = Object.entries(given).filter(([at, text]) => !same(text, part.given[at].source));
  const rest = { given: Object.fromEntries(edits), advice: advice.join("\n\n") };
  if (!part.number) return tidy(rest);
  // Where the cells are still those that the page wrote, it gets back exactly what was typed.
  if (kept.edition && same(answerCells(part, kept).join("\n"), written)) return { ...kept, ...rest };
  const answer = part.spec ? splitValues(part, written) : { code: written || undefined };
  return tidy({ ...answer, ...rest, edition: part.edition });
}

/** Give the record of each part for which a file has any work. */
export async function readNotebook(work, file) {
  const notebook = await parse(file);
  const format = identify(work.set, notebook);
  const { format: keptFormat, records: kept } = Object(notebook.metadata.payakorn);
  const records = new Map();
  for (const [part, cells] of sort(work, notebook.cells, format < work.set.format)) {
    const record = recordOf(part, cells, tidy(keptFormat === FORMAT && kept?.[part.name]));
    if (format <= part.rewrittenAfter) record.edition = `format ${format}`;
    if (hasWork(part, record)) records.set(part, record);
  }
  if (![...records.keys()].some((part) => part.number)) {
    throw new Refusal("has no answers to this set.");
  }
  return records;
}
