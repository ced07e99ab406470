// The panel in which one question is answered. It takes the place of the printed starter code.

import { createEditor } from "../editor.js";
import { python } from "../python/client.js";
import { check } from "../values/check.js";
import { hasWork, isFilled, needsPython, typedFields, working } from "./answers.js";
import { mentions } from "./code.js";
import { button, element, row, say, sayOnce } from "./dom.js";
import { createField } from "./fields.js";
import { createPlace, failure } from "./place.js";
import { runAndCheck } from "./running.js";

const CHANGED = "This question has changed since you answered it. Read it again, then check.";
const STALE = "Changed since it was checked.";
const HOW = "Set the variables in your code, or print what you need and fill in the answers above.";

/** What the panel says when nothing has just happened in it, and in which tone. */
function standing(work, question) {
  const [record, state] = [work.record(question), work.state(question)];
  if (state === "right" || state === "wrong") return [record.verdict.message, state];
  if (hasWork(question, record) && record.edition !== question.edition) {
    const lost = Object.entries(record.values).filter(([name]) => !question.names.includes(name));
    return [CHANGED + lost.map(([name, typed]) => ` You had \`${name} = ${typed}\`.`).join("")];
  }
  if (!record.verdict || state === "blank") return [""];
  // The student is probably mending the mistake that the last check named.
  return [record.verdict.passed ? STALE : `${STALE} It said: ${record.verdict.message}`];
}

class Panel {
  constructor(work, question, section) {
    Object.assign(this, { work, question, section, place: createPlace() });
    this.about = section.querySelector("h2").id ||= `pk-${question.name}`;
    this.editor = createEditor({
      value: question.starter,
      label: `Python for question ${question.number}`,
      onChange: (code) => work.change(question, (record) => (record.code = code)),
      onRun: () => this.run(),
    });
    this.runButton = this.button("Run and check", () => this.run(), !question.spec);
    this.warning = element("p", { role: "alert", class: "pk-verdict" });
    const starter = section.querySelector(".pk-starter");
    const box = element("div", { class: "pk-answer", role: "group", "aria-labelledby": this.about });
    box.dataset.question = question.name;
    box.append(...(question.spec ? this.valueControls(starter) : this.codeControls()));
    // The verdict comes before the output, which may be longer than a phone's screen.
    box.append(this.place.progress, this.place.verdict, this.warning, this.place.output);
    starter.replaceWith(box);
    work.listen(() => this.show());
  }

  button(text, onClick, primary) {
    return button(text, onClick, { primary, about: this.about });
  }

  codeControls() {
    const { question, work, editor } = this;
    this.starterButton = this.button("Add the starter code", () => {
      const code = [editor.value.trimEnd(), question.starter].filter(Boolean).join("\n\n");
      work.change(question, (record) => (record.code = code));
      editor.focus();
    });
    return [editor.element, row(this.runButton, this.starterButton)];
  }

  valueControls(starter) {
    const { question, work } = this;
    const lists = this.section.querySelectorAll(".pk-lettered");
    const boxes = [];
    this.fields = question.spec.fields.map((field) => {
      const list = lists[question.lists[field.name]];
      const control = createField(field, {
        id: `pk-${question.name}-${field.name}`,
        list,
        onChange: (typed) => work.change(question, ({ values }) => (values[field.name] = typed)),
        onEnter: () => {
          this.check();
          // The verdict is below the last box, which may be off the screen.
          this.place.verdict.scrollIntoView({ block: "nearest" });
        },
      });
      // If the text goes on after its list of options, they must stay where they are read.
      if (list && list.nextElementSibling !== starter) {
        list.before(element("div", { class: "pk-answer" }, control.box));
      } else boxes.push(control.box);
      list?.remove();
      return { field, control };
    });
    this.offer = this.button("Use Python", () => {
      this.openPython();
      this.editor.focus();
    });
    this.offer.hidden = !question.python;
    const how = element("p", { class: "pk-aside" }, HOW);
    this.python = element("div", { class: "pk-python" }, how, this.editor.element);
    this.python.hidden = this.runButton.hidden = true;
    const buttons = row(this.button("Check", () => this.check(), true), this.offer, this.runButton);
    return [...boxes, this.python, buttons];
  }

  openPython() {
    this.python.hidden = this.runButton.hidden = false;
    this.offer.hidden = true;
  }

  /** Bring the controls into line with the record, which another tab or a file may have changed. */
  show() {
    const { question, work } = this;
    const record = work.record(question);
    const code = record.code ?? question.starter;
    if (this.editor.value !== code) {
      this.editor.value = code;
      this.place.output.replaceChildren();
    }
    if (question.spec) {
      const typed = typedFields(question, record);
      for (const { field, control } of this.fields) {
        control.show(record.values[field.name], !typed.includes(field));
      }
      if (code !== question.starter) this.openPython();
    } else this.starterButton.hidden = question.names.every((name) => mentions(code, name));
    sayOnce(this.warning, work.fault(question), "wrong");
    // A message such as "Stopped" stays until this question's own answer changes.
    const now = JSON.stringify([standing(work, question), code, record.values]);
    if (now !== this.shown && !this.place.running) {
      sayOnce(this.place.verdict, ...standing(work, question));
    }
    if (now !== this.shown && question.spec) this.pointAtFault(record);
    this.shown = now;
  }

  /** A mistake's message, such as "The sign is reversed", need not say which box it means. */
  pointAtFault(record) {
    const { question, work } = this;
    const isWrong = work.state(question) === "wrong" && !needsPython(question, record);
    const name = isWrong && check(question.spec, record.values).field;
    for (const { field, control } of this.fields) control.blame(field.name === name);
  }

  /** Keep a verdict, and show it even if it is the same as the last. */
  judge(verdict, signature) {
    this.shown = null;
    say(this.place.verdict, "");
    this.work.judge(this.question, verdict, signature);
  }

  check() {
    const record = this.work.record(this.question);
    if (needsPython(this.question, record)) return this.run();
    const verdict = check(this.question.spec, record.values);
    if (!verdict.blank) return this.judge(verdict);
    // With working but no answer, the student is waiting to see what the working gives.
    return working(record) && !python.unavailable() ? this.run() : say(this.place.verdict, verdict.message);
  }

  async run() {
    const { question, work, place } = this;
    const [record, signature] = [work.record(question), work.signature(question)];
    const result = await place.run(() => runAndCheck(work, question, place));
    if (!result) return;
    work.outputs.set(question, { code: record.code, outputs: result.outputs });
    const { ok, passed, warning } = result;
    let message = ok ? result.message : failure(result);
    if (passed && !ok) message = `${result.message} ${message} That does not spoil the answer.`;
    // Code is often run to explore, long before there is an answer to be called wrong.
    const blank = !passed && /not answered yet/.test(message);
    const empty = question.spec && typedFields(question, record).find(({ name }) => !isFilled(record.values[name]));
    if (blank && empty) {
      message = `\`${empty.name}\` is not answered yet. Fill it in above, or set it in your code.`;
    }
    if (blank || (empty && !ok)) say(place.verdict, message + warning);
    else this.judge({ passed, message: message + warning }, signature);
  }
}

function addAdvice(work, question, place) {
  const id = `pk-${question.name}-advice`;
  const area = element("textarea", { id, rows: 6 });
  const warning = element("p", { class: "pk-verdict" });
  area.addEventListener("input", () => work.change(question, (record) => (record.advice = area.value)));
  const field = element("div", { class: "pk-field" }, element("label", { for: id }, "Your advice"), area);
  place.after(element("div", { class: "pk-answer" }, field, warning));
  work.listen(() => {
    const { advice = "" } = work.record(question);
    if (area.value !== advice) area.value = advice;
    sayOnce(warning, advice ? work.fault(question) : "", "wrong");
  });
}

export function addQuestion(work, question, section) {
  new Panel(work, question, section);
  if (question.open) addAdvice(work, question, section.querySelector(".pk-rubric"));
}
