// What a reader is told about Python: its size beforehand, and its progress while it works.

import "../controls.css";
import "./controls.css";
import { address, python } from "./client.js";
import { element } from "./elements.js";
import { openStore } from "./store.js";

const megabytes = (bytes) => Math.ceil(bytes / 1e6);

async function cost() {
  const store = openStore(address);
  let missing = 0;
  for (const part of (await store.manifest()).parts) {
    if (!(await store.has(part.file))) missing += part.size;
  }
  if (!missing) return "It is already downloaded.";
  return `The first run downloads ${megabytes(missing)} MB, which is kept for your next visit.`;
}

/** Return a paragraph that says what running Python will cost, or why it cannot be run. */
export function pythonNote() {
  const note = element("p", "pk-python-note", python.unavailable());
  if (python.unavailable()) return note;
  const size = element("span");
  const licences = element("a", "", "Licences");
  licences.href = new URL("licences.txt", address);
  note.append("Python runs in your browser, and nothing is sent anywhere. ", size, " ", licences);
  const update = () => cost().then((text) => (size.textContent = text), () => {});
  const unwatch = python.watch(({ phase }) => phase === "running" && unwatch() && update());
  update();
  return note;
}

function describe({ phase, total }) {
  if (phase === "downloading") return `Downloading Python (${megabytes(total)} MB)…`;
  return phase === "starting" ? "Starting Python…" : "Running…";
}

/** Show a progress bar and a Stop button in `host` until `job` is done, and return its result. */
export async function withProgress(host, job) {
  const box = element("div", "pk-progress");
  const stop = element("button", "pk-button", "Stop");
  const bar = element("progress");
  const words = element("span");
  const focused = document.activeElement;
  stop.type = "button";
  stop.addEventListener("click", python.stop);
  bar.setAttribute("aria-label", "Python's progress");
  words.setAttribute("aria-live", "polite");
  box.append(stop, bar, words);
  host.append(box);

  const show = (progress) => {
    if (progress.total) bar.value = progress.loaded / progress.total;
    else bar.removeAttribute("value");
    // A screen reader would repeat words that were written again.
    if (words.textContent !== describe(progress)) words.textContent = describe(progress);
  };
  const unwatch = python.watch(show);
  show(python.progress);
  try {
    return await job();
  } finally {
    unwatch();
    const hadFocus = box.contains(document.activeElement);
    box.remove();
    if (hadFocus) focused?.focus({ preventScroll: true });
  }
}
