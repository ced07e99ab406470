// Drawing a cell's outputs. Text stays text, and markup goes through ../sanitiser first.

import "./outputs.css";
import { scripts } from "../site.js";
import { element } from "./elements.js";

const MARKUP = ["text/html", "text/markdown", "text/latex"];
const PICTURES = ["image/png", "image/jpeg", "image/svg+xml"];
const COLOUR_CODES = /\x1b\[[\d;]*[A-Za-z]/g;
let sanitiser;

// nbformat may hold a text as a list of lines.
const joined = (text) => [text ?? ""].flat().join("");

// A box that scrolls must take the focus, or the arrow keys cannot move it.
const watcher = new ResizeObserver((changes) => changes.forEach(({ target }) => reachable(target)));

function reachable(box) {
  if (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 2) box.tabIndex = 0;
  else box.removeAttribute("tabindex");
}

function loadSanitiser() {
  sanitiser ??= new Promise((resolve, reject) => {
    const script = element("script");
    script.src = new URL("sanitiser.js", scripts);
    script.onload = () => resolve(window.payakornSanitiser);
    script.onerror = () => {
      sanitiser = undefined;
      reject();
    };
    document.head.append(script);
  });
  return sanitiser;
}

const text = (content, kind = "") =>
  element("pre", `pk-output ${kind}`, content.replace(COLOUR_CODES, ""));

function picture(kind, { data, metadata }, alt) {
  const image = element("img", "pk-output");
  // In an <img>, an SVG can neither run a script nor fetch anything.
  const content = joined(data[kind]);
  const encoded = kind.includes("svg") ? `,${encodeURIComponent(content)}` : `;base64,${content}`;
  image.src = `data:${kind}${encoded}`;
  image.alt = alt || metadata?.[kind]?.alt || "A picture that the code drew.";
  return image;
}

function markup(kind, data) {
  const box = element("div", "pk-output pk-markup");
  box.setAttribute("aria-busy", "true");
  loadSanitiser()
    .then((draw) => draw(kind, joined(data[kind])))
    .catch(() => text(joined(data["text/plain"] ?? data[kind])))
    .then((content) => {
      box.append(content);
      box.removeAttribute("aria-busy");
    });
  return box;
}

function draw(output, alt) {
  if (output.output_type === "error") return text(output.traceback.join("\n"), "pk-error");
  const kind = [...MARKUP, ...PICTURES].find((name) => name in output.data);
  if (!kind) return text(joined(output.data["text/plain"]));
  return MARKUP.includes(kind) ? markup(kind, output.data) : picture(kind, output, alt);
}

function add(box, drawn) {
  // MathJax must not read what was printed as an equation.
  drawn.classList.add("mathjax_ignore");
  box.append(drawn);
  watcher.observe(drawn);
  return drawn;
}

function print(box, { name, text: more }) {
  const kind = name === "stderr" ? "pk-stderr" : "pk-stdout";
  const last = box.lastElementChild;
  const stream = last?.classList.contains(kind) ? last : add(box, text("", kind));
  const addition = joined(more).replace(COLOUR_CODES, "").replaceAll("\r\n", "\n");
  if (!addition.includes("\r")) return stream.append(addition);
  // A progress bar writes over its own line.
  const lines = (stream.textContent + addition).split("\n");
  stream.textContent = lines.map((line) => line.split("\r").findLast(Boolean) ?? "").join("\n");
}

/** Add one output, in nbformat's form, to `box`. `alt` describes a figure, if it is known. */
export function showOutput(box, output, { alt } = {}) {
  if (output.output_type === "stream") print(box, output);
  else add(box, draw(output, alt));
}

/** Replace what is in `box` with these outputs. */
export function showOutputs(box, outputs, options) {
  box.replaceChildren();
  for (const output of outputs) showOutput(box, output, options);
}
