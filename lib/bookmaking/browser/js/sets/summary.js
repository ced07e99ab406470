// The box at the top of a set, with its progress and its files, and the line at its foot.

import { pythonNote } from "../python/controls.js";
import { root } from "../site.js";
import { element } from "./dom.js";
import { fileControls } from "./files.js";
import { createMarks, tally } from "./marks.js";
import { isBlocked } from "./store.js";

const HOW = "Answer on this page: each check says whether you are right, and names the usual mistakes.";
const SAVED = "Your work is saved as you type, in this browser only.";
const BLOCKED = "This browser does not let the book save your work, so download it before you leave.";

export function addSummary(work, lead, sections) {
  const marks = createMarks(sections.map((section) => `#${section.id}`));
  const [top, foot] = [element("strong"), element("strong")];
  const book = element("a", { href: new URL("chapters/progress.html", root) }, "All sets");
  const box = element(
    "div",
    { class: "pk-summary", id: "your-work", role: "group", "aria-label": "Your work" },
    element("p", { class: "pk-tally" }, top, book),
    marks.row,
    fileControls(work),
  );
  lead.firstChild.before(`${HOW} ${isBlocked() ? BLOCKED : SAVED} `);
  lead.after(box, pythonNote());
  const back = element("a", { href: "#your-work" }, "Go to the top to download your work");
  sections[sections.length - 1].append(element("p", { class: "pk-summary pk-tally" }, foot, back));
  work.listen(() => {
    const states = work.set.questions.map((question) => work.state(question));
    marks.show(states);
    top.textContent = foot.textContent = tally(states);
  });
}
