// The reader's edits, kept in this browser. Each has its own key, so two tabs cannot undo each other.

const PREFIX = `payakorn:cell:${location.pathname.replace(/\.html$/, "")}:`;

/** Keep a cell's text, or forget it if it is the book's. Return false if the browser refuses. */
export function saveEdit(number, book, text) {
  try {
    if (text === book) localStorage.removeItem(PREFIX + number);
    else localStorage.setItem(PREFIX + number, JSON.stringify({ book, text }));
    return true;
  } catch {
    return false;
  }
}

function stored() {
  let keys = [];
  try {
    keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    // A browser that blocks storage has no edits to give.
  }
  return keys.flatMap((key) => {
    try {
      const { book, text } = JSON.parse(localStorage.getItem(key));
      return typeof text === "string" ? { number: Number(key.slice(PREFIX.length)), book, text } : [];
    } catch {
      return [];
    }
  });
}

/**
 * Return the edits by cell, given the book's code for each. In a new edition an edit follows its
 * cell if that has moved, and keeps its place if the cell has been rewritten.
 */
export function loadEdits(books) {
  const edits = new Map();
  const moved = [];
  for (const edit of stored()) {
    if (books[edit.number] === edit.book) edits.set(edit.number, edit.text);
    else moved.push(edit);
  }
  moved.sort((a, b) => books.includes(b.book) - books.includes(a.book));
  for (const { number, book, text } of moved) {
    const place = books.includes(book) ? books.indexOf(book) : number;
    if (!(place in books) || edits.has(place)) continue;
    edits.set(place, text);
    saveEdit(number, book, book);
  }
  if (moved.length) for (const [number, text] of edits) saveEdit(number, books[number], text);
  return edits;
}
