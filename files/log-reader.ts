import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { constants, createGunzip } from "node:zlib";
import { CoveyError, inputErrorAt, messageOf } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import type { Batch } from "../src/log/events.ts";
import { LogDamage, LogParser } from "../src/log/log-parser.ts";
import { nativeDigest } from "./digest.ts";
import { fileFailure } from "./file-errors.ts";

export interface ReadLogOptions {
  /** Called if the log is cut short or its mission has not ended. */
  readonly onWarning?: (warning: string) => void;
}

const chunkBytes = 256 * 1024;

/**
 * Streams the committed batches of a log file, gzipped or not. Each iteration reads the file anew. It throws
 * `LogDamage` where the numbering or the hash chain breaks, and `InputError` for a file that is no log.
 */
export function readLogFile(path: string, options: ReadLogOptions = {}): AsyncIterable<Batch> {
  return { [Symbol.asyncIterator]: () => readBatches(path, options) };
}

async function* readBatches(path: string, { onWarning }: ReadLogOptions): AsyncGenerator<Batch> {
  const parser = new LogParser(path, nativeDigest);
  let lineNumber = 1;
  let line = "";
  let lineBytes = 0;
  try {
    for await (const text of decode(unzip(createReadStream(path, { highWaterMark: chunkBytes })))) {
      const pieces = text.split("\n");
      lineBytes += Buffer.byteLength(pieces[0]);
      if (lineBytes > limits.logLineBytes) {
        const cause = `this line is longer than the limit of ${limits.logLineBytes / 2 ** 20} MiB for a line of a log`;
        throw inputErrorAt(path, lineNumber, cause);
      }
      pieces[0] = line + pieces[0];
      line = pieces.pop() as string;
      if (pieces.length > 0) lineBytes = Buffer.byteLength(line);
      for (const piece of pieces) {
        lineNumber++;
        const batch = parser.push(piece);
        if (batch) yield batch;
      }
    }
  } catch (error) {
    throw explainFailure(error, path, lineNumber);
  }
  const batch = parser.push(line);
  if (batch) yield batch;
  const warning = parser.finish() ?? parser.unfinished();
  if (warning) onWarning?.(warning);
}

function explainFailure(error: unknown, path: string, lineNumber: number): CoveyError {
  if (error instanceof CoveyError) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  if (code.startsWith("Z_")) {
    return new LogDamage(path, lineNumber, `the gzip stream is damaged at or after this line (${messageOf(error)})`);
  }
  return inputErrorAt(path, undefined, fileFailure(error));
}

/** The same bytes, with at least two in the first chunk: enough to tell gzip and UTF-16 by. */
async function* withWholeMark(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let opening: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes: Buffer = opening ? Buffer.concat([opening, chunk]) : chunk;
    opening = opening && bytes.length < 2 ? bytes : undefined;
    if (!opening) yield bytes;
  }
  if (opening) yield opening;
}

async function* unzip(file: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = withWholeMark(file);
  const opening: Buffer = (await chunks.next()).value;
  async function* whole(): AsyncGenerator<Buffer> {
    try {
      yield opening;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  if (opening[0] !== 0x1f || opening[1] !== 0x8b) return yield* whole();
  // A log that is cut or still being written has no gzip trailer. The parser tells how far it is whole.
  const gunzip = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: chunkBytes });
  // A failure of either stream reaches the reader through `gunzip`.
  yield* pipeline(Readable.from(whole(), { objectMode: false }), gunzip, () => {});
}

/** The text, with a line feed for each kind of line end. */
async function* decode(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decodeChunk: ((chunk: Buffer) => string) | undefined;
  let followsReturn = false;
  for await (const chunk of withWholeMark(bytes)) {
    decodeChunk ??= decoderFor(encodingOf(chunk));
    const text = decodeChunk(chunk);
    yield text.slice(followsReturn && text[0] === "\n" ? 1 : 0).replace(/\r\n?/g, "\n");
    followsReturn = text.endsWith("\r");
  }
}

function decoderFor(encoding: string): (chunk: Buffer) => string {
  // Node's own decoder is the faster, but it knows no big-endian UTF-16.
  const decoder = encoding === "utf-8" ? new StringDecoder() : new TextDecoder(encoding);
  return (chunk) => (decoder instanceof TextDecoder ? decoder.decode(chunk, { stream: true }) : decoder.write(chunk));
}

/** By the byte-order mark, or else by the zero byte beside the opening brace. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first === 0x7b && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x7b)) return "utf-16be";
  return "utf-8";
}
