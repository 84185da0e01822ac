import { inflateSync } from "node:zlib";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { PNG } from "pngjs";
import { messageOf } from "../src/errors.ts";
import { checkImageSize, type Image } from "../src/formats/image.ts";
import { type Parsed, refuse } from "../src/formats/parsing.ts";
import type { GridSize } from "../src/grid.ts";

/** The size of a PNG image, from its first bytes. */
export function pngSize(head: Uint8Array, file: string): Parsed<GridSize> {
  const bytes = bufferOf(head);
  if (bytes.length < 33 || bytes.toString("latin1", 12, 16) !== "IHDR") return damaged(file, "it has no header");
  return checkImageSize({ width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }, file);
}

export function readPng(contents: Uint8Array, file: string): Parsed<Image> {
  return E.flatMap(pngSize(contents, file), (size) =>
    pipe(
      checkedChunks(bufferOf(contents), size),
      E.flatMap((bytes) => E.tryCatch(() => PNG.sync.read(bytes).data, messageOf)),
      E.match(
        (cause) => damaged(file, cause),
        (data) => E.right(imageOf(size, data)),
      ),
    ),
  );
}

function imageOf(size: GridSize, data: Buffer): Image {
  const levelAt = (index: number): number =>
    data[4 * index + 3] === 255 ? data[4 * index] + data[4 * index + 1] + data[4 * index + 2] : -1;
  return { ...size, white: 3 * 255, levelAt };
}

/**
 * The file up to its end mark, once its pixel data is known to fit its header. The decoder itself unpacks an
 * interlaced image without a bound, and makes up the pixels that are missing from a short one.
 */
function checkedChunks(bytes: Buffer, size: GridSize): E.Either<string, Buffer> {
  const packed: Buffer[] = [];
  let end = 8;
  for (let type = ""; type !== "IEND"; ) {
    const start = end;
    end = start + 12 + (start + 12 <= bytes.length ? bytes.readUInt32BE(start) : 0);
    if (end > bytes.length) return E.left("it is cut short");
    type = bytes.toString("latin1", start + 4, start + 8);
    if (type === "IHDR" && start > 8) return E.left("it has two headers");
    if (type === "IDAT") packed.push(bytes.subarray(start + 8, end - 4));
  }
  const [depth, colourType, , , interlace] = bytes.subarray(24, 29);
  const channels = channelsByColourType[colourType];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) return E.left("its header names no known kind of pixel");
  const expected = unpackedBytes(size, depth * channels, interlace === 1);
  const pixels = `its ${size.width}×${size.height} pixels`;
  return pipe(
    E.tryCatch(
      () => inflateSync(Buffer.concat(packed), { maxOutputLength: expected }).length,
      (error) =>
        (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE"
          ? `it unpacks to more than ${pixels}`
          : messageOf(error),
    ),
    E.flatMap((length) =>
      length < expected ? E.left(`it holds fewer than ${pixels}`) : E.right(bytes.subarray(0, end)),
    ),
  );
}

const channelsByColourType: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** The first column and row of each interlacing pass, and its strides. */
const interlacedPasses = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function unpackedBytes(size: GridSize, pixelBits: number, isInterlaced: boolean): number {
  let total = 0;
  for (const [x, y, strideX, strideY] of isInterlaced ? interlacedPasses : [[0, 0, 1, 1]]) {
    const [columns, rows] = [Math.ceil((size.width - x) / strideX), Math.ceil((size.height - y) / strideY)];
    if (columns > 0) total += rows * (1 + Math.ceil((columns * pixelBits) / 8));
  }
  return total;
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function damaged(file: string, cause: string): Parsed<never> {
  return refuse(file, undefined, `this PNG image is damaged: ${cause}`);
}
