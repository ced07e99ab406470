// The page that shows how far the reader has got in every set.

import { element, pageData } from "../sets/dom.js";
import { createMarks, tally } from "../sets/marks.js";
import { isBlocked, read, watch } from "../sets/store.js";
import "./progress.css";

const BLOCKED = "This browser does not let the book save your work, so there is nothing to show.";

function stateOf(set, { name, edition }) {
  const { state, edition: answered } = read(set.name, name);
  if (!["right", "wrong", "started"].includes(state)) return "blank";
  return answered === edition ? state : "started";
}

/** Add a set's marks to its item in the list. Returns a function that brings them up to date. */
function addSet(set, item) {
  const [link, count] = [item.querySelector("a"), element("span")];
  const marks = createMarks(set.questions.map(({ name }) => new URL(`#pk-${name}`, link.href)));
  item.replaceChildren(element("p", { class: "pk-tally" }, link, count), marks.row);
  return () => {
    const states = set.questions.map((question) => stateOf(set, question));
    marks.show(states);
    count.textContent = tally(states);
    return states;
  };
}

const list = document.querySelector(".pk-sets");
const updates = pageData().map((set, at) => addSet(set, list.children[at]));
const total = element("strong", { role: "status" });
const bar = element("progress", { "aria-label": "Questions answered rightly" });
list.classList.add("pk-marked");
list.before(element("p", { class: "pk-total" }, total, bar));

function show() {
  const states = updates.flatMap((update) => update());
  total.textContent = isBlocked() ? BLOCKED : `The whole book: ${tally(states)}`;
  bar.max = states.length;
  bar.value = states.filter((state) => state === "right").length;
}

show();
watch(show);
