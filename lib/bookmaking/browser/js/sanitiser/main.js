// Turning an output's HTML, Markdown or LaTeX into elements that can run nothing and fetch nothing.
// ../python/outputs.js loads this on first use.

import DOMPurify from "dompurify";
import { Marked } from "marked";
import { mathsIn, typeset } from "./maths.js";

const words = (text) => text.trim().split(/\s+/);

const ALLOWED = {
  ALLOWED_TAGS: words(`
    b blockquote br caption code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img input li ol
    output p pre s small span strong sub summary sup table tbody td tfoot th thead tr u ul`),
  ALLOWED_ATTR: words(`
    alt aria-label aria-valuetext class colspan data-value lang max min rowspan scope src type value`),
  ALLOW_ARIA_ATTR: false,
  ALLOW_DATA_ATTR: false,
  RETURN_DOM_FRAGMENT: true,
};
// Any other class could pass for one of the page's own controls.
const CLASSES = ["pk-slider", "pk-slider-control"];
const EMBEDDED = /^data:image\/(png|jpeg|gif);base64,/;

DOMPurify.addHook("uponSanitizeAttribute", (_, attribute) => {
  const { attrName: name, attrValue: value } = attribute;
  if (name === "class") attribute.keepAttr = CLASSES.includes(value);
  if (name === "src") attribute.keepAttr = EMBEDDED.test(value);
});

/** `plots.slider` carries a handler of its own, which has been removed with all the others. */
function revive(slider) {
  const input = slider.querySelector("input");
  const frames = [...slider.querySelectorAll("img")];
  const show = () => {
    frames.forEach((frame, i) => (frame.hidden = i !== input.valueAsNumber));
    const value = frames[input.valueAsNumber]?.dataset.value ?? "";
    slider.querySelector("output")?.replaceChildren(value);
    input.setAttribute("aria-valuetext", value);
  };
  if (!input) return;
  input.addEventListener("input", show);
  show();
}

function fromHtml(html) {
  const content = DOMPurify.sanitize(html, ALLOWED);
  const all = (selector) => content.querySelectorAll(selector);
  for (const input of all("input:not(.pk-slider [type=range])")) input.remove();
  for (const image of all("img:not([src])")) image.replaceWith(image.alt);
  for (const image of all("img:not([alt])")) image.alt = "A picture that the code drew.";
  // pandas pads a table's corner with headings that head nothing.
  for (const heading of all("th")) {
    if (heading.textContent.trim()) continue;
    const { colSpan, rowSpan } = heading;
    heading.replaceWith(Object.assign(document.createElement("td"), { colSpan, rowSpan }));
  }
  all(".pk-slider").forEach(revive);
  return content;
}

/** Equations are set aside while the rest is read, since Markdown would eat their backslashes. */
async function fromMarkdown(source) {
  const { text, equations } = mathsIn(source, (i) => `<span data-value="maths ${i}"></span>`);
  const content = fromHtml(new Marked().parse(text));
  for (const [i, equation] of equations.entries()) {
    content.querySelector(`[data-value="maths ${i}"]`)?.replaceWith(await typeset(equation));
  }
  return content;
}

async function fromLatex(source) {
  const { text, equations } = mathsIn(source, () => "\0");
  if (!equations.length) return typeset({ tex: source, display: true });
  const content = document.createDocumentFragment();
  for (const [i, between] of text.split("\0").entries()) {
    content.append(between, equations[i] ? await typeset(equations[i]) : "");
  }
  return content;
}

const READERS = { "text/html": fromHtml, "text/markdown": fromMarkdown, "text/latex": fromLatex };

window.payakornSanitiser = async (kind, source) => READERS[kind](source);
