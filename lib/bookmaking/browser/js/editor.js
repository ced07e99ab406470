// A box for Python. It is a plain text area until someone enters one: only then is CodeMirror
// fetched, so a page that is only read does without it, and so does one that fails to get it.

import "./controls.css";
import "./editor.css";
import { scripts } from "./site.js";

const KEYS = "Shift+Enter runs the code. Esc, then Tab, leaves the editor.";
let loading;

function loadCodeMirror() {
  loading ??= new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = new URL("codemirror.js", scripts);
    script.onload = () => resolve(window.payakornCodeMirror);
    script.onerror = () => {
      loading = undefined;
      resolve(null);
    };
    document.head.append(script);
  });
  return loading;
}

function textArea({ label, onChange, onRun }) {
  const area = document.createElement("textarea");
  const settings = { autocapitalize: "off", autocorrect: "off", spellcheck: "false", wrap: "off" };
  for (const [name, value] of Object.entries(settings)) area.setAttribute(name, value);
  area.setAttribute("aria-label", label);
  const fit = () => (area.rows = area.value.split("\n").length);
  area.addEventListener("input", () => {
    fit();
    onChange(area.value);
  });
  area.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    onRun();
  });
  return {
    dom: area,
    read: () => area.value,
    write(text) {
      area.value = text;
      fit();
    },
    focus: () => area.focus(),
  };
}

/**
 * Return an editor, whose `element` the caller puts in the page.
 * `onChange(text)` hears what the reader types, but not what is assigned to `value`.
 */
export function createEditor({ value, label, onChange = () => {}, onRun = () => {} }) {
  const options = { label, onChange, onRun };
  const element = document.createElement("div");
  const keys = document.createElement("p");
  const plain = textArea(options);
  let box = plain;
  element.className = "pk-editor";
  keys.className = "pk-editor-keys";
  keys.textContent = KEYS;
  plain.write(value);
  element.append(plain.dom, keys);
  // The theme turns the page on an arrow key and opens the search on a slash.
  element.addEventListener("keydown", (event) => event.stopPropagation());

  async function upgrade() {
    const codeMirror = await loadCodeMirror();
    if (!codeMirror || box !== plain) return;
    const { selectionStart: anchor, selectionEnd: head } = plain.dom;
    const focused = document.activeElement === plain.dom;
    box = codeMirror({ ...options, doc: plain.read(), selection: { anchor, head }, entered });
    plain.dom.replaceWith(box.dom);
    if (focused) box.focus();
  }
  let entered = false;
  plain.dom.addEventListener("pointerdown", () => (entered = true));
  // After a click, so that the cursor is where it was put.
  plain.dom.addEventListener("click", upgrade);
  plain.dom.addEventListener("focus", () => entered || upgrade());
  plain.dom.addEventListener("input", upgrade);

  return {
    element,
    upgrade,
    focus: () => box.focus(),
    get value() {
      return box.read();
    },
    set value(text) {
      box.write(text);
    },
  };
}
