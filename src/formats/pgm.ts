import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { GridSize } from "../grid.ts";
import { plural } from "../plural.ts";
import { decodeText } from "./decode-text.ts";
import { checkImageSize, type Image } from "./image.ts";
import { type Parsed, quote, refuse } from "./parsing.ts";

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

  /** `undefined` at the end of the file, and at a letter that is no digit. */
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
      if (digit < 0 || digit > 9) return undefined;
      value = value * 10 + digit;
    }
    return value;
  }

  /** Why `next` gave no number: the letter that stopped it, or else `atEnd`. */
  stopped(atEnd: Parsed<never>): Parsed<never> {
    if (this.position === this.bytes.length) return atEnd;
    return this.refuse(`${quote(String.fromCharCode(this.bytes[this.position]))} is not part of a whole number`);
  }

  refuse(cause: string): Parsed<never> {
    const line = this.bytes.subarray(0, this.position).reduce((count, byte) => count + Number(byte === lineFeed), 1);
    return refuse(this.file, line, cause);
  }
}

interface Header extends GridSize {
  readonly maximum: number;
  readonly channels: number;
  readonly isAscii: boolean;
}

function readHeader(scanner: NumberScanner): Parsed<Header> {
  const kind = String.fromCharCode(scanner.bytes[1]);
  const [width, height, maximum] = [scanner.next(), scanner.next(), scanner.next()];
  if (width === undefined || height === undefined || maximum === undefined) {
    return scanner.stopped(scanner.refuse("the header ends before it has given width, height and the level of white"));
  }
  if (maximum < 1 || maximum > 65535)
    return scanner.refuse(`the level of white must be from 1 to 65535, not ${maximum}`);
  return pipe(
    checkImageSize({ width, height }, scanner.file),
    E.map((size) => ({ ...size, maximum, channels: "36".includes(kind) ? 3 : 1, isAscii: "23".includes(kind) })),
  );
}

/** The size of a PGM image, from its first bytes. */
export function parsePgmSize(head: Uint8Array, file: string): Parsed<GridSize> {
  return readHeader(new NumberScanner(head, file));
}

type Samples = Uint8Array | Uint16Array;

/** Reads a PGM or PPM image, ASCII or binary, of 8 or 16 bits. */
export function parsePgm(bytes: Uint8Array, file: string): Parsed<Image> {
  const scanner = new NumberScanner(bytes, file);
  return pipe(
    readHeader(scanner),
    E.bindTo("header"),
    E.bind("samples", ({ header }) => (header.isAscii ? asciiSamples : binarySamples)(scanner, header)),
    E.flatMap(({ header, samples }) => imageOf(header, samples, file)),
  );
}

function imageOf(header: Header, samples: Samples, file: string): Parsed<Image> {
  const { width, height, maximum, channels } = header;
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] > maximum) return refuse(file, undefined, tooBright(samples[at], header));
  }
  const levelAt = (index: number): number =>
    channels === 1 ? samples[index] : samples[3 * index] + samples[3 * index + 1] + samples[3 * index + 2];
  return E.right({ width, height, white: maximum * channels, levelAt });
}

function asciiSamples(scanner: NumberScanner, header: Header): Parsed<Samples> {
  const count = header.width * header.height * header.channels;
  const samples = new Uint16Array(Math.min(count, scanner.bytes.length));
  for (let at = 0; at < count; at++) {
    const value = scanner.next();
    if (value === undefined) return scanner.stopped(cutShort(at, header, scanner.file));
    if (value > header.maximum) return scanner.refuse(tooBright(value, header));
    samples[at] = value;
  }
  if (scanner.next() !== undefined) {
    return scanner.refuse(`there are more pixels than the header's ${header.width}×${header.height}`);
  }
  return scanner.position === scanner.bytes.length ? E.right(samples) : scanner.refuse("text follows the last pixel");
}

function binarySamples({ bytes, position, file }: NumberScanner, header: Header): Parsed<Samples> {
  const count = header.width * header.height * header.channels;
  const sampleBytes = header.maximum > 255 ? 2 : 1;
  // One blank ends the header. Only the file's length tells a Windows line end from a first pixel of level 10.
  const hasSpareByte = bytes.length - position - 1 > count * sampleBytes;
  const endsInCrlf = bytes[position] === carriageReturn && bytes[position + 1] === lineFeed && hasSpareByte;
  const data = bytes.subarray(position + (endsInCrlf ? 2 : 1));
  if (data.length < count * sampleBytes) return cutShort(data.length / sampleBytes, header, file);
  if (sampleBytes === 1) return E.right(data.subarray(0, count));
  return E.right(new Uint16Array(count).map((_, at) => data[2 * at] * 256 + data[2 * at + 1]));
}

function tooBright(level: number, header: Header): string {
  return `a pixel has level ${level}, but the header says that white is ${header.maximum}`;
}

function cutShort(samples: number, { width, height, channels }: Header, file: string): Parsed<never> {
  const held = plural(Math.floor(samples / channels), "pixel");
  return refuse(file, undefined, `this image is cut short: it holds ${held}, but the header says ${width}×${height}`);
}
