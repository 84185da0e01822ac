import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { isMap, isNode, LineCounter, parseDocument } from "yaml";
import type { Frame } from "../frame.ts";
import { defaultOccupancy, type OccupancyRules, occupancyModes } from "../maps/occupancy.ts";
import { numberOf } from "./numbers.ts";
import { type Parsed, quote, type Reporting, refuse } from "./parsing.ts";

/** What the YAML file of a ROS map says. */
export interface RosMap {
  /** The image's path, absolute or relative to the YAML file. */
  readonly image: string;
  /** The frame in which a cell is a pixel. */
  readonly frame: Frame;
  readonly rules: OccupancyRules;
}

interface Entry {
  readonly line: number;
  readonly value: unknown;
}

/** Reads the YAML file of map_server or Nav2. */
export function parseRosMap(text: string, file: string, reporting: Reporting): Parsed<RosMap> {
  return E.flatMap(entriesOf(text, file), (entries) => settingsOf(entries, file, reporting));
}

function settingsOf(entries: ReadonlyMap<string, Entry>, file: string, { onWarning }: Reporting): Parsed<RosMap> {
  const read =
    <Value>(key: string, shape: string, convert: (value: unknown) => Value | undefined, fallback?: Value) =>
    (): Parsed<Value> => {
      const entry = entries.get(key);
      if (!entry) {
        if (fallback === undefined) return refuse(file, undefined, `${key} is missing: a ROS map gives ${shape} there`);
        if (key !== "mode") onWarning?.(`${file}: ${key} is missing, so it is taken as ${JSON.stringify(fallback)}`);
        return E.right(fallback);
      }
      const value = convert(entry.value);
      if (value !== undefined) return E.right(value);
      const written = Array.isArray(entry.value) ? `[${entry.value.join(", ")}]` : String(entry.value);
      return refuse(file, entry.line, `${key} must be ${shape}, not ${quote(written)}`);
    };
  const share = (value: unknown): number | undefined => within(value, 0, 1);
  const path = (value: unknown): string | undefined => textOf(value) || undefined;
  const length = (value: unknown): number | undefined => within(value, 1e-6, 1e6);
  return pipe(
    E.Do,
    E.bind("image", read("image", "the path of a PGM or PNG file", path)),
    E.bind("cellMetres", read("resolution", "the metres a pixel, above 0", length)),
    E.bind("origin", read("origin", "[x, y, yaw]", poseOf, [0, 0, 0])),
    E.bind("negate", read("negate", "0, 1, true or false", flagOf, defaultOccupancy.negate)),
    E.bind("occupiedAbove", read("occupied_thresh", "a number from 0 to 1", share, defaultOccupancy.occupiedAbove)),
    E.bind("freeBelow", read("free_thresh", "a number from 0 to 1", share, defaultOccupancy.freeBelow)),
    E.bind("mode", read("mode", "trinary, scale or raw", modeOf, defaultOccupancy.mode)),
    E.map(({ image, cellMetres, origin: [originX, originY, yaw], ...rules }) => {
      if (Math.abs(yaw) > 2 * Math.PI + 0.01)
        onWarning?.(`${file}: the origin's yaw is read as ${yaw} radians, not degrees`);
      return { image, frame: { cellMetres, originX, originY, yaw }, rules };
    }),
  );
}

function entriesOf(text: string, file: string): Parsed<Map<string, Entry>> {
  const lineCounter = new LineCounter();
  const tidy = text.replace(/\r+\n?/g, "\n").replace(/\u00a0/g, " ");
  // The failsafe schema keeps every value as text, so an image may be called 2024 and `negate: yes` still reads.
  const document = parseDocument(tidy, { lineCounter, schema: "failsafe", prettyErrors: false });
  const [error] = document.errors;
  if (error) return refuse(file, lineCounter.linePos(error.pos[0]).line, `this is not valid YAML: ${error.message}`);
  if (!isMap(document.contents)) {
    return refuse(
      file,
      undefined,
      'this is not a ROS map, which has lines such as "image: map.pgm" and "resolution: 0.05"',
    );
  }
  return E.right(
    new Map(
      document.contents.items.map(({ key, value }) => {
        const line = lineCounter.linePos(key?.range?.[0] ?? 0).line;
        return [String(key).toLowerCase(), { line, value: isNode(value) ? value.toJSON() : "" }];
      }),
    ),
  );
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value.trim() : "";
}

function within(value: unknown, least: number, most: number): number | undefined {
  const number = numberOf(textOf(value));
  return number !== undefined && number >= least && number <= most ? number : undefined;
}

function poseOf(value: unknown): number[] | undefined {
  const numbers = Array.isArray(value) ? value.map((part) => within(part, -1e9, 1e9)) : [];
  return numbers.length === 3 && numbers.every((number) => number !== undefined) ? numbers : undefined;
}

function flagOf(value: unknown): boolean | undefined {
  if (/^(1(\.0*)?|true|yes|on)$/i.test(textOf(value))) return true;
  return /^(0(\.0*)?|false|no|off)$/i.test(textOf(value)) ? false : undefined;
}

function modeOf(value: unknown): OccupancyRules["mode"] | undefined {
  return occupancyModes.find((mode) => mode === textOf(value).toLowerCase());
}
