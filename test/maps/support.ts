import { existsSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import { applyMapOptions, type MapOptions } from "../../files/index.ts";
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

/** A map's rows: # is an obstacle, x is off limits and = is transit ground. */
export function drawn({ width, height, free, keepOut = [], transit = [] }: GridMap) {
  const letters: string[] = Array.from(free, (isFree) => (isFree ? "." : "#"));
  for (const [x, y, length] of transit) letters.fill("=", y * width + x, y * width + x + length);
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

/** A closed ring of GeoJSON. */
export const box = (left: number, top: number, right: number, bottom: number) => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
  [left, top],
];

export const feature = (type: string, coordinates: unknown, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

export const collection = (...features: object[]) => JSON.stringify({ type: "FeatureCollection", features });

/** A place in metres from 60° N, 10° E, as [longitude, latitude]. There a degree is 55,800 m by 111,412.3 m. */
export const lonLat = ([east, north]: number[]) => [10 + east / 55_800, 60 + north / 111_412.3];
export const geoOrigin = { latitude: 60, longitude: 10 };

export const kml = (body: string) =>
  `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Site and obstacles</name>${body}</Document></kml>`;

/** Rings in metres, as for `lonLat`. */
export function placemark(name: string, ...rings: number[][][]) {
  const boundaries = rings.map((ring, at) => {
    const tag = at === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
    const corners = ring.map((corner) => `${lonLat(corner)},0`).join("\n");
    return `<${tag}><LinearRing><coordinates>${corners}</coordinates></LinearRing></${tag}>`;
  });
  return `<Placemark><name>${name}</name><Polygon>${boundaries.join("")}</Polygon></Placemark>`;
}

/** Loads areas onto an open grid of 6×4 cells of 10 m. A file's name begins with zone, keep or transit. */
export async function site(texts: Record<string, string | Uint8Array>, options: MapOptions = {}) {
  const paths = files(texts);
  const named = (start: string) => paths.filter((path) => basename(path).startsWith(start));
  const notes: string[] = [];
  const areas = { zone: named("zone")[0], keepOut: named("keep"), transit: named("transit") };
  const open = { width: 6, height: 4, free: new Uint8Array(24).fill(1) };
  const map = await applyMapOptions(open, "open", {
    cell: 10,
    ...areas,
    onNote: (note) => notes.push(note),
    ...options,
  });
  return { ...map, picture: drawn(map).join(" "), remarks: [...map.warnings, ...notes].join("\n") };
}
