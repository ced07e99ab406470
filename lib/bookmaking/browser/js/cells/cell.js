// One cell: its code, its buttons and its output.

import { createEditor } from "../editor.js";
import { button, make, statusLine } from "./dom.js";
import { saveEdit } from "./edits.js";
import { Output } from "./output.js";

const NOT_KEPT = "This browser is not keeping your edit, so copy it before you leave the page.";
const OUTDATED = "This result is from before your last change to the code. ";

/** A cell that the page leaves out. It runs when it is needed, and shows nothing. */
export class UnseenCell {
  constructor(number, { needs, time, source }) {
    Object.assign(this, { number, needs, time, book: source, source });
  }

  get edited() {
    return this.source !== this.book;
  }

  annotate() {}
}

export class Cell extends UnseenCell {
  constructor(number, description, element, chapter) {
    const input = element.querySelector(".cell_input");
    const code = input.querySelector("pre");
    super(number, { ...description, source: code.textContent.replace(/\n$/, "") });
    Object.assign(this, { element, input, chapter });
    this.output = new Output(element, input);
    this.listing = input.firstElementChild;
    // On a phone, a touch on the code is more often the start of a scroll.
    code.addEventListener("click", (event) => {
      if (event.pointerType !== "touch" && getSelection().isCollapsed) this.edit();
    });
    this.addControls();
  }

  addControls() {
    const run = () => this.chapter.run(this);
    this.runButton = button("Run", run, "pk-run");
    this.editButton = button("Edit", () => this.edit());
    this.restoreButton = button("Back to the book", () => this.restore());
    this.undoButton = button("Bring back my edit", () => this.edit(this.discarded));
    this.note = make("span", { className: "pk-cell-note", id: `pk-note-${this.number}` });
    this.runButton.setAttribute("aria-describedby", this.note.id);
    const buttons = [this.runButton, this.editButton, this.restoreButton, this.undoButton];
    this.status = statusLine();
    this.progress = make("div");
    this.bar = make("div", { className: "pk-cell-bar" }, ...buttons, this.note, this.status);
    this.input.append(this.bar, this.progress);
    const update = () => {
      this.unfold();
      this.runButton.focus();
      run();
    };
    this.outdated = make("p", { className: "pk-cell-outdated" }, OUTDATED, button("Update it", update));
    this.output.box.before(this.outdated);
  }

  unfold() {
    const fold = this.input.closest("details");
    if (fold) fold.open = true;
  }

  /** Put an editor in place of the listing. */
  openEditor(source) {
    this.source = source;
    this.editor ??= createEditor({
      value: source,
      label: `Code of cell ${this.number + 1}`,
      onChange: (text) => this.change(text),
      onRun: () => this.chapter.run(this),
    });
    if (this.editor.value !== source) this.editor.value = source;
    this.listing.replaceWith(this.editor.element);
    this.unfold();
  }

  edit(source = this.source) {
    const isNew = source !== this.source;
    this.openEditor(source);
    this.editor.focus();
    this.editor.upgrade();
    // Saving what has not changed would erase an edit that another tab has made since.
    if (isNew) this.change(source);
    else this.chapter.annotate();
  }

  change(source) {
    this.source = source;
    if (this.edited) this.discarded = undefined;
    if (!saveEdit(this.number, this.book, source) && this.edited) this.say(NOT_KEPT);
    this.chapter.annotate();
  }

  restore() {
    const wasEdited = this.edited;
    if (wasEdited) this.discarded = this.source;
    this.editor?.element.replaceWith(this.listing);
    this.output.restore();
    this.shownFor = this.unfinished = undefined;
    this.report("", "The book's code and output are back.");
    if (wasEdited) this.change(this.book);
    else this.chapter.annotate();
    this.runButton.focus();
  }

  say(words) {
    this.status.textContent = words;
  }

  /** `state` is waiting, running, done, failed or stopped. */
  report(state, words) {
    this.element.dataset.state = state;
    this.runButton.setAttribute("aria-disabled", this.busy);
    this.say(words);
  }

  get busy() {
    return ["waiting", "running"].includes(this.element.dataset.state);
  }

  /** Show the buttons and notes that apply now. */
  annotate(timeNote, outdated) {
    const editing = Boolean(this.editor?.element.isConnected);
    this.editButton.hidden = editing;
    this.restoreButton.hidden = this.busy || !(editing || this.shownFor);
    this.undoButton.hidden = this.discarded === undefined;
    this.note.textContent = timeNote;
    this.outdated.hidden = !outdated || this.busy || !this.output.box.querySelector(":not(.pk-fresh)");
  }
}
