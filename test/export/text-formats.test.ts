import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import { csvInCells, csvInMetres } from "../../replay/export/csv.ts";
import { cutAtAntimeridian } from "../../replay/export/degrees.ts";
import { discoveredMap } from "../../replay/export/found-map.ts";
import { geoJsonTracks } from "../../replay/export/geojson.ts";
import { kmlTracks } from "../../replay/export/kml.ts";
import { mapfSolution } from "../../replay/export/mapf.ts";
import type { TrackOptions } from "../../replay/export/tracks.ts";
import type { Batches } from "../../src/log/events.ts";
import { fromDegrees, toDegrees } from "../../src/maps/geodesy.ts";
import { eventfulLog, joins, logOf, plan, textOf, turnedFrame, turningLog, view } from "./support.ts";

test("CSV has a row for each robot at each step, with a heading only for a TurtleBot", async () => {
  expect(await textOf(csvInCells(turningLog()))).toBe("step,robot,x,y,heading\n0,0,0,2,E\n1,0,1,2,E\n2,0,1,2,N\n");
  const rows = (await textOf(csvInCells(eventfulLog()))).trimEnd().split("\n");
  expect([rows.length, ...rows.slice(7, 10)]).toEqual([13, "2,0,,,", "2,1,1,2,", "2,2,,,"]);
});

test("CSV in metres follows the frame's origin and yaw", async () => {
  expect((await textOf(csvInMetres(turningLog({ frame: turnedFrame })))).split("\n")).toEqual([
    "step,robot,x_m,y_m,yaw_rad",
    "0,0,9.75,20.25,1.570796",
    "1,0,9.75,20.75,1.570796",
    "2,0,9.75,20.75,3.141593",
    "",
  ]);
});

test("a log without a frame takes a cell size, and one with a frame takes no other", async () => {
  expect((await textOf(csvInMetres(eventfulLog(), 2))).split("\n")[1]).toBe("0,0,1,5,");
  await expect(textOf(csvInMetres(eventfulLog()))).rejects.toThrow("this log has no cell size; give it with --cell");
  await expect(textOf(csvInMetres(turningLog({ frame: turnedFrame }), 2))).rejects.toThrow("cells of 0.5 m, not 2 m");
});

test("mapf-visualizer text has the same robots on every line, and north is Y_MINUS", async () => {
  expect(await textOf(mapfSolution(turningLog()))).toBe("0:(0,2,X_PLUS),\n1:(1,2,X_PLUS),\n2:(1,2,Y_MINUS),\n");
  expect(await textOf(mapfSolution(eventfulLog()))).toBe(
    "0:(0,0),(0,2),\n1:(1,0),(0,2),\n2:(1,0),(1,2),\n3:(2,0),(1,1),\n",
  );
});

test("the discovered map has free cells where robots saw them", async () => {
  expect(await textOf(discoveredMap(turningLog()))).toBe("type octile\nheight 3\nwidth 4\nmap\n@@@@\n@.@@\n..@@\n");
});

async function features(batches: Batches, options: TrackOptions = {}) {
  const collection = JSON.parse(
    await textOf(geoJsonTracks(batches, { geoOrigin: { latitude: 45, longitude: 7 }, ...options })),
  );
  expect(collection.type).toBe("FeatureCollection");
  return collection.features as {
    properties: { robot: number; firstStep: number; lastStep: number };
    geometry: { type: string; coordinates: number[][] };
  }[];
}

test("GeoJSON gives longitude, then latitude", async () => {
  // At 45° a degree is 78,846.8 m of longitude and 111,131.8 m of latitude.
  const place = (east: number, north: number) => [
    expect.closeTo(7 + east / 78_846.8, 7),
    expect.closeTo(45 + north / 111_131.8, 7),
  ];
  expect(await features(turningLog({ frame: turnedFrame }))).toEqual([
    {
      type: "Feature",
      properties: { mission: "test", robot: 0, firstStep: 0, lastStep: 2, stroke: "#0072b2" },
      geometry: { type: "LineString", coordinates: [place(9.75, 20.25), place(9.75, 20.75)] },
    },
  ]);
});

test("a track breaks where its robot was lost, and a track of one place is a point", async () => {
  const pieces = await features(eventfulLog(), { cellMetres: 5 });
  const summary = pieces.map(
    ({ properties: { robot, firstStep, lastStep }, geometry }) => `${robot}: ${geometry.type} ${firstStep}-${lastStep}`,
  );
  expect(summary).toEqual(["0: LineString 0-1", "0: Point 3-3", "1: LineString 1-3"]);
});

test("tracks too long for memory go on in features that join end to start", async () => {
  const linesOf = async (positionsInMemory?: number) =>
    (await features(eventfulLog(), { cellMetres: 5, positionsInMemory }))
      .filter(({ properties, geometry }) => properties.robot === 1 && geometry.type === "LineString")
      .map(({ geometry }) => geometry.coordinates);
  const [whole] = await linesOf();
  expect(await linesOf(2)).toEqual([whole.slice(0, 2), whole.slice(1)]);
});

test("degrees wrap at the antimeridian, both ways", () => {
  const origin = { latitude: 0, longitude: 179.9999 };
  const place = toDegrees(origin, { x: 111.3195, y: -110.574 });
  expect(place).toEqual({ latitude: expect.closeTo(-0.001, 7), longitude: expect.closeTo(-179.9991, 7) });
  expect(fromDegrees(origin, place)).toEqual({ x: expect.closeTo(111.3195, 4), y: expect.closeTo(-110.574, 4) });
});

test("a track is cut where it crosses the antimeridian, each time", async () => {
  const geoOrigin = { latitude: 0, longitude: 179.9999 };
  const frame = { cellMetres: 10, originX: 0, originY: 0, yaw: 0, geoOrigin };
  const log = logOf({ robots: 1, frame }, [...joins(1, 0, 0, 0), plan(1, 3, { 0: "ESW" })], [view(2, 0, 3, 0, 1)]);
  const [{ geometry }] = await features(log, { geoOrigin: undefined });
  const [west, east] = [179.99994492, -179.99996525];
  expect([geometry.type, geometry.coordinates.map((line) => line.map(([longitude]) => longitude))]).toEqual([
    "MultiLineString",
    [
      [west, 180],
      [-180, east, east, -180],
      [180, west],
    ],
  ]);
  expect((await textOf(kmlTracks(log))).match(/<MultiGeometry>|<LineString>/g)).toHaveLength(4);
});

test("a cut lies on the line, and touching the antimeridian makes no cut", () => {
  const cut = (...line: number[][]) =>
    cutAtAntimeridian(line.map(([longitude, latitude]) => ({ longitude, latitude })))
      .map((part) => part.map(({ longitude, latitude }) => `${longitude},${latitude}`).join(" "))
      .join(" | ");
  expect(cut([-179, 0], [177, 4])).toBe("-179,0 -180,1 | 180,1 177,4");
  expect(cut([179, 0], [-180, 1], [179, 2])).toBe("179,0 180,1 179,2");
  expect(cut([179, 0], [-180, 1], [-179, 2])).toBe("179,0 180,1 | -180,1 -179,2");
});

test("KML has the corners of each track, longitude first, and the mission's name stays text", async () => {
  const frame = { ...turnedFrame, geoOrigin: { latitude: 45, longitude: 7 } };
  const log = logOf(
    { mission: "<b> & c", frame },
    [...joins(1, 0, 0, 2), ...joins(1, 1, 3, 0), plan(1, 3, { 0: "EEN" })],
    [view(2, 0, 3, 2, 1)],
  );
  const { Document } = new XMLParser({ htmlEntities: true }).parse(await textOf(kmlTracks(log)), true).kml;
  expect(Document).toMatchObject({
    name: "<b> & c",
    Placemark: [
      {
        name: "Robot 0",
        Style: { LineStyle: { color: "ffb27200" } },
        LineString: { coordinates: "7.00012366,45.00018222 7.00012366,45.00019121 7.00011732,45.00019121" },
      },
      { name: "Robot 1", Point: { coordinates: "7.00011097,45.00019571" } },
    ],
  });
});
