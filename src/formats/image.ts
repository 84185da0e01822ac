import { right } from "fp-ts/lib/Either.js";
import type { GridSize } from "../grid.ts";
import { limits } from "../limits.ts";
import { decodeText } from "./decode-text.ts";
import { type Parsed, refuse } from "./parsing.ts";

/** An image reduced to brightness. Its top row comes first. */
export interface Image extends GridSize {
  /** The level of white. A colour's level is the sum of its channels, which keeps their mean exact. */
  readonly white: number;
  /** -1 for a pixel that is not opaque. */
  levelAt(index: number): number;
}

const signatures = {
  PNG: /^.PNG/su,
  PGM: /^P[2356][\s#]/,
  PBM: /^P[14]\s/,
  JPEG: /^ÿØÿ/,
  GIF: /^GIF8[79]a/,
  BMP: /^BM.{4}\0{4}/s,
  TIFF: /^(II\*\0|MM\0\*)/,
  WebP: /^RIFF.{4}WEBP/s,
};

export type ImageKind = keyof typeof signatures;

/** The kind of image that opens with these bytes, if any. "PGM" includes its colour form, PPM. */
export function imageKindOf(head: Uint8Array): ImageKind | undefined {
  const start = head.subarray(0, 12);
  const readings = [String.fromCharCode(...start), decodeText(start.subarray(0, 8))];
  return (Object.keys(signatures) as ImageKind[]).find((kind) => readings.some((text) => signatures[kind].test(text)));
}

export function checkImageSize({ width, height }: GridSize, file: string): Parsed<GridSize> {
  if (width < 1 || height < 1) return refuse(file, undefined, `this image is empty (${width}×${height} pixels)`);
  if (width * height <= limits.imagePixels) return right({ width, height });
  const cause = `this image has ${width}×${height} pixels, past the limit of ${limits.imagePixels / 1e6} megapixels`;
  return refuse(file, undefined, cause);
}
