import { type FileHandle, open } from "node:fs/promises";
import { InputError, inputErrorAt, messageOf } from "../src/errors.ts";
import { decodeText } from "../src/formats/decode-text.ts";

const mebibyte = 1024 * 1024;

/** Room for a workspace file of the largest grid in UTF-16. */
export const maximumTextBytes = 160 * mebibyte;

const causes: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of this path is not a folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "this file system is read-only",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, in plain words. */
export function fileFailure(error: unknown): string {
  return causes[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

/**
 * Reads a file or a pipe. `limitFor` sees the first bytes before the rest is read; it returns the most bytes that
 * such a file may have, or throws to refuse it.
 */
export async function readInputBytes(path: string, limitFor: (head: Uint8Array) => number): Promise<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { size } = await file.stat();
    const first = await file.read(Buffer.alloc(64 * 1024), 0, 64 * 1024, null);
    const maximumBytes = limitFor(first.buffer.subarray(0, first.bytesRead));
    let [buffer, length] = [first.buffer, first.bytesRead];
    for (;;) {
      if (Math.max(size, length) > maximumBytes) {
        throw inputErrorAt(
          path,
          undefined,
          `this file is past the limit of ${Math.floor(maximumBytes / mebibyte)} MiB`,
        );
      }
      // A pipe has no size, so its buffer grows as it goes.
      if (length === buffer.length) buffer = Buffer.concat([buffer], size >= length ? size + 1 : 2 * length);
      const { bytesRead } = await file.read(buffer, length, buffer.length - length, null);
      if (bytesRead === 0) return buffer.subarray(0, length);
      length += bytesRead;
    }
  } catch (error) {
    throw error instanceof InputError ? error : inputErrorAt(path, undefined, fileFailure(error));
  } finally {
    await file?.close();
  }
}

/** The bytes of a user's text file as text, whatever its encoding, without a byte-order mark. */
export function textOf(bytes: Uint8Array, path: string): string {
  const text = decodeText(bytes);
  if (!text.includes("\0")) return text;
  const isZip = text.startsWith("PK");
  const cause = isZip ? "this is a spreadsheet or an archive; save it as CSV or plain text" : "this is not a text file";
  throw inputErrorAt(path, undefined, cause);
}

/** Reads a user's text file in UTF-8 or UTF-16. Throws an `InputError` that names the file. */
export async function readInputText(path: string): Promise<string> {
  return textOf(await readInputBytes(path, () => maximumTextBytes), path);
}
