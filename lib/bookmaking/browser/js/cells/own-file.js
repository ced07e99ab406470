// Chapter 14's form: from the reader's own file to the forecast and the report.

import { python } from "../python/client.js";
import { pythonNote, withProgress } from "../python/controls.js";
import { button, make, statusLine } from "./dom.js";
import { Halt } from "./inside.js";
import { Settings } from "./settings.js";

const OPEN = `
from payakorn_page.own_file import OwnFile
page.file = OwnFile(name, settings)
`;
const PRIVATE = "Your file never leaves this computer: it is read by the page, and sent nowhere.";
const FOLLOW =
  "Press the answers that are true of your file, or type your own under “How to read the file”. " +
  "Then press “Make the report” again.";

export class OwnFile {
  constructor(description, inside) {
    Object.assign(this, { inside, limit: description.limit, settings: new Settings(description) });
    this.input = make("input", { type: "file", onchange: () => this.forgetFile() });
    this.status = statusLine();
    [this.choice, this.problem, this.progress, this.result] = [0, 1, 2, 3].map(() => make("div"));
    this.problem.className = "pk-problem";
    this.buttons = [
      button("Make the report", () => this.attempt(() => this.report()), "pk-primary"),
      button("List the series", () => this.attempt(() => this.list())),
    ];
    this.element = make(
      "div",
      { className: "pk-panel pk-own-file" },
      make("label", {}, make("span", {}, "Your file (CSV, text or .xlsx)"), this.input, make("small", {}, PRIVATE)),
      this.settings.element,
      this.choice,
      make("div", { className: "pk-cell-bar" }, ...this.buttons),
      this.problem,
      this.status,
      this.progress,
      this.result,
      pythonNote(),
    );
    // The theme turns the page on an arrow key.
    this.element.addEventListener("keydown", (event) => event.stopPropagation());
    const label = document.getElementById(description.section);
    label.closest("section").append(this.element);
  }

  forgetFile() {
    this.name = undefined;
    this.settings.clear(this.settings.reading);
    for (const box of [this.choice, this.problem, this.status]) box.replaceChildren();
    this.clearResult();
  }

  clearResult() {
    for (const link of this.result.querySelectorAll("a")) URL.revokeObjectURL(link.href);
    this.result.replaceChildren();
  }

  async attempt(job) {
    if (this.input.disabled) return;
    this.setState("running", "");
    try {
      await this.copyFile();
      const words = await this.inside.inTurn(() => withProgress(this.progress, job));
      this.setState("done", words);
    } catch (error) {
      this.setState(error.state ?? "failed", error.message);
    }
  }

  setState(state, words) {
    this.element.dataset.state = state;
    this.input.disabled = state === "running";
    for (const each of this.buttons) each.setAttribute("aria-disabled", state === "running");
    this.status.textContent = words;
  }

  async copyFile() {
    const [file] = this.input.files;
    if (python.unavailable()) throw new Halt("failed", python.unavailable());
    if (!file) throw new Halt("failed", "Choose a file first.");
    if (file.size > this.limit) throw new Halt("failed", "The file is over the limit of 50 MB. Save only the part that you need.");
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Halt("failed", "The file has changed or moved since you chose it. Choose it again.");
    });
    this.name = file.name.replace(/^\.+|[/\\]/g, "_");
    await python.writeFile(this.name, new Uint8Array(bytes));
  }

  /** Take one step in Python. If the file or the settings will not do, show why and end the job. */
  async step(code) {
    const result = await this.inside.call(code, { name: this.name, settings: this.settings.read() });
    const parts = result.problem ?? [];
    const offers = parts.some(({ sets }) => sets);
    const message = parts.map((part) => (part.sets ? this.settings.offer(part) : part.text));
    this.problem.replaceChildren(...(offers ? [make("p", {}, ...message)] : []));
    if (result.problem) throw new Halt("failed", offers ? FOLLOW : parts[0].text);
    return result;
  }

  async list() {
    this.status.textContent = "Reading the file.";
    // A series that came from the last list would be the only one in this.
    this.settings.clear(this.picked ?? []);
    const { series } = await this.step(`${OPEN}page.file.series()`);
    const menu = make("select", {}, new Option("Choose one"));
    for (const { text } of series) menu.add(new Option(text));
    menu.onchange = () => {
      const sets = series[menu.selectedIndex - 1]?.sets ?? {};
      this.settings.clear(this.picked ?? []);
      this.settings.write(sets);
      this.picked = Object.keys(sets);
    };
    this.choice.replaceChildren(make("label", {}, make("span", {}, "Series"), menu));
    return `The file holds ${series.length} series. Choose one above, and press “Make the report”.`;
  }

  async report() {
    this.clearResult();
    this.status.textContent = "Reading the file, and forecasting.";
    const { csv, notes } = await this.step(`${OPEN}page.file.forecast()`);
    const links = make("div", { className: "pk-cell-bar" }, this.link("Download the forecast", "forecast.csv", csv));
    const read = make("ul", {}, ...notes.map((note) => make("li", {}, note)));
    this.result.append(links, read);
    this.status.textContent = "The forecast is ready. The report backtests every method, which can take a few minutes.";
    const { html } = await this.step("page.file.report()");
    // An empty sandbox gives the report no scripts, and no way to reach this page.
    const frame = make("iframe", { title: "The report", sandbox: "", srcdoc: html });
    links.prepend(this.link("Download the report", "report.html", html));
    read.replaceWith(frame);
    return "The report is ready.";
  }

  link(text, ending, content) {
    // Not as text/html, or a report opened in a new tab would count as one of the book's pages.
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    const download = `${this.name.replace(/\.\w+$/, "")}-${ending}`;
    return make("a", { className: "pk-button", href, download }, text);
  }
}
