import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import type { GridMap } from "../../src/maps/grid-map.ts";
import { projectRoot, scratchFolder } from "../harness/cli.ts";

export const sharedMaps = join(projectRoot, "../shared/maps");
export const hasSharedMaps = existsSync(sharedMaps);

/** Writes files into a new scratch folder, and returns their paths in the same order. */
export function files(contents: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  return Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

/** Collects what the current test writes to stderr. */
export function captureStderr() {
  const spy = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([text]) => text).join("");
}

/** A map's rows: # is an obstacle and x is off limits. */
export function drawn({ width, height, free, keepOut = [] }: GridMap) {
  const letters: string[] = Array.from(free, (isFree) => (isFree ? "." : "#"));
  for (const [x, y, length] of keepOut) letters.fill("x", y * width + x, y * width + x + length);
  return Array.from({ length: height }, (_, y) => letters.slice(y * width, (y + 1) * width).join(""));
}

/** The same text as other programs save it. */
export const savedForms: Record<string, (text: string) => string | Uint8Array> = {
  "as it is": (text) => text,
  "with a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "with CR alone": (text) => text.replaceAll("\n", "\r"),
  "in UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "in big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "double-spaced, with trailing blanks": (text) => text.replaceAll("\n", " \n\n"),
  "without a final newline": (text) => text.trimEnd(),
};

export function pngChunk(type: string, data: Uint8Array) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A PNG file around `rows`, the unpacked data with its filter bytes, whether or not that fits the header. */
export function png(
  header: { width: number; height: number; depth?: number; colourType?: number; interlace?: number },
  rows: number[] | Uint8Array,
  ...chunks: Uint8Array[]
) {
  const { width, height, depth = 8, colourType = 0, interlace = 0 } = header;
  const fields = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourType, 0, 0, interlace]);
  fields.writeUInt32BE(width);
  fields.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    pngChunk("IHDR", fields),
    ...chunks,
    pngChunk("IDAT", deflateSync(Uint8Array.from(rows))),
    pngChunk("IEND", new Uint8Array()),
  ]);
}
