// The case studies need a workbook that the book may not carry, so the reader opens their own copy.

import { python } from "../python/client.js";
import { make, statusLine } from "./dom.js";

const LACKING = "This page's code needs the trade workbook. Open your copy in the box near the top of the page.";

export function askForWorkbook({ name, url, sha256 }, chapter) {
  const input = make("input", { type: "file", accept: ".xlsx" });
  const status = statusLine();
  const link = make("a", { href: url, rel: "noreferrer" }, `Download ${name} from its publisher`);
  const box = make(
    "div",
    { className: "pk-panel pk-workbook" },
    make("p", {}, "To run the code here: ", link, ", and open it below. It stays on your computer."),
    make("label", {}, make("span", {}, "The trade workbook"), input),
    status,
  );
  const first = document.querySelector(".bd-article :is(div.cell, section section)");
  first.before(box);
  chapter.lacking = () => LACKING;
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (!(await matches(bytes, sha256))) {
      status.textContent = `That is not the ${name} that this page was made from. Download it from the link above.`;
      return;
    }
    await python.writeFile(name, bytes);
    chapter.lacking = () => null;
    status.textContent = "The workbook is open, and the cells can be run.";
  };
}

/** A page that is served without HTTPS has no hashing. The library checks the file in any case. */
async function matches(bytes, sha256) {
  if (!crypto.subtle) return true;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") === sha256;
}
