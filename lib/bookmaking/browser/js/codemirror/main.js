// CodeMirror, set up for Python in the book's colours. ../editor.js loads this on first use.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import {
  HighlightStyle,
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { Annotation } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const assigned = Annotation.define();

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], color: "var(--pk-keyword)" },
  { tag: [tags.string, tags.special(tags.string)], color: "var(--pk-string)" },
  { tag: tags.number, color: "var(--pk-number)" },
  { tag: tags.function(tags.definition(tags.variableName)), color: "var(--pk-defined)" },
  { tag: tags.comment, color: "var(--pst-color-text-muted)" },
]);

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "inherit" },
  ".cm-content": { padding: "0.75rem 0", caretColor: "currentColor" },
  ".cm-content:focus-visible": { outline: "none", boxShadow: "none" },
  ".cm-line": { padding: "0 0.75rem" },
});

/** Tab indents once the reader has clicked or typed here. Until then it passes through. */
function tabKey(entered) {
  const when = (command) => (view) => entered && command(view);
  return [
    keymap.of([{ key: "Tab", run: when(indentMore), shift: when(indentLess) }]),
    EditorView.domEventObservers({
      pointerdown: () => (entered = true),
      blur: () => (entered = false),
    }),
    EditorView.domEventObservers({
      keydown(event) {
        if (event.key === "Escape") entered = false;
        else if (!["Tab", "Shift"].includes(event.key)) entered = true;
      },
    }),
  ];
}

window.payakornCodeMirror = ({ doc, selection, entered, label, onChange, onRun }) => {
  const run = () => {
    onRun();
    return true;
  };
  const view = new EditorView({
    doc,
    selection,
    extensions: [
      keymap.of(["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run }))),
      tabKey(entered),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      history(),
      python(),
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      syntaxHighlighting(colours),
      theme,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        const typed = docChanged && !transactions.some((change) => change.annotation(assigned));
        if (typed) onChange(state.doc.toString());
      }),
    ],
  });
  return {
    dom: view.dom,
    read: () => view.state.doc.toString(),
    write(insert) {
      const changes = { from: 0, to: view.state.doc.length, insert };
      view.dispatch({ changes, annotations: assigned.of(true) });
    },
    focus: () => view.focus(),
  };
};
