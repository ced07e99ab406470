// The fields of chapter 14's form. Settings are `{name: [value, ...]}`, as the command's flags are.

import { button, make } from "./dom.js";

function control({ name, choices, several, value = "" }) {
  if (choices) return make("select", { name }, ...choices.map((choice) => new Option(choice, choice)));
  const properties = { name, defaultValue: value, spellcheck: false, autocapitalize: "off" };
  return several ? make("textarea", { ...properties, rows: 2 }) : make("input", properties);
}

export class Settings {
  constructor({ main, more }) {
    this.controls = new Map([...main, ...more].map((field) => [field.name, control(field)]));
    this.reading = more.map(({ name }) => name);
    this.offers = [];
    const fields = (list) => make("div", { className: "pk-fields" }, ...list.map((field) => this.field(field)));
    this.summary = make("summary");
    this.element = make("div", {}, fields(main), make("details", {}, this.summary, fields(more)));
    this.element.addEventListener("input", () => this.show());
    this.show();
  }

  field({ name, label, hint }) {
    const small = hint ? [make("small", {}, hint)] : [];
    return make("label", {}, make("span", {}, label), this.controls.get(name), ...small);
  }

  values(name) {
    return this.controls.get(name).value.split("\n").filter((line) => line.trim());
  }

  read() {
    return Object.fromEntries([...this.controls.keys()].map((name) => [name, this.values(name)]));
  }

  write(settings) {
    for (const [name, values] of Object.entries(settings)) {
      const control = this.controls.get(name);
      control.value = values.join("\n");
      if (control.selectedIndex < 0) control.selectedIndex = 0;
    }
    this.show();
  }

  clear(names) {
    this.write(Object.fromEntries(names.map((name) => [name, []])));
  }

  holds(settings) {
    return Object.entries(settings).every(([name, values]) => this.values(name).join("\n") === values.join("\n"));
  }

  /** Return a button that takes up one of a message's offers, or takes it back. */
  offer({ text, sets }) {
    const toggle = () => (this.holds(sets) ? this.clear(Object.keys(sets)) : this.write(sets));
    const element = button(text, toggle, "pk-offer");
    element.setAttribute("aria-pressed", this.holds(sets));
    this.offers.push([element, sets]);
    return element;
  }

  show() {
    const given = this.reading.flatMap((name) => this.values(name).map((value) => `--${name.replace("_", "-")} ${value}`));
    this.summary.textContent = `How to read the file: ${given.join(", ") || "as it seems"}`;
    this.offers = this.offers.filter(([element]) => element.isConnected);
    for (const [element, sets] of this.offers) element.setAttribute("aria-pressed", this.holds(sets));
  }
}
