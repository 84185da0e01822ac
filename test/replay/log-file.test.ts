import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { constants, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readLogFile } from "../../files/log-reader.ts";
import { verifyLog } from "../../replay/verify.ts";
import { InputError } from "../../src/errors.ts";
import { limits } from "../../src/limits.ts";
import { LogDamage, LogParser } from "../../src/log/log-parser.ts";
import { scratchFolder } from "../harness/cli.ts";
import { Script } from "./script.ts";

const script = new Script("0..", { map: "étage 1 ✓.map" }).go({ 0: "E" }).go({ 0: "E" }).end();
const lines = script.lines();
const text = `${lines.join("\n")}\n`;

function saved(content: string | Buffer, folder = scratchFolder()) {
  const path = join(folder, "mission.log");
  writeFileSync(path, content);
  return path;
}

async function read(path: string) {
  const [events, warnings] = [[] as string[], [] as string[]];
  for await (const batch of readLogFile(path, { onWarning: (warning) => warnings.push(warning) })) {
    events.push(...batch.map((event) => JSON.stringify(event)));
  }
  return { events, warnings };
}

function failureOf(damaged: string[]) {
  const parser = new LogParser("log");
  try {
    for (const line of damaged) parser.push(line);
    return parser.finish() ?? parser.unfinished();
  } catch (error) {
    return error;
  }
}

const utf16 = (content: string) => Buffer.from(content, "utf16le");

test.each<[string, string | Buffer]>([
  ["as written", text],
  ["without a last newline", text.trimEnd()],
  ["with CRLF and a BOM", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["with CR alone", text.replaceAll("\n", "\r")],
  ["with blank lines", `\n${text.replaceAll("\n", "\n \n")}`],
  ["in UTF-16", utf16(`\uFEFF${text}`)],
  ["in big-endian UTF-16", utf16(`\uFEFF${text}`).swap16()],
  ["in UTF-16 without a BOM", utf16(text)],
  ["gzipped, whatever its name", gzipSync(text)],
  ["gzipped line by line", Buffer.concat(lines.map((line) => gzipSync(`${line}\n`)))],
  ["gzipped and still open", gzipSync(text, { finishFlush: constants.Z_SYNC_FLUSH })],
  ["gzipped in UTF-16", gzipSync(utf16(`\uFEFF${text}`))],
])("a log reads the same %s", async (_form, content) => {
  expect(await read(saved(content))).toEqual({ events: lines, warnings: [] });
});

test("lines, letters and line ends may straddle the reader's chunks", async () => {
  const long = new Script("0", { map: "✓".repeat(400_000) }).end().lines();
  expect((await read(saved(long.join("\r\n")))).events).toEqual(long);
  // The carriage return is the last byte of the first chunk, and must not count as a line of its own.
  const padded = `${lines[0].padEnd(256 * 1024 - 1 - (Buffer.byteLength(lines[0]) - lines[0].length))}\r\n${lines[2]}`;
  await expect(read(saved(padded))).rejects.toThrow(/:2: event 2 is missing/);
});

test("a change of any one character is found, on its line", () => {
  for (const [at, line] of lines.entries()) {
    for (let column = 0; column < line.length; column++) {
      const changed = line.slice(0, column) + (line[column] === "0" ? "1" : "0") + line.slice(column + 1);
      const failure = failureOf(lines.with(at, changed));
      expect(failure instanceof Error ? failure.message : failure, changed).toBeDefined();
      // A last line that is no JSON cannot be told from a torn write, and a changed check blames the line it checks.
      const isInChecks = column > line.indexOf('"checks":') && line.includes('"checks":');
      if (failure instanceof LogDamage && !isInChecks) expect(failure.line, changed).toBe(at + 1);
      else if (!(failure instanceof LogDamage)) expect(at, changed).toBe(lines.length - 1);
    }
  }
});

test.each([
  [
    "missing",
    (at: number) => lines.toSpliced(at, 1),
    (at: number) => `log:${at + 1}: event ${at + 1} is missing or out of place`,
  ],
  [
    "doubled",
    (at: number) => lines.toSpliced(at, 0, lines[at]),
    (at: number) => `log:${at + 2}: event ${at + 1} comes twice`,
  ],
  [
    "swapped",
    (at: number) => lines.toSpliced(at, 2, lines[at + 1], lines[at]),
    (at: number) => `log:${at + 1}: event ${at + 1} is missing or out of place`,
  ],
])("a %s line is named, wherever it is", (_damage, damage, message) => {
  for (let at = 0; at < lines.length - 1; at++) {
    const failure = failureOf(damage(at));
    expect(failure).toBeInstanceOf(LogDamage);
    expect((failure as Error).message).toContain(message(at));
  }
});

test("a batch from another mission breaks the chain, though it is whole and well numbered", () => {
  const other = new Script("0..", { seed: 1 }).go({ 0: "E" }).go({ 0: "E" }).end().lines();
  expect(failureOf([...lines.slice(0, 2), ...other.slice(2)])).toMatchObject({
    line: 6,
    message: expect.stringContaining("hash chain breaks"),
  });
});

test("text after the end of the mission is damage", () => {
  expect(failureOf([...lines, "Done."])).toMatchObject({ name: "LogDamage", line: lines.length + 1 });
});

test.each([
  ["plain", Buffer.from(text.trimEnd()), 7],
  ["gzipped", gzipSync(text).subarray(0, -12), 3],
  [
    "gzipped by batch",
    Buffer.concat(script.sealed().map((batch) => gzipSync(`${batch.lines.join("\n")}\n`))).subarray(0, -12),
    5,
  ],
])("a %s log cut anywhere opens up to a commit, warns, and is not complete", async (_form, bytes, stride) => {
  const path = saved(bytes);
  const lengths = new Set<number>();
  for (let size = bytes.length - 1; size > 0; size -= stride) {
    truncateSync(path, size);
    const result = await read(path).catch((error) => error);
    if (result instanceof InputError) {
      expect(lengths, result.message).toContain(2);
      continue;
    }
    expect(result.events).toEqual(lines.slice(0, result.events.length));
    expect(result.events.at(-1)).toContain('"committed"');
    expect(result.warnings).toEqual([expect.stringContaining("cut short")]);
    if (!lengths.has(result.events.length))
      expect(await verifyLog(readLogFile(path))).toMatchObject({ ok: true, complete: false });
    lengths.add(result.events.length);
  }
  expect([...lengths]).toEqual([9, 6, 2]);
});

test("a changed byte of a gzip stream is damage", async () => {
  const bytes = gzipSync(text);
  bytes[bytes.length >> 1] ^= 0x55;
  await expect(read(saved(bytes))).rejects.toThrow(LogDamage);
});

test("verify reports damage as a violation with its line, and what came before it", async () => {
  const path = saved(lines.toSpliced(7, 1).join("\n"));
  expect(await verifyLog(readLogFile(path))).toMatchObject({
    ok: false,
    horizons: 1,
    violations: [{ check: "chain", horizon: 2, line: 8 }],
  });
});

test.each<[string, string | Buffer, RegExp]>([
  [
    "a newer format",
    text.replace('"format":1', '"format":3'),
    /:1: this log has format 3, but this Covey reads up to format 2; upgrade/,
  ],
  ["an empty file", "", /holds no committed event/],
  ["a map", "type octile\nheight 1\nwidth 1\nmap\n.\n", /:1: this is not a Covey log/],
  ["other JSON lines", '{"seq":1,"level":"info"}\n{"seq":2}\n', /:1: this is not a Covey log/],
  ["a picture", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0xff]), /:1: this is not a Covey log/],
])("%s is refused as input", async (_what, content, message) => {
  const failure = await read(saved(content)).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(message);
});

test("a folder and a missing file are named", async () => {
  const folder = scratchFolder();
  await expect(read(folder)).rejects.toThrow(new InputError(`${folder}: this is a folder, not a file`));
  await expect(read(join(folder, "none"))).rejects.toThrow(/none: there is no such file/);
});

test("a line past the limit is refused before it is read to its end", async () => {
  // Unpacked, the line is longer than any string can be.
  const part = gzipSync(Buffer.alloc(limits.logLineBytes / 4, "x"));
  const path = saved(Buffer.concat([gzipSync(`${lines[0]}\n`), ...Array(200).fill(part)]));
  await expect(read(path)).rejects.toThrow(/:2: this line is longer than the limit of 32 MiB/);
});
