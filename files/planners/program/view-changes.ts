import { cellLetters, type View } from "../../../src/view.ts";
import type { ViewMessage } from "./messages.ts";

/** Keeps a copy of the view that a program has, so that it is sent only what changed. */
export class SentView {
  #width = 0;
  #cells = Buffer.alloc(0);
  #view: View | undefined;

  /** What turns the program's view into this one. Views may come in any order, and from any mission. */
  update(view: View): ViewMessage {
    const { width, height } = view;
    const edited = this.#view && view.changesSince(this.#view)?.map((cell) => Math.floor(cell / width));
    this.#view = view;
    const [cells, sent] = [view.cells() as Uint8Array, this.#cells];
    if (width !== this.#width || cells.length !== sent.length) {
      [this.#width, this.#cells] = [width, Buffer.from(cells)];
      return { width, height, rows: view.rows() };
    }
    const changes: [number, number, string][] = [];
    for (const y of edited ? Int32Array.from(new Set(edited)).sort() : Array(height).keys()) {
      const first = y * width;
      if (sent.compare(cells, first, first + width, first, first + width) === 0) continue;
      for (let x = 0; x < width; x++) {
        if (sent[first + x] === cells[first + x]) continue;
        sent[first + x] = cells[first + x];
        changes.push([x, y, cellLetters[cells[first + x]]]);
      }
    }
    // A change takes a dozen letters, and a cell in a row one.
    return changes.length > 64 + cells.length / 12 ? { width, height, rows: view.rows() } : { width, height, changes };
  }
}
