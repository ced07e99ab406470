// Mend what the theme and pandas leave hard to use with a keyboard or a screen reader.
document.addEventListener("DOMContentLoaded", () => {
  const all = (selector) => document.querySelectorAll(selector);

  // A box that scrolls must take the focus, or the arrow keys cannot move it.
  const BOXES = "pre, div.math, dt.sig, .cell_output .output, .pst-scrollable-table-container";
  const watcher = new ResizeObserver((changes) => {
    for (const { target: box } of changes) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  });
  for (const box of all(BOXES)) watcher.observe(box);

  // pandas pads a table's corner with headings that head nothing.
  for (const heading of all(".bd-article th")) {
    if (!heading.textContent.trim()) {
      const cell = document.createElement("td");
      cell.colSpan = heading.colSpan;
      cell.rowSpan = heading.rowSpan;
      heading.replaceWith(cell);
    }
  }

  // The bibliography is marked as a list, but its entries are not marked as items.
  for (const entry of all(".citation-list > .citation")) entry.setAttribute("role", "listitem");

  // Without this, some servers have the browser show a notebook as JSON.
  for (const link of all("a.btn-download-source-button")) link.download = "";
});

// A book built without knowing its address tells each notebook where it came from, so that the
// notebook can install the library from there. payakorn/course/installing.py leaves the gap.
function withBookAddress(notebook) {
  if (!location.protocol.startsWith("http")) return notebook;
  const book = new URL(document.documentElement.dataset.content_root, location.href);
  const quoted = (address) => JSON.stringify(`_install(book="${address}"`).slice(1, -1);
  return notebook.replace(quoted(""), () => quoted(book.origin + book.pathname));
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest?.('a[href$=".ipynb"]');
  if (link?.origin !== location.origin || !location.protocol.startsWith("http")) return;
  event.preventDefault();
  const reply = await fetch(link.href).catch(() => null);
  // The browser itself then says what went wrong.
  if (!reply?.ok) return location.assign(link.href);
  const file = new Blob([withBookAddress(await reply.text())], { type: "application/x-ipynb+json" });
  const download = decodeURIComponent(link.pathname.split("/").pop());
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download }).click();
});

// A Thai word that was searched for may be far down the glossary, under a heading in English.
window.addEventListener("load", async () => {
  // Sphinx highlights on a timer of 10 ms, and typesetting the maths moves the lines below it.
  await Promise.allSettled([new Promise((done) => setTimeout(done, 20)), window.MathJax?.startup?.promise]);
  if (!location.hash) document.querySelector('[lang="th"] .highlighted')?.scrollIntoView({ block: "center" });
});
