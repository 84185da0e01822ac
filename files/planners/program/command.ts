import { accessSync, constants, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, inputErrorAt } from "../../../src/errors.ts";

export interface ProgramCommand {
  readonly file: string;
  readonly args: readonly string[];
  /** How long it may take over one answer. */
  readonly timeoutSeconds: number;
}

/** How the file is started. No shell reads its name. */
export function commandFor(path: string): ProgramCommand {
  const [file, timeoutSeconds] = [resolve(path), readTimeout()];
  const isWindows = process.platform === "win32";
  if (/\.py$/i.test(path)) {
    // A first line that ends in CRLF names no interpreter that the system can find.
    const namesItsPython = !isWindows && isExecutable(file) && /^#![^\r\n]*\n/.test(readFileSync(file, "latin1"));
    if (!namesItsPython) return { file: isWindows ? "python" : "python3", args: [file], timeoutSeconds };
  }
  if (isExecutable(file)) return { file, args: [], timeoutSeconds };
  const advice = "compile it, or make it executable with chmod +x";
  throw inputErrorAt(path, undefined, `this is no JavaScript, TypeScript or Python file, and no program; ${advice}`);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function readTimeout(): number {
  const text = process.env.COVEY_PLANNER_TIMEOUT || "60";
  const seconds = Number(text);
  if (seconds > 0 && seconds <= 86_400) return seconds;
  throw new InputError(`COVEY_PLANNER_TIMEOUT is "${text}", but must be a number of seconds, above 0 and up to 86400`);
}
