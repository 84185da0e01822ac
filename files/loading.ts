import type { TaskEither } from "fp-ts/lib/TaskEither.js";
import type { InputError } from "../src/errors.ts";
import { orThrow, type Reporting } from "../src/formats/parsing.ts";

/** Reading that has not begun yet, and gives a value or its first complaint. */
export type Loading<Value> = TaskEither<InputError, Value>;

/** Runs the loading for a caller who prefers promises: it rejects with the `InputError`. */
export async function settle<Value>(loading: Loading<Value>): Promise<Value> {
  return orThrow(await loading());
}

export interface Warned {
  /** What may not be as the user meant it. `onWarning` hears the same, even if loading then fails. */
  readonly warnings: readonly string[];
}

/** As `settle`, and the value carries the warnings that came up. */
export async function settleWithWarnings<Options extends Reporting, Value extends object>(
  options: Options,
  load: (options: Options) => Loading<Value>,
): Promise<Value & Warned> {
  const warnings: string[] = [];
  const onWarning = (warning: string): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  return { ...(await settle(load({ ...options, onWarning }))), warnings };
}
