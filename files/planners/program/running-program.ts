import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { writeSync } from "node:fs";
import { limits } from "../../../src/limits.ts";
import type { ProgramCommand } from "./command.ts";
import { describeExit, whyNotStarted } from "./failures.ts";
import { signalGroup, spawnGroup } from "./process-group.ts";

/** Enough for a traceback that runs deep into a library. */
const errorTailLength = 16_000;

/** One run of a planner program. Every way in which it can fail to print a line becomes a sentence. */
export class RunningProgram {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #timeoutSeconds: number;
  #output = "";
  #errorTail = "";
  /** Why no more lines will come. */
  #failure: string | undefined;
  #isOver = false;
  #wake: (() => void) | undefined;

  constructor(command: ProgramCommand) {
    this.#timeoutSeconds = command.timeoutSeconds;
    this.#child = spawnGroup(command);
    this.#child.on("error", (error: NodeJS.ErrnoException) => this.#end(whyNotStarted(command, error)));
    const script = command.args[0] ?? command.file;
    this.#child.on("close", (status, signal) => this.#end(describeExit(status, signal, this.#errorTail, script)));
    // A program that has stopped reading is reported by how it ends.
    this.#child.stdin.on("error", () => {});
    this.#child.stdout.setEncoding("utf8").on("data", (text: string) => {
      if (this.#failure === undefined) this.#output += text;
      if (this.#output.length > limits.logLineBytes) this.#end("it printed more than the limit of 32 MiB for a line");
      if (text.includes("\n")) this.#wake?.();
    });
    this.#child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.#errorTail = (this.#errorTail + text).slice(-errorTailLength);
      passOn(text);
    });
  }

  send(line: string): void {
    this.#child.stdin.write(`${line}\n`);
  }

  /** The next line that is not blank. */
  async nextLine(): Promise<string> {
    const cause = `it gave no answer in ${this.#timeoutSeconds} s (COVEY_PLANNER_TIMEOUT sets that)`;
    const timer = setTimeout(() => this.giveUp(cause), this.#timeoutSeconds * 1000);
    try {
      for (;;) {
        const output = this.#output.trimStart();
        const end = output.indexOf("\n");
        this.#output = output.slice(end + 1);
        if (end >= 0) return output.slice(0, end);
        if (this.#isOver) throw new Error(this.#failure);
        await new Promise<void>((wake) => {
          this.#wake = wake;
        });
      }
    } finally {
      clearTimeout(timer);
      this.#wake = undefined;
    }
  }

  /** Ends a program that an answer is due from. It is interrupted first, on which Python prints where it was. */
  giveUp(cause: string): void {
    if (!this.#wake) return;
    const advice = this.#output.trim() === "" ? "is its output flushed" : "does its answer end with a newline";
    this.#failure ??= `a hang: ${cause}; if it is not still at work, ${advice}?`;
    signalGroup(this.#child, "SIGINT");
    setTimeout(() => this.kill(), 1000);
  }

  kill(): void {
    this.#end("it was stopped");
  }

  #end(failure: string): void {
    const isAlive = this.#child.exitCode === null && this.#child.signalCode === null;
    if (isAlive) signalGroup(this.#child, "SIGKILL");
    this.#failure ??= failure;
    this.#isOver = true;
    this.#wake?.();
  }
}

/** A thread's `process.stderr` goes through the main thread, which is asleep. */
function passOn(text: string): void {
  let bytes = Buffer.from(text);
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(2, bytes));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}
