/** Make an element. Children that are strings stay text. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (text, onclick, className = "") =>
  make("button", { type: "button", className: `pk-button ${className}`, onclick }, text);

/** A line that a screen reader reads out when it changes. */
export function statusLine() {
  const line = make("p", { className: "pk-cell-status" });
  line.setAttribute("role", "status");
  return line;
}
