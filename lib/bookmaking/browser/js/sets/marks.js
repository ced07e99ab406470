// A row of small links, one to each question of a set, that shows how each stands.

import { element } from "./dom.js";
import "./marks.css";

// Each state has a sign as well as a colour.
export const STATES = {
  right: ["✓", "right"],
  wrong: ["✗", "not right yet"],
  started: ["…", "started"],
  blank: ["", "not started"],
};

/** Return the row, with a function that takes each question's state and shows it. */
export function createMarks(addresses) {
  const links = addresses.map((href) => element("a", { href, class: "pk-mark" }));
  const show = (states) =>
    states.forEach((state, at) => {
      if (links[at].dataset.state === state) return;
      const [sign, words] = STATES[state];
      links[at].dataset.state = state;
      links[at].textContent = `${at + 1}${sign}`;
      links[at].title = `Question ${at + 1}: ${words}`;
      links[at].setAttribute("aria-label", links[at].title);
    });
  return { row: element("div", { class: "pk-marks" }, ...links), show };
}

export const tally = (states) =>
  `${states.filter((state) => state === "right").length} of ${states.length} right`;
