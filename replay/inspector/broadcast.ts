import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { messageOf } from "../../src/errors.ts";
import type { Batch, Batches } from "../../src/log/events.ts";
import { LogDamage } from "../../src/log/log-parser.ts";
import type { PageMessage } from "./page-messages.ts";

/**
 * All that the server has to tell, as a list of lines that only grows, so a page resumes by its line count.
 * Lines are kept as bytes: outside the heap, they add nothing to the pauses of a mission in the same process.
 */
export class Broadcast {
  readonly id: string = randomUUID();
  readonly #lines: Buffer[] = [];
  readonly #batchLines: Buffer[] = [];
  #waiting: (() => void)[] = [];
  #logClosed = false;
  #stopped = false;

  get batchCount(): number {
    return this.#batchLines.length;
  }

  get isLogClosed(): boolean {
    return this.#logClosed;
  }

  async logClosed(): Promise<void> {
    while (!this.#logClosed && !this.#stopped) await this.#change();
  }

  publish(message: PageMessage): void {
    const line = Buffer.from(`${JSON.stringify(message)}\n`);
    this.#lines.push(line);
    if (message.kind === "batch") this.#batchLines.push(line);
    if (message.kind === "closed") this.#logClosed = true;
    this.#wake();
  }

  /** Publishes a log as it is read, and then how it closed. */
  async publishLog(batches: Batches): Promise<void> {
    try {
      for await (const events of batches) {
        if (this.#stopped) return;
        this.publish({ kind: "batch", events });
        // A source that never waits would keep the page from being served.
        await setImmediate();
      }
      this.publish({ kind: "closed" });
    } catch (error) {
      this.publish({ kind: "closed", problem: messageOf(error), isDamaged: error instanceof LogDamage || undefined });
    }
  }

  /** The lines so far. */
  get published(): readonly Buffer[] {
    return this.#lines;
  }

  stop(): void {
    this.#stopped = true;
    this.#wake();
  }

  batchAt(index: number): Batch {
    return JSON.parse(this.#batchLines[index].toString()).events;
  }

  /** The lines from `first` on, and then each new one until the broadcast stops. */
  async *lines(first: number): AsyncGenerator<Buffer> {
    for (let at = first; !this.#stopped; ) {
      if (at < this.#lines.length) yield this.#lines[at++];
      else await this.#change();
    }
  }

  /** The log from its start, waiting for new batches until it closes. */
  async *batches(): AsyncGenerator<Batch> {
    for (let at = 0; !this.#stopped; ) {
      if (at < this.batchCount) yield this.batchAt(at++);
      else if (this.#logClosed) return;
      else await this.#change();
    }
  }

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
