import type { Either } from "fp-ts/lib/Either.js";
import { type InputError, inputErrorAt } from "../errors.ts";
import type { GridSize } from "../grid.ts";
import { plural } from "../plural.ts";
import { decodeText } from "./decode-text.ts";
import { checkImageSize, type Image } from "./image.ts";
import { attempt, quote } from "./parsing.ts";

const [lineFeed, carriageReturn, space, hash, zero] = Array.from("\n\r #0", (letter) => letter.charCodeAt(0));

/** Reads the decimal numbers of a header or of an ASCII image, past blanks and comments. */
class NumberScanner {
  readonly bytes: Uint8Array;
  readonly file: string;
  /** Starts after the two letters of the signature. */
  position = 2;

  constructor(bytes: Uint8Array, file: string) {
    this.file = file;
    // An ASCII image may have been saved by a text editor.
    const isPlain = bytes[0] === "P".charCodeAt(0) && bytes[1] !== 0;
    this.bytes = isPlain ? bytes : new TextEncoder().encode(decodeText(bytes));
  }

  /** `undefined` at the end of the file. */
  next(): number | undefined {
    const { bytes } = this;
    for (let inComment = false; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      inComment = byte === hash || (inComment && byte !== lineFeed && byte !== carriageReturn);
      if (!inComment && byte > space) break;
    }
    if (this.position === bytes.length) return undefined;
    let value = 0;
    for (; bytes[this.position] > space && bytes[this.position] !== hash; this.position++) {
      const digit = bytes[this.position] - zero;
      if (digit < 0 || digit > 9)
        throw this.error(`${quote(String.fromCharCode(digit + zero))} is not part of a whole number`);
      value = value * 10 + digit;
    }
    return value;
  }

  error(cause: string): InputError {
    const line = this.bytes.subarray(0, this.position).reduce((count, byte) => count + Number(byte === lineFeed), 1);
    return inputErrorAt(this.file, line, cause);
  }
}

interface Header extends GridSize {
  readonly maximum: number;
  readonly channels: number;
  readonly isAscii: boolean;
}

function readHeader(scanner: NumberScanner): Header {
  const kind = String.fromCharCode(scanner.bytes[1]);
  const [width, height, maximum] = [scanner.next(), scanner.next(), scanner.next()];
  if (width === undefined || height === undefined || maximum === undefined) {
    throw scanner.error("the header ends before it has given width, height and the level of white");
  }
  checkImageSize({ width, height }, scanner.file);
  if (maximum < 1 || maximum > 65535) throw scanner.error(`the level of white must be from 1 to 65535, not ${maximum}`);
  return { width, height, maximum, channels: "36".includes(kind) ? 3 : 1, isAscii: "23".includes(kind) };
}

/** The size of a PGM image, from its first bytes. */
export function parsePgmSize(head: Uint8Array, file: string): Either<InputError, GridSize> {
  return attempt(() => readHeader(new NumberScanner(head, file)));
}

/** Reads a PGM or PPM image, ASCII or binary, of 8 or 16 bits. */
export function parsePgm(bytes: Uint8Array, file: string): Either<InputError, Image> {
  return attempt(() => {
    const scanner = new NumberScanner(bytes, file);
    const header = readHeader(scanner);
    const { width, height, maximum, channels } = header;
    const samples = header.isAscii ? asciiSamples(scanner, header) : binarySamples(scanner, header);
    for (let at = 0; at < samples.length; at++) {
      if (samples[at] > maximum) throw inputErrorAt(file, undefined, tooBright(samples[at], header));
    }
    const levelAt = (index: number): number =>
      channels === 1 ? samples[index] : samples[3 * index] + samples[3 * index + 1] + samples[3 * index + 2];
    return { width, height, white: maximum * channels, levelAt };
  });
}

function asciiSamples(scanner: NumberScanner, header: Header): Uint16Array {
  const count = header.width * header.height * header.channels;
  const samples = new Uint16Array(Math.min(count, scanner.bytes.length));
  for (let at = 0; at < count; at++) {
    const value = scanner.next();
    if (value === undefined) throw cutShort(at, header, scanner.file);
    if (value > header.maximum) throw scanner.error(tooBright(value, header));
    samples[at] = value;
  }
  if (scanner.next() !== undefined) {
    throw scanner.error(`there are more pixels than the header's ${header.width}×${header.height}`);
  }
  return samples;
}

function binarySamples({ bytes, position, file }: NumberScanner, header: Header): Uint8Array | Uint16Array {
  const count = header.width * header.height * header.channels;
  const sampleBytes = header.maximum > 255 ? 2 : 1;
  // One blank ends the header. Only the file's length tells a Windows line end from a first pixel of level 10.
  const hasSpareByte = bytes.length - position - 1 > count * sampleBytes;
  const endsInCrlf = bytes[position] === carriageReturn && bytes[position + 1] === lineFeed && hasSpareByte;
  const data = bytes.subarray(position + (endsInCrlf ? 2 : 1));
  if (data.length < count * sampleBytes) throw cutShort(data.length / sampleBytes, header, file);
  if (sampleBytes === 1) return data.subarray(0, count);
  return new Uint16Array(count).map((_, at) => data[2 * at] * 256 + data[2 * at + 1]);
}

function tooBright(level: number, header: Header): string {
  return `a pixel has level ${level}, but the header says that white is ${header.maximum}`;
}

function cutShort(samples: number, { width, height, channels }: Header, file: string): InputError {
  const held = plural(Math.floor(samples / channels), "pixel");
  return inputErrorAt(
    file,
    undefined,
    `this image is cut short: it holds ${held}, but the header says ${width}×${height}`,
  );
}
