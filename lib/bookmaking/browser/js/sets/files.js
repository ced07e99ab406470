// The buttons that download a set's work, load it back and clear it.

import { check } from "../values/check.js";
import { contentOf, hasWork, needsPython } from "./answers.js";
import { button, element, listed, row, say, status } from "./dom.js";
import { Refusal, readNotebook } from "./loading.js";
import { blankNotebook, fill } from "./notebook.js";

function save(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  element("a", { href: url, download: name }).click();
  // Some browsers ask the reader first, and read the address only then.
  setTimeout(() => URL.revokeObjectURL(url), 600_000);
}

class Files {
  constructor(work) {
    this.work = work;
    this.message = status();
    this.choices = row();
    const picker = element("input", { type: "file", hidden: "", "aria-label": "Notebook to load" });
    picker.addEventListener("change", async () => {
      const [file] = picker.files;
      if (file) await this.load(file);
      // Or choosing the same file again would do nothing.
      picker.value = "";
    });
    this.loadButton = button("Load a notebook", () => picker.click());
    this.clearButton = button("Start again", () => this.clear());
    const download = button("Download my work", () => this.download());
    const buttons = row(download, this.loadButton, this.clearButton, picker);
    this.box = element("div", {}, buttons, this.message, this.choices);
    // Fetched at the first answer, it lets the work be downloaded even if the network then fails.
    addEventListener("input", () => blankNotebook(work.set).catch(() => {}), { once: true });
    addEventListener("beforeunload", (event) => {
      const atRisk = work.parts.some((part) => work.fault(part));
      if (atRisk && this.downloaded !== this.content()) event.preventDefault();
    });
  }

  content() {
    return JSON.stringify(this.work.parts.map((part) => contentOf(part, this.work.record(part))));
  }

  tell(message, tone) {
    this.choices.replaceChildren();
    say(this.message, message, tone);
  }

  /** Ask before work is replaced. `answers` maps each button's words to what it does. */
  ask(question, answers, opener) {
    const cancel = button("Cancel", () => this.tell("Nothing was changed."));
    const buttons = [...Object.entries(answers).map(([text, act]) => button(text, act)), cancel];
    for (const choice of buttons) choice.addEventListener("click", () => opener.focus());
    this.tell(question);
    this.choices.append(...buttons);
    cancel.focus();
  }

  async download() {
    const name = `${this.work.set.name}.ipynb`;
    try {
      const notebook = fill(await blankNotebook(this.work.set), this.work);
      save(name, window.withBookAddress(`${JSON.stringify(notebook, null, 1)}\n`));
      this.downloaded = this.content();
      this.tell(`Your work is in \`${name}\`. Hand it in, open it in Jupyter, or load it here later.`);
    } catch (error) {
      this.tell(`Nothing was downloaded. ${error.message} Your answers are still here.`, "wrong");
    }
  }

  async load(file) {
    const { work } = this;
    let records;
    try {
      records = await readNotebook(work, file);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return this.tell(`Nothing was loaded: \`${file.name}\` ${error.message}`, "wrong");
    }
    // Work is in danger only if the file lacks some of it.
    const clashes = [...records.keys()].filter((part) => {
      const theirs = contentOf(part, records.get(part)).map(String);
      return contentOf(part, work.record(part)).some((item) => !theirs.includes(String(item)));
    });
    if (!clashes.length) return this.take(records);
    const others = new Map([...records].filter(([part]) => !clashes.includes(part)));
    this.ask(
      `This page and the file have different work for ${listed(clashes)}. Which do you want?`,
      { "Use the file's": () => this.take(records), "Keep this page's": () => this.take(others) },
      this.loadButton,
    );
  }

  take(records) {
    const { work } = this;
    if (!records.size) return this.tell("Nothing was changed.");
    work.replace(records);
    const questions = [...records.keys()].filter((part) => part.number);
    for (const question of questions) {
      const record = records.get(question);
      if (needsPython(question, record) || record.edition !== question.edition) continue;
      const verdict = check(question.spec, record.values);
      if (!verdict.blank) work.judge(question, verdict);
    }
    const waiting = questions.filter((question) => work.state(question) === "started");
    const rest = waiting.length ? ` No code was run. Still to check: ${listed(waiting)}.` : "";
    this.tell(`Loaded ${listed([...records.keys()])}.${rest}`);
  }

  clear() {
    const { work } = this;
    if (!work.parts.some((part) => hasWork(part, work.record(part)))) {
      return this.tell("There are no answers to clear.");
    }
    const erase = () => {
      work.replace(new Map(work.parts.map((part) => [part, null])));
      this.tell("Your answers to this set are cleared.");
    };
    const question = "This clears all your answers to this set. Download them first to keep a copy.";
    this.ask(question, { "Clear my answers": erase }, this.clearButton);
  }
}

export const fileControls = (work) => new Files(work).box;
