import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CoveyError, InputError } from "../src/errors.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import type { Batch } from "../src/log/events.ts";
import { fileFailure } from "./file-errors.ts";
import { checkOutput, writeOutput } from "./write-output.ts";

/** Writes a log batch by batch, so that a crash leaves whole horizons. A name that ends in .gz is gzipped. */
export class LogFileWriter {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #existed: boolean;
  #isEmpty = true;

  /** Claims the file. One that is to be replaced keeps its content until the first batch. */
  constructor(path: string, replace = false) {
    this.#path = path;
    this.#existed = existsSync(path);
    try {
      this.#descriptor = openSync(path, replace ? "a" : "wx");
    } catch (error) {
      throw new InputError(`${path}: ${fileFailure(error, "writing")}`);
    }
  }

  write(batch: Batch | SealedBatch): void {
    const text = textOf(batch);
    try {
      if (this.#isEmpty) ifRegularFile(() => ftruncateSync(this.#descriptor));
      // Gzip members may follow one another, and each batch is then whole by itself.
      writeFileSync(this.#descriptor, /\.gz$/i.test(this.#path) ? gzipSync(text) : text);
      this.#isEmpty = false;
    } catch (error) {
      throw new CoveyError(`${this.#path}: ${fileFailure(error, "writing")}`);
    }
  }

  close(): void {
    ifRegularFile(() => fsyncSync(this.#descriptor));
    closeSync(this.#descriptor);
    if (this.#isEmpty && !this.#existed) rmSync(this.#path, { force: true });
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
