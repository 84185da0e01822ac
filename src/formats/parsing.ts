import { type Either, left, right } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import type { GridSize } from "../grid.ts";
import { limits } from "../limits.ts";

/** What a reader gives: a value, or its first complaint. */
export type Parsed<Value> = Either<InputError, Value>;

export function refuse(file: string, line: number | undefined, cause: string): Parsed<never> {
  return left(inputErrorAt(file, line, cause));
}

/** Where a reader's remarks go. Nothing is printed unless these do it. */
export interface Reporting {
  /** Something that may not be what the user meant. */
  readonly onWarning?: (warning: string) => void;
  /** How the input was understood. */
  readonly onNote?: (note: string) => void;
}

/** For the edge of the library, where callers expect exceptions. */
export function orThrow<Value>(result: Either<InputError, Value>): Value {
  if (result._tag === "Left") throw result.left;
  return result.right;
}

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
  /** As it was before trimming. */
  readonly raw: string;
}

/** The lines that are not blank, trimmed, one at a time. Trimming also drops a byte-order mark. */
export function* linesOf(text: string): Generator<Line, void> {
  const lineEnd = /\r*\n|\r/g;
  for (let number = 1, start = 0; start < text.length; number++) {
    const end = lineEnd.exec(text);
    const raw = text.slice(start, end?.index);
    if (raw.trim() !== "") yield { number, text: raw.trim(), raw };
    start = end ? lineEnd.lastIndex : text.length;
  }
}

/** A user's text for an error message, cut to a length that keeps the message readable. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function checkGridSize(size: GridSize, file: string, line?: number): Parsed<GridSize> {
  const shown = `${size.width}×${size.height}`;
  if (size.width < 1 || size.height < 1) return refuse(file, line, `this map is empty (${shown} cells)`);
  if (Math.max(size.width, size.height) <= limits.cellsPerSide) return right(size);
  return refuse(file, line, `this map has ${shown} cells, past the limit of ${limits.cellsPerSide} a side`);
}
