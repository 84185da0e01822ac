import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CoveyError, InputError } from "../src/errors.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import type { Batch } from "../src/log/events.ts";
import { fileFailure } from "./file-errors.ts";
import { checkOutput, writeOutput } from "./write-output.ts";

// Gzipped one by one, the small batches of continuous timing would take three times the space.
const memberLength = 128 * 1024;
const longestGatheringMs = 1000;

/**
 * Writes a log in whole batches, so that a crash leaves whole horizons. A name that ends in .gz is gzipped, and then
 * the file may be a second behind.
 */
export class LogFileWriter {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #existed: boolean;
  readonly #isGzipped: boolean;
  #isEmpty = true;
  #gathered = "";
  #timer: NodeJS.Timeout | undefined;
  #failure: CoveyError | undefined;

  /** Claims the file. One that is to be replaced keeps its content until the first batch. */
  constructor(path: string, replace = false) {
    this.#path = path;
    this.#isGzipped = /\.gz$/i.test(path);
    this.#existed = existsSync(path);
    try {
      this.#descriptor = openSync(path, replace ? "a" : "wx");
    } catch (error) {
      throw new InputError(`${path}: ${fileFailure(error, "writing")}`);
    }
  }

  write(batch: Batch | SealedBatch): void {
    this.#gathered += textOf(batch);
    if (!this.#isGzipped || this.#isEmpty || this.#gathered.length >= memberLength) this.#flush();
    else this.#timer ??= setTimeout(() => this.#flush(), longestGatheringMs).unref();
    this.#throwFailure();
  }

  close(): void {
    this.#flush();
    ifRegularFile(() => fsyncSync(this.#descriptor));
    closeSync(this.#descriptor);
    if (this.#isEmpty && !this.#existed) rmSync(this.#path, { force: true });
    this.#throwFailure();
  }

  /** A timer calls this too, so a failure is kept for the next caller. */
  #flush(): void {
    const text = this.#gathered;
    clearTimeout(this.#timer);
    [this.#gathered, this.#timer] = ["", undefined];
    if (text === "" || this.#failure) return;
    try {
      if (this.#isEmpty) ifRegularFile(() => ftruncateSync(this.#descriptor));
      // Gzip members may follow one another, and each is whole by itself.
      writeFileSync(this.#descriptor, this.#isGzipped ? gzipSync(text) : text);
      this.#isEmpty = false;
    } catch (error) {
      this.#failure = new CoveyError(`${this.#path}: ${fileFailure(error, "writing")}`);
    }
  }

  #throwFailure(): void {
    if (this.#failure) throw this.#failure;
  }
}

/** Writes a whole log, such as `simulateLog` or `readLogFile` gives. A file that exists is replaced only with `force`. */
export async function writeLogFile(
  path: string,
  batches: Iterable<Batch | SealedBatch> | AsyncIterable<Batch | SealedBatch>,
  options: { readonly force?: boolean } = {},
): Promise<void> {
  await checkOutput(path, options);
  await writeOutput(path, textsOf(batches), options);
}

async function* textsOf(batches: Parameters<typeof writeLogFile>[1]): AsyncGenerator<string> {
  for await (const batch of batches) yield textOf(batch);
}

function textOf(batch: Batch | SealedBatch): string {
  return `${("lines" in batch ? batch.lines : batch.map((event) => JSON.stringify(event))).join("\n")}\n`;
}

/** A pipe or a device can be neither truncated nor synced, and needs neither. */
function ifRegularFile(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EINVAL") throw error;
  }
}
