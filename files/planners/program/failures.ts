import type { ProgramCommand } from "./command.ts";

export function whyNotStarted({ file, args }: ProgramCommand, { code, message }: NodeJS.ErrnoException): string {
  if (code !== "ENOENT") return message;
  if (args.length > 0) return `${file} is not on the PATH`;
  return "the interpreter that its first line names is missing, or that line ends in CRLF";
}

/** Of a Python traceback, the last file and line are kept, since a log holds this sentence and not the stream. */
export function describeExit(status: number | null, signal: string | null, errorTail: string): string {
  if (status === 0) return "it exited without an answer; it must keep reading until its input ends";
  const lastLine = errorTail.trim().split("\n").at(-1)?.trim().slice(0, 200);
  const [, file, line] = [...errorTail.matchAll(/^ {2}File "(.+)", line (\d+)/gm)].at(-1) ?? [];
  const said = lastLine ? `, after printing: ${lastLine}${file ? ` (${file}:${line})` : ""}` : "";
  return `a crash: it ended with ${signal ?? `exit status ${status}`}${said}`;
}
