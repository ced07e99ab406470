// The place below a cell, which shows either the book's output or a new one.

import { showOutput } from "../python/outputs.js";
import { make } from "./dom.js";

export class Output {
  constructor(cell, input) {
    this.box = cell.querySelector(".cell_output");
    if (!this.box) {
      this.box = make("div", { className: "cell_output" });
      (cell.matches(".tag_hide-cell") ? input.parentElement : cell).append(this.box);
    }
    this.figure = this.box.querySelector("figure");
    this.caption = this.figure?.querySelector("figcaption") ?? [];
    this.alt = this.figure?.querySelector("img")?.alt;
    this.stored = [this.box, this.figure].filter(Boolean).map((node) => [node, [...node.childNodes]]);
  }

  /**
   * Prepare for a run. The old output stays until there is something to put in its place.
   * `asInBook` says that the book's description of the figure will still be true.
   */
  begin(asInBook) {
    const fresh = make("div", { className: "pk-fresh" });
    const swap = () => {
      if (fresh.isConnected) return;
      // The figure itself stays, with its number, its caption and the links that lead to it.
      this.figure?.replaceChildren(...[fresh, this.caption].flat());
      this.box.replaceChildren(this.figure ?? fresh);
    };
    const add = (output) => {
      swap();
      showOutput(fresh, output, { alt: asInBook ? this.alt : undefined });
    };
    return { add, swap, isShown: () => fresh.isConnected };
  }

  restore() {
    for (const [node, children] of this.stored) node.replaceChildren(...children);
  }
}
