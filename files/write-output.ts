import { randomBytes } from "node:crypto";
import { constants, createWriteStream, rmSync, type Stats } from "node:fs";
import { access, open, realpath, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { CoveyError, inputErrorAt } from "../src/errors.ts";
import { fileFailure } from "./file-errors.ts";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

export interface OutputOptions {
  readonly force?: boolean;
  /** Files that the command reads. Not even `force` replaces one. */
  readonly inputs?: readonly (string | undefined)[];
}

/** Throws an `InputError` if `path` may not be written. Call it before the work. */
export async function checkOutput(path: string, { force, inputs = [] }: OutputOptions): Promise<void> {
  const refuse = (cause: string): Error => inputErrorAt(path, undefined, cause);
  const existing = await statOf(path);
  if (existing?.isDirectory() || /(^|[\\/])$/.test(path)) throw refuse("this is a folder; give a file's name");
  if (existing && !existing.isFile()) return;
  for (const input of existing ? inputs : []) {
    const source = input === undefined ? undefined : await statOf(input);
    if (source?.ino === existing?.ino && source?.dev === existing?.dev) {
      throw refuse("this command reads that file, so it will not write over it; give another name");
    }
  }
  if (existing && !force) throw refuse("this file exists; give another name, or --force to replace it");
  await access(`${dirname(path)}/`, constants.W_OK).catch((error: unknown) => {
    throw refuse(`cannot write into ${dirname(path)}: ${fileFailure(error)}`);
  });
}

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. */
export async function writeOutput(path: string, chunks: Chunks, options: OutputOptions): Promise<void> {
  const pour = (sink: Writable): Promise<void> =>
    /\.gz$/i.test(path) ? pipeline(chunks, createGzip(), sink) : pipeline(chunks, sink);
  try {
    const existing = await statOf(path);
    // A pipe or a device cannot be replaced.
    if (existing && !existing.isFile()) await pour(createWriteStream(path));
    else await replaceWhole(path, existing, pour, options);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new CoveyError(`${path}: this file could not be written: ${fileFailure(error)}`);
  }
}

async function replaceWhole(
  path: string,
  existing: Stats | undefined,
  pour: (sink: Writable) => Promise<void>,
  options: OutputOptions,
): Promise<void> {
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.covey-${randomBytes(6).toString("hex")}.part`);
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const discard = (): void => rmSync(draft, { force: true });
  const discardAndDie = (signal: NodeJS.Signals): void => {
    // A program that handles the signal itself decides whether to go on.
    if (process.listenerCount(signal) > 1) return;
    discard();
    process.off(signal, discardAndDie).kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, discardAndDie);
  process.on("exit", discard);
  try {
    await pour((await open(draft, "wx", existing?.mode)).createWriteStream());
    // Something else may have made the file during the work.
    await checkOutput(path, options);
    await rename(draft, target);
  } finally {
    discard();
    process.off("exit", discard);
    for (const signal of signals) process.off(signal, discardAndDie);
  }
}

/** Writes to stdout, and stops quietly when a reader such as `head` has had enough. */
export async function printChunks(chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    const failure = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (failure) return;
  }
}

function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}
