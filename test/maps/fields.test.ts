import fc from "fast-check";
import { expect, test } from "vitest";
import { chooseStarts, loadMap, loadPrior, type MapOptions } from "../../files/index.ts";
import { toMetres } from "../../src/frame.ts";
import { fitLattice } from "../../src/maps/areas/lattice.ts";
import { toDegrees } from "../../src/maps/geodesy.ts";
import { settingsOf } from "../../src/mission/scenario.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { covey } from "../harness/cli.ts";
import { box, collection, drawn, feature, files, geoOrigin, kml, lonLat, placemark } from "./support.ts";

const load = (name: string, text: string, options: MapOptions = { cell: 10 }) =>
  loadMap(files({ [name]: text })[0], options);
const turn = (ring: number[][], angle: number) =>
  ring.map(([x, y]) => [
    x * Math.cos(angle) - y * Math.sin(angle) + 3.3,
    x * Math.sin(angle) + y * Math.cos(angle) - 7.1,
  ]);
const meadow = kml(placemark("meadow", box(-0.5, -0.5, 40.5, 20.5)));

test("a rectangle at any angle loses nothing", async () => {
  for (const angle of [0, 0.3, Math.PI / 4, 1.2, 2.5, -0.01]) {
    const map = await load("a.json", JSON.stringify(turn(box(0, 0, 70, 30), angle)));
    expect([map.width * map.height, map.keepOut, map.fieldFit]).toEqual([
      21,
      undefined,
      { fieldSquareMetres: 2100, fieldShare: 1 },
    ]);
    expect(Math.sin(2 * ((map.frame?.yaw ?? 0) - angle))).toBeCloseTo(0, 6);
  }
});

test("the cells are shifted to fit the broad part of a field, not its outermost corner", () => {
  const corners = [
    [0, 0],
    [2, 0],
    [2.1, -0.3],
    [2.2, 0],
    [6, 0],
    [6, 3],
    [0, 3],
    [0, 1.2],
    [-0.4, 1.1],
    [0, 1],
  ];
  const { angle, shift } = fitLattice([[corners.map(([x, y]) => ({ x, y }))]]);
  expect([angle, Math.sin(Math.PI * shift.x), shift.y].map((value) => Math.abs(value).toFixed(4))).toEqual([
    "0.0000",
    "0.0000",
    "0.0000",
  ]);
});

test("in any convex field in degrees, every cell lies on the field, and the share is the cells' area", async () => {
  const property = fc.asyncProperty(
    fc.uniqueArray(fc.integer({ min: 0, max: 35 }), { minLength: 13, maxLength: 20 }),
    async (steps) => {
      const ring = steps
        .toSorted((first, second) => first - second)
        .map((step) => [90 * Math.cos(step / 5.73), 60 * Math.sin(step / 5.73)]);
      const map = await load("a.kml", kml(placemark("a", ring)), { cell: 7 });
      const { frame = expect.fail("no frame"), frame: { geoOrigin: origin = expect.fail("no origin") } = {} } = map;
      const cells = drawn(map).flatMap((row, y) => [...row].flatMap((letter, x) => (letter === "." ? [[x, y]] : [])));
      const edges = ring.map((from, at) => [from, ring[(at + 1) % ring.length]]);
      const isInside = ([x, y]: number[]) => {
        const { latitude, longitude } = toDegrees(origin, toMetres(frame, map, [x, y]));
        const [east, north] = [(longitude - 10) * 55_800, (latitude - 60) * 111_412.3];
        return edges.every(([[x1, y1], [x2, y2]]) => (x2 - x1) * (north - y1) - (y2 - y1) * (east - x1) > -0.1);
      };
      expect(cells.filter(([x, y]) => !box(x - 0.5, y - 0.5, x + 0.5, y + 0.5).every(isInside))).toEqual([]);
      const area = edges.reduce((sum, [[x1, y1], [x2, y2]]) => sum + (x1 * y2 - x2 * y1) / 2, 0);
      expect(map.fieldFit?.fieldShare).toBeCloseTo((49 * cells.length) / area, 3);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 8 });
});

test("a field keeps its place on Earth, and is its own prior", async () => {
  const map = await load("a.kml", meadow);
  expect(map.frame?.geoOrigin).toEqual({ latitude: 60.00009, longitude: 10.000358 });
  expect((await load("a.kml", meadow, { cell: 10, geoOrigin })).frame?.geoOrigin).toEqual(geoOrigin);
  const settings = settingsOf({ map, starts: await chooseStarts(map), planner: builtInPlanners[0] });
  expect([settings.prior?.length, settings.frame]).toEqual([2, map.frame]);
});

test("as the prior of another grid, a field says nothing of the cells outside it", async () => {
  const grid = { width: 5, height: 2, frame: { cellMetres: 10, originX: 0, originY: 0, yaw: 0, geoOrigin } };
  const prior = await loadPrior(files({ "a.kml": meadow })[0], grid);
  expect([drawn(prior), prior.unknown]).toEqual([
    ["....#", "....#"],
    [
      [4, 0, 1],
      [4, 1, 1],
    ],
  ]);
});

test("a prior of another size or frame is refused", async () => {
  const [yaml] = files({ "a.yaml": "image: a.pgm\nresolution: 1\norigin: [3, 0, 0]", "a.pgm": "P2 3 1 255 255 205 0" });
  const frame = { cellMetres: 1, originX: 3, originY: 0, yaw: 0 };
  expect((await loadPrior(yaml, { width: 3, height: 1, frame })).unknown).toEqual([[1, 0, 1]]);
  await expect(loadPrior(yaml, { width: 4, height: 1, frame })).rejects.toThrow("a.yaml: this prior has 3×1 cells");
  await expect(loadPrior(yaml, { width: 3, height: 1, frame: { ...frame, originX: 0 } })).rejects.toThrow(
    "another frame",
  );
});

test("covey run covers a field from a dock outside it, and leaves out the pond", async () => {
  const [field, transit, keepOut, starts] = files({
    "field.kml": meadow,
    "drive.kml": kml(placemark("drive", box(39, -1, 71, 11))),
    "pond.csv": `lon,lat,radius\n${lonLat([15, 15])},2`,
    "dock.csv": `lon,lat\n${lonLat([65, 5])}`,
  });
  const map = await loadMap(field, { cell: 10, transit, keepOut });
  expect([drawn(map), await chooseStarts(map, { starts })]).toEqual([
    [".x..xxx", "....==="],
    [{ x: 6, y: 1, heading: "E" }],
  ]);
  const areas = ["--cell", "10", "--transit", transit, "--keep-out", keepOut, "--starts", starts];
  const { stdout } = await covey("run", field, ...areas, "--transport", "memory", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ status: "complete", covered: 7, reachable: 7, fieldShare: 0.813 });
});

test.each([
  ["a.kml", meadow, {}, "this is a field's outline; give --cell METRES"],
  ["a.kml", meadow, { cell: 30 }, "no whole cell of 30 m fits in this field of 861.00 m²"],
  ["a.kml", meadow, { cell: 0.001 }, "past the limit of 4096 a side; give --cell 0.02 or more"],
  ["a.kml", meadow, { cell: 5, geoOrigin: { latitude: 10, longitude: 60 } }, "km from --geo-origin"],
  ["a.txt", "units cells\n0,0\n9,9", { cell: 1 }, "give it as --zone"],
  ["a.csv", "60.1,10.1\n60.2,10.1\n60.2,10.2", { cell: 5 }, 'put the header "x,y" or "lat,lon"'],
  ["a.wkt", "POLYGON ((10 60, 10.01 60, 10 60.01, 10 60))", { cell: 5 }, '"units degrees"'],
  ["a.json", collection(feature("Point", [10, 60])), { cell: 5 }, "nothing here outlines any ground"],
  ["a.gpx", "<gpx></gpx>", { cell: 5 }, "this is GPX"],
])("bad field %#, %s, is refused", async (name, text, options, message) => {
  await expect(load(name, text, options)).rejects.toThrow(message);
});

test("metres mean nothing beside a field in degrees, until the user says from where", async () => {
  const [keepOut] = files({ "shed.txt": "1,1\n9,9" });
  await expect(load("a.kml", meadow, { cell: 10, keepOut })).rejects.toThrow("say where x = 0, y = 0 is");
  expect(drawn(await load("a.kml", meadow, { cell: 10, keepOut, geoOrigin }))).toEqual(["....", "x..."]);
});
