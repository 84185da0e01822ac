import { type FileHandle, open } from "node:fs/promises";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { inputErrorAt } from "../src/errors.ts";
import { decodeText } from "../src/formats/decode-text.ts";
import { type Parsed, refuse } from "../src/formats/parsing.ts";
import { fileFailure } from "./file-errors.ts";
import { type Loading, settle } from "./loading.ts";

const mebibyte = 1024 * 1024;
const headBytes = 64 * 1024;

/** Room for a workspace file of the largest grid in UTF-16. */
export const maximumTextBytes = 160 * mebibyte;

/** Sees a file's first bytes before the rest is read, and gives the most bytes that such a file may have. */
type Limit = (head: Uint8Array) => Parsed<number>;

/** Reads a file or a pipe. */
export function readBytes(path: string, limitFor: Limit = () => E.right(maximumTextBytes)): Loading<Uint8Array> {
  const attempt = <Value>(operation: () => Promise<Value>): Loading<Value> =>
    TE.tryCatch(operation, (error) => inputErrorAt(path, undefined, fileFailure(error)));
  return TE.bracket(
    attempt(() => open(path)),
    (file) =>
      pipe(
        attempt(() => file.read(Buffer.alloc(headBytes), 0, headBytes, null)),
        TE.map(({ buffer, bytesRead }) => ({ head: buffer.subarray(0, bytesRead) })),
        TE.bind("limit", ({ head }) => TE.fromEither(limitFor(head))),
        TE.bind("bytes", ({ head, limit }) => attempt(() => readRest(file, head, limit))),
        TE.flatMapEither(({ bytes, limit }) =>
          bytes
            ? E.right(bytes)
            : refuse(path, undefined, `this file is past the limit of ${Math.floor(limit / mebibyte)} MiB`),
        ),
      ),
    (file) => attempt(() => file.close()),
  );
}

/** The whole file, or `undefined` if it is past the limit. */
async function readRest(file: FileHandle, head: Buffer, limit: number): Promise<Uint8Array | undefined> {
  const { size } = await file.stat();
  for (let buffer = head, length = head.length; Math.max(size, length) <= limit; ) {
    // A pipe has no size, so its buffer grows as it goes.
    if (length === buffer.length)
      buffer = Buffer.concat([buffer, Buffer.alloc(1)], size >= length ? size + 1 : 2 * length);
    const { bytesRead } = await file.read(buffer, length, buffer.length - length, null);
    if (bytesRead === 0) return buffer.subarray(0, length);
    length += bytesRead;
  }
  return undefined;
}

/** The bytes of a user's text file as text, whatever its encoding, without a byte-order mark. */
export function textOf(bytes: Uint8Array, path: string): Parsed<string> {
  const text = decodeText(bytes);
  if (!text.includes("\0")) return E.right(text);
  const isZip = text.startsWith("PK");
  const cause = isZip ? "this is a spreadsheet or an archive; save it as CSV or plain text" : "this is not a text file";
  return refuse(path, undefined, cause);
}

/** Enough of a text to tell its format by. */
export function headOf(text: string): string {
  return text.slice(0, headBytes);
}

/** Reads a user's text file in UTF-8 or UTF-16. */
export function readText(path: string): Loading<string> {
  return TE.flatMapEither(readBytes(path), (bytes) => textOf(bytes, path));
}

/** As `readText`, but it rejects with an `InputError` that names the file. */
export function readInputText(path: string): Promise<string> {
  return settle(readText(path));
}
