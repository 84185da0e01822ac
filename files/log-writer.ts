import { closeSync, existsSync, fsyncSync, ftruncateSync, openSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CoveyError, InputError } from "../src/errors.ts";
import type { SealedBatch } from "../src/log/chain.ts";

const causes: Readonly<Record<string, string>> = {
  EEXIST: "this file exists already; give --force to replace it",
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EISDIR: "this is a folder",
  EACCES: "there is no permission to write it",
  ENOSPC: "the disk is full",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return causes[code] ?? message;
}

/** Writes a log batch by batch, so that a crash leaves whole horizons. A name that ends in .gz is gzipped. */
export class LogFileWriter {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #existed: boolean;
  #isEmpty = true;

  /** Claims the file. One that is to be replaced keeps its content until the first batch. */
  constructor(path: string, replace: boolean) {
    this.#path = path;
    this.#existed = existsSync(path);
    try {
      this.#descriptor = openSync(path, replace ? "a" : "wx");
    } catch (error) {
      throw new InputError(`${path}: ${causeOf(error)}`);
    }
  }

  write({ lines }: SealedBatch): void {
    const text = `${lines.join("\n")}\n`;
    try {
      if (this.#isEmpty) ifRegularFile(() => ftruncateSync(this.#descriptor));
      // Gzip members may follow one another, and each batch is then whole by itself.
      writeFileSync(this.#descriptor, /\.gz$/i.test(this.#path) ? gzipSync(text) : text);
      this.#isEmpty = false;
    } catch (error) {
      throw new CoveyError(`${this.#path}: ${causeOf(error)}`);
    }
  }

  close(): void {
    ifRegularFile(() => fsyncSync(this.#descriptor));
    closeSync(this.#descriptor);
    if (this.#isEmpty && !this.#existed) rmSync(this.#path, { force: true });
  }
}

/** A pipe or a device can be neither truncated nor synced, and needs neither. */
function ifRegularFile(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EINVAL") throw error;
  }
}
