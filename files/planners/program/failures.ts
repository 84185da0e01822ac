import type { ProgramCommand } from "./command.ts";

export function whyNotStarted({ file, args }: ProgramCommand, { code, message }: NodeJS.ErrnoException): string {
  if (code !== "ENOENT") return message;
  if (args.length > 0) return `${file} is not on the PATH`;
  return "the interpreter that its first line names is missing, or that line ends in CRLF";
}

/** What a Python traceback says is kept, since a log holds this sentence and not the stream. */
export function describeExit(status: number | null, signal: string | null, errorTail: string, script: string): string {
  if (status === 0) return "it exited without an answer; it must keep reading until its input ends";
  const [traceback = ""] = /^ {2}File ".*/ms.exec(errorTail.split(/^Traceback /m).at(-1) ?? "") ?? [];
  // An exception's text can run over several lines, of which the first names it.
  const lastWords = /^\S.*/m.exec(traceback)?.[0] ?? errorTail.trim().split("\n").at(-1);
  const said = lastWords ? `, after printing: ${lastWords.trim().slice(0, 200)}${placeIn(traceback, script)}` : "";
  return `a crash: it ended with ${signal ?? `exit status ${status}`}${said}`;
}

/** Where the exception arose and, if that is in a library, the script's own line that led there. */
function placeIn(traceback: string, script: string): string {
  const frames = Array.from(traceback.matchAll(/^ {2}File "(.+)", line (\d+)/gm), ([, file, line]) => ({ file, line }));
  const places = new Set([frames.at(-1), frames.findLast(({ file }) => file === script)]);
  const named = [...places].flatMap((frame) => (frame ? [`${frame.file}:${frame.line}`] : []));
  return named.length > 0 ? ` (${named.join(", called from ")})` : "";
}
