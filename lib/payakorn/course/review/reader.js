// Entering marks on the class page. reader.py writes the markup, and advice.py reads the file.
"use strict";

const COLUMNS = "student,name,set,question,mark,possible,ticks,comment,entered,work".split(",");
const UNREAD = { mark: null, ticks: [], comment: "", entered: "" };
const byId = (id) => document.getElementById(id);
const reader = byId("reader");
const tasks = [...document.querySelectorAll("article")].map((element) => ({
  ...JSON.parse(element.dataset.task),
  element,
}));
let strays = JSON.parse(reader?.dataset.strays ?? "[]");
let at = 0;
let storageWorks = true;

// An item for each piece of work, so that neither a second tab nor another class overwrites it.
function storageKey(task) {
  return JSON.stringify(["payakorn", reader.dataset.set, task.student, task.question, task.work]);
}

function recall(task) {
  const saved = task.saved ?? UNREAD;
  let kept = null;
  try {
    kept = JSON.parse(localStorage.getItem(storageKey(task)));
  } catch {
    storageWorks = false;
  }
  // On a tie the file wins, because it may have been corrected in a spreadsheet.
  task.entry = kept?.entered > saved.entered ? kept : (task.entry ?? saved);
}

// A mark that was saved under another id follows the work, if that leaves no doubt.
function adopt(task) {
  const same = strays.filter(({ entry, question }) => entry.work === task.work && question === task.question);
  if (task.entry.entered || same.length !== 1) return;
  if (tasks.some((other) => other !== task && other.work === task.work)) return;
  task.entry = { ...same[0].entry, unsaved: true };
  strays = strays.filter((stray) => stray !== same[0]);
}

function keep(task) {
  try {
    localStorage.setItem(storageKey(task), JSON.stringify(task.entry));
  } catch {
    storageWorks = false;
  }
}

function enter(task, change) {
  // An entry must be later than the one it replaces, even if that came from a faster clock.
  const time = Math.max(Date.now(), (Date.parse(task.entry.entered) || 0) + 1);
  const entered = new Date(time).toISOString();
  task.entry = { ...task.entry, ...change, entered, work: task.work, unsaved: true };
  keep(task);
}

const rubricOf = (task) => reader.querySelector(`fieldset[name="${CSS.escape(task.question)}"]`);
const boxesOf = (task) => [...rubricOf(task).querySelectorAll("input")];
const isStale = (task) => Boolean(task.entry.work) && task.entry.work !== task.work;
const isUnread = (task) => task.entry.mark === null || isStale(task);
const unreadBlanks = () => tasks.filter((task) => task.blank && task.entry.mark === null);

function tick(ticks) {
  const task = tasks[at];
  const mark = ticks && (ticks.length * task.possible) / boxesOf(task).length;
  enter(task, { mark, ticks: ticks ?? [] });
  draw();
}

function toggle(line) {
  const { ticks } = tasks[at].entry;
  if (line > boxesOf(tasks[at]).length) return;
  tick(ticks.includes(line) ? ticks.filter((n) => n !== line) : [...ticks, line].sort());
}

function show(position) {
  at = Math.min(Math.max(position, 0), tasks.length - 1);
  for (const task of tasks) task.element.hidden = task !== tasks[at];
  for (const rubric of reader.querySelectorAll("fieldset")) {
    rubric.hidden = rubric !== rubricOf(tasks[at]);
  }
  byId("comment").value = tasks[at].entry.comment;
  draw();
}

function go(position) {
  show(position);
  reader.focus({ preventScroll: true });
  reader.scrollIntoView();
}

function nextUnread() {
  const later = tasks.findIndex((task, position) => position > at && isUnread(task));
  const found = later >= 0 ? later : tasks.findIndex(isUnread);
  return found >= 0 ? found : at;
}

function draw() {
  const task = tasks[at];
  const { mark, ticks } = task.entry;
  boxesOf(task).forEach((box, index) => (box.checked = ticks.includes(index + 1)));
  const stale = isStale(task) ? ", given before the work was changed" : "";
  byId("mark").textContent = mark === null ? "Not marked yet" : `${mark} of ${task.possible}${stale}`;
  tasks.forEach((each, position) => {
    const label = `${position + 1}. ${each.name}${isUnread(each) ? "" : ` (${each.entry.mark})`}`;
    if (each.option.text !== label) each.option.text = label;
  });
  byId("who").selectedIndex = at;
  drawProgress();
}

function drawProgress() {
  const read = tasks.filter((task) => !isUnread(task)).length;
  const unsaved = tasks.filter((task) => task.entry.unsaved).length;
  byId("progress").textContent =
    `${read} of ${tasks.length} marked` +
    (unsaved ? `, ${unsaved} not yet saved` : "") +
    (storageWorks ? "" : ". This browser keeps nothing, so save before you leave");
  const blanks = unreadBlanks().length;
  byId("zeros").hidden = !blanks;
  byId("zeros").textContent = `Give 0 to the ${blanks} with no advice`;
}

// An apostrophe stops a spreadsheet from running a name or a comment as a formula.
function cell(value) {
  const text = String(value ?? "").replace(/^(?= *[=+\-@\t\r\n])/, "'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function save() {
  const rows = [...tasks, ...strays].map((task) => {
    // Spaces, because a spreadsheet would take 1,2 for a number and 1-2 for a date.
    const ticks = task.entry.ticks.join(" ");
    const row = { ...task, ...task.entry, ticks, set: reader.dataset.set };
    return COLUMNS.map((column) => cell(row[column]));
  });
  const text = [COLUMNS, ...rows].map((row) => `${row.join(",")}\r\n`).join("");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.download = reader.dataset.file;
  link.click();
  for (const task of tasks.filter((each) => each.entry.unsaved)) {
    task.entry.unsaved = false;
    keep(task);
  }
  draw();
}

// By the key's place and not its letter, so that a Thai layout works too.
const KEYS = {
  KeyA: () => tick(boxesOf(tasks[at]).map((_, index) => index + 1)),
  Backspace: () => tick(null),
  Delete: () => tick(null),
  ArrowRight: () => go(at + 1),
  ArrowLeft: () => go(at - 1),
  KeyN: () => go(nextUnread()),
  KeyC: () => byId("comment").focus(),
  KeyS: save,
};

function press(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target === byId("who")) return;
  if (event.target === byId("comment")) {
    if (event.isComposing || event.shiftKey || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    return reader.focus({ preventScroll: true });
  }
  // A key must not mark work that is out of sight.
  const { top, bottom } = reader.getBoundingClientRect();
  if (top > innerHeight - 150 || bottom < 150) return;
  const digit = /^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1];
  const action = digit ? () => (digit === "0" ? tick([]) : toggle(Number(digit))) : KEYS[event.code];
  if (!action) return;
  event.preventDefault();
  if (!event.repeat || event.code.startsWith("Arrow")) action();
}

function start() {
  for (const task of tasks) {
    recall(task);
    adopt(task);
    task.option = byId("who").appendChild(new Option());
  }
  for (const rubric of reader.querySelectorAll("fieldset")) {
    rubric.querySelectorAll("input").forEach((box, index) => {
      box.onchange = () => toggle(index + 1);
    });
  }
  byId("back").onclick = KEYS.ArrowLeft;
  byId("next").onclick = KEYS.ArrowRight;
  byId("save").onclick = save;
  byId("who").onchange = (event) => go(event.target.selectedIndex);
  byId("comment").oninput = (event) => {
    enter(tasks[at], { comment: event.target.value });
    drawProgress();
  };
  byId("zeros").onclick = () => {
    for (const task of unreadBlanks()) enter(task, { mark: 0, ticks: [] });
    draw();
  };
  addEventListener("keydown", press);
  addEventListener("storage", () => {
    tasks.forEach(recall);
    show(at);
  });
  addEventListener("beforeunload", (event) => {
    if (!storageWorks && tasks.some((task) => task.entry.unsaved)) event.preventDefault();
  });
  show(Math.max(0, tasks.findIndex(isUnread)));
}

if (reader) start();
