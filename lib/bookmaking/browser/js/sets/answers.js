// From a question and the student's record of it, the cells that answer it. The page runs these
// cells and the downloaded notebook holds them, which is why the two agree.

import { literal } from "../values/check.js";
import { assigns, mentions, same, withoutBlanks } from "./code.js";

export const isFilled = (typed) => Boolean(Array.isArray(typed) ? typed.length : typed?.trim());

/** The code that is handed to the student, as they have left it. */
export const givenCells = (part, record) =>
  part.given.map(({ source }, at) => record.given[at] ?? source);

/** The Python in which a value is worked out, if there is any. */
export const working = (record) => withoutBlanks(record.code ?? "");

/** The fields whose answer is what was typed or chosen, because the working does not set them. */
export const typedFields = (question, record) =>
  question.spec.fields.filter(({ name }) => !assigns(working(record), name));

/** Say whether the verdict can depend on code. If not, it needs no Python. */
export const needsPython = (question, record) =>
  !question.spec || question.names.some((name) => mentions(working(record), name));

/** The typed values have a cell of their own, so that a slip in the working cannot spoil them. */
export function answerCells(question, record) {
  if (!question.spec) return [record.code ?? question.starter];
  const lines = typedFields(question, record).map(
    (field) => `${field.name} = ${literal(field, record.values[field.name])}`,
  );
  return [lines.join("\n"), working(record)].filter(Boolean);
}

/** All that the student has written for a question or the opening, in a form to compare. */
export function contentOf(part, record) {
  const written = record.code !== undefined && !same(record.code, part.starter);
  return [
    ...Object.entries(record.values).filter(([, typed]) => isFilled(typed)).sort(),
    ...Object.entries(record.given),
    ...(written && record.code.trim() ? [["code", record.code.trim()]] : []),
    ...(isFilled(record.advice) ? [["advice", record.advice.trim()]] : []),
  ];
}

export const hasWork = (part, record) => contentOf(part, record).length > 0;
