// Where the book is. It may be served from any folder, or opened from disk.

/** The folder of the bundled scripts. */
export const scripts = new URL(".", document.currentScript.src);

/** The book's top folder. */
export const root = new URL("../..", scripts);
