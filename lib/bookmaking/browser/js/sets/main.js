// An exercise page. bookmaking/browser/sets.py writes its data, and book/exercises.py its text.

import { hasWork } from "./answers.js";
import { element, pageData } from "./dom.js";
import { addGiven, addSolution } from "./given.js";
import { addQuestion } from "./question.js";
import { addSummary } from "./summary.js";
import { Work } from "./work.js";
import "./sets.css";

const IMPORTS = "Imports, run before your code";

const work = new Work(pageData());
const article = document.querySelector(".bd-article");
const all = (selector) => [...article.querySelectorAll(selector)];
const sections = all(".pk-starter").map((starter) => starter.closest("section"));

const cells = all(".pk-given");
for (const part of work.parts) part.given.forEach((_, at) => addGiven(work, part, at, cells.shift()));
// An opening of nothing but imports would only stand between a phone and the first question.
if (!work.set.opening.provides.length) {
  const opening = all("h1 ~ .cell");
  const fold = element("details", { class: "pk-opening" }, element("summary", {}, IMPORTS));
  fold.open = hasWork(work.set.opening, work.record(work.set.opening));
  opening[0]?.before(fold);
  fold.append(...opening);
}
work.set.questions.forEach((question, at) => {
  addQuestion(work, question, sections[at]);
  const solution = sections[at].querySelector(".pk-solution");
  if (solution) addSolution(work, question, solution);
});
addSummary(work, article.querySelector(".pk-lead"), sections);
// A new edition of the book may have put a stored verdict out of date.
work.replace(new Map());

// The theme takes Ctrl+K for its search before any box hears of it, unless it is stopped here.
addEventListener(
  "keydown",
  (event) => {
    const isSearch = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "k";
    if (isSearch && event.target.closest?.(".pk-field, .pk-editor")) event.stopImmediatePropagation();
  },
  true,
);
