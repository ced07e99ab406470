// The control for one value: a text box, radio buttons or tick boxes.

import { element } from "./dom.js";

// No inputmode is set, because a phone's keypad for numbers may have no minus sign or comma.
const PLAIN_TEXT = {
  type: "text",
  autocomplete: "off",
  autocapitalize: "off",
  autocorrect: "off",
  spellcheck: "false",
  enterkeyhint: "go",
};
const PROMPTS = {
  number: "a number",
  numbers: "numbers, with commas between",
  words: "in order, with commas between",
};

function textBox(field, id, onChange) {
  const input = element("input", { ...PLAIN_TEXT, id, placeholder: PROMPTS[field.kind] ?? "" });
  input.addEventListener("input", () => onChange(input.value));
  return {
    box: element("div", {}, element("label", { for: id }, element("code", {}, field.name)), input),
    inputs: [input],
    show(typed) {
      const text = String(typed ?? "");
      if (input.value !== text) input.value = text;
    },
  };
}

function options(field, id, onChange, list) {
  const type = field.kind === "choices" ? "checkbox" : "radio";
  const inputs = field.options.map(({ value }) => element("input", { type, name: id, value }));
  // The items are moved, not copied, since their maths may or may not have been typeset yet.
  const words = (at) => (list ? list.children[at].querySelector("p").childNodes : [inputs[at].value]);
  const labels = inputs.map((input, at) => element("label", {}, input, element("span", {}, ...words(at))));
  const legend = element("legend", {}, element("code", {}, field.name));
  if (type === "checkbox") legend.append(" (tick all that apply)");
  const choices = element("div", { class: list ? "pk-options" : "pk-options pk-short" }, ...labels);
  const box = element("fieldset", {}, legend, choices);
  box.addEventListener("change", () => {
    const chosen = inputs.filter((input) => input.checked).map((input) => input.value);
    onChange(type === "checkbox" ? chosen : chosen[0]);
  });
  return {
    box,
    inputs,
    show: (typed) => inputs.forEach((input) => (input.checked = [typed].flat().includes(input.value))),
  };
}

/** Make a field's control. `list` is the lettered list in the text that its options are, if any. */
export function createField(field, { id, list, onChange, onEnter }) {
  const { box, inputs, show } = (field.options ? options : textBox)(field, id, onChange, list);
  const note = element("p", { class: "pk-aside" }, "Your code sets this.");
  box.classList.add("pk-field");
  box.append(note);
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) onEnter();
  });
  return {
    box,
    blame: (isAtFault) => inputs.forEach((input) => input.setAttribute("aria-invalid", isAtFault)),
    show(typed, setByCode) {
      show(setByCode ? undefined : typed);
      note.hidden = !setByCode;
      for (const input of inputs) input.disabled = setByCode;
    },
  };
}
