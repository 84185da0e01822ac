/** A failure whose message is written for the user, so it is shown without a stack trace. */
export class CoveyError extends Error {
  override name = "CoveyError";
}

/** Bad usage or bad input. The command line exits with 2 for these, and with 1 for any other `CoveyError`. */
export class InputError extends CoveyError {
  override name = "InputError";
}

/** An error in the form `file:line: cause`. */
export function inputErrorAt(file: string, line: number | undefined, cause: string): InputError {
  return new InputError(line === undefined ? `${file}: ${cause}` : `${file}:${line}: ${cause}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
