import { appendFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { CoveyError, messageOf } from "../../src/errors.ts";
import { type Result, resultSchema } from "./result.ts";

/** Every result that a folder has seen, a line each. The last line with a key counts. */
export class Journal {
  readonly results = new Map<string, Result>();
  readonly #path: string;

  /** Opens or creates the file, and cuts off a line that a crash left torn. */
  constructor(path: string, onWarning: (text: string) => void) {
    this.#path = path;
    const bytes = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    const wholeBytes = bytes.lastIndexOf("\n") + 1;
    this.#append("");
    if (wholeBytes < bytes.length) {
      truncateSync(path, wholeBytes);
      onWarning(`${path}: dropped its last line, which was cut short`);
    }
    for (const [index, line] of bytes.toString("utf8", 0, wholeBytes).split("\n").entries()) {
      if (line.trim() === "") continue;
      const result = parseResult(line.trim());
      if (result) this.results.set(result.key, result);
      // A result of another version may lack figures. Its key is stale too.
      else if (!/^{"key":"\w+","planner":.*}$/.test(line.trim()))
        onWarning(`${path}:${index + 1}: this line is not a result, and is ignored`);
    }
  }

  add(result: Result): void {
    this.#append(`${JSON.stringify(result)}\n`);
    this.results.set(result.key, result);
  }

  #append(text: string): void {
    try {
      appendFileSync(this.#path, text);
    } catch (error) {
      throw new CoveyError(`${this.#path}: cannot store results here (${messageOf(error)})`);
    }
  }
}

function parseResult(line: string): Result | undefined {
  try {
    return resultSchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
