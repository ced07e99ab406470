// Making elements. Children that are strings become text, so nothing typed or loaded is markup.

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(text, onClick, { primary = false, about } = {}) {
  const style = primary ? "pk-button pk-primary" : "pk-button";
  const made = element("button", { type: "button", class: style }, text);
  // A page has many buttons of one name, so a screen reader also hears whose each one is.
  if (about) made.setAttribute("aria-describedby", about);
  made.addEventListener("click", onClick);
  return made;
}

export const row = (...children) => element("div", { class: "pk-row" }, ...children);

/** An element that a screen reader reads out when `say` changes it. */
export const status = () => element("p", { role: "status", class: "pk-verdict" });

/** Show a message, in which backticks mark code. `tone` is right, wrong or plain. */
export function say(host, message, tone = "plain") {
  const parts = message ? message.split(/`([^`]+)`/) : [];
  host.replaceChildren(...parts.map((part, at) => (at % 2 ? element("code", {}, part) : part)));
  host.dataset.tone = tone;
}

/** Like `say`, for what is repeated at each key, and which a screen reader should read once. */
export function sayOnce(host, message, tone) {
  if (host.textContent !== message.replaceAll("`", "")) say(host, message, tone);
}

/** Name some questions, as in "questions 1, 2 and 5". */
export function listed(parts) {
  const numbers = parts.filter((part) => part.number).map((part) => part.number);
  const some = numbers.join(", ").replace(/, (\d+)$/, " and $1");
  const questions = numbers.length ? [`question${numbers.length > 1 ? "s" : ""} ${some}`] : [];
  const opening = numbers.length < parts.length ? ["the opening code"] : [];
  return [...opening, ...questions].join(", and ");
}

/** The data that the build wrote into the page. */
export const pageData = () => JSON.parse(document.getElementById("pk-data").textContent);
