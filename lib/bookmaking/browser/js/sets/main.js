// An exercise page. bookmaking/browser/sets.py writes its data, and book/exercises.py its text.

import { pageData } from "./dom.js";
import { addGiven, addSolution } from "./given.js";
import { addQuestion } from "./question.js";
import { addSummary } from "./summary.js";
import { Work } from "./work.js";
import "./sets.css";

const work = new Work(pageData());
const article = document.querySelector(".bd-article");
const all = (selector) => [...article.querySelectorAll(selector)];
const sections = all(".pk-starter").map((starter) => starter.closest("section"));

const cells = all(".pk-given");
for (const part of work.parts) part.given.forEach((_, at) => addGiven(work, part, at, cells.shift()));
work.set.questions.forEach((question, at) => {
  addQuestion(work, question, sections[at]);
  const solution = sections[at].querySelector(".pk-solution");
  if (solution) addSolution(work, question, solution);
});
addSummary(work, article.querySelector(".pk-lead"), sections);

// The theme takes Ctrl+K for its search before any box hears of it, unless it is stopped here.
addEventListener(
  "keydown",
  (event) => {
    const isSearch = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "k";
    if (isSearch && event.target.closest?.(".pk-field, .pk-editor")) event.stopImmediatePropagation();
  },
  true,
);
