import fc from "fast-check";
import { expect, test } from "vitest";
import { loadMap, type MapOptions } from "../../cli/options/map.ts";
import { resample } from "../../src/maps/resample.ts";
import { rowsOf } from "../harness/pictures.ts";
import { captureStderr, drawn, files } from "./support.ts";

async function load(picture: string, options: MapOptions) {
  const rows = rowsOf(picture);
  const levels = Array.from(rows.join(""), (letter) => (letter === "#" ? 0 : 1));
  const [path] = files({
    "map.yaml":
      "image: map.pgm\nresolution: 0.1\norigin: [-1, 2, 0.5]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
    "map.pgm": `P2 ${rows[0].length} ${rows.length} 1 ${levels.join(" ")}`,
  });
  const stderr = captureStderr();
  const map = await loadMap(path, options);
  return { map, fit: map.fit, said: stderr() };
}

const narrowDoor = `
  ....#...
  ........
  ....#...
  ....#...`;

test("a one-pixel wall stays, and the room behind a narrow door is reported as cut off", async () => {
  const { map, fit, said } = await load(narrowDoor, { cell: 0.2 });
  expect(drawn(map)).toEqual(["..#.", "..#."]);
  expect(fit).toEqual({ floorSquareMetres: 0.29, lostSquareMetres: 0.05, cutOffSquareMetres: 0.08 });
  expect(said).toContain("cut off 0.08 m² (27.6%) of the floor: 2 cells in 1 part, the largest at (3, 0)");
  expect(said).not.toContain("evenly");
});

test("a room that the image itself walls off is not blamed on the cell size", async () => {
  const { fit, said } = await load("....#... ....#...", { cell: 0.2 });
  expect([fit?.cutOffSquareMetres, said.includes("cut off")]).toEqual([0, false]);
});

test("nor is one outside the zone", async () => {
  const [zone] = files({ zone: "units cells\n0,0\n2,2\n" });
  expect((await load(narrowDoor, { cell: 0.2, zone })).fit?.cutOffSquareMetres).toBe(0);
});

test("cells start at the origin, so what does not fit is left out at the top and right", async () => {
  const { map, said } = await load("####### ......# ......# ...#..#", { cell: 0.3 });
  expect([drawn(map), map.frame]).toEqual([[".#"], { cellMetres: 0.3, originX: -1, originY: 2, yaw: 0.5 }]);
  expect(said).toContain("leaves out 0.1 m at the right and 0.1 m at the top");
  expect(said).not.toContain("warning");
});

test("a pixel that two cells share blocks both, and the uneven division is reported", async () => {
  const { map, said } = await load(".#.... ......", { cell: 0.15 });
  expect(drawn(map)).toEqual(["##.."]);
  expect(said).toContain("cells of 0.15 m do not divide evenly into pixels of 0.1 m (1.5 a cell)");
});

test("a cell is free exactly if no blocked pixel overlaps it, by exact arithmetic in centimetres", () => {
  const sides = fc.integer({ min: 1, max: 14 });
  const blocked = fc.array(fc.nat(195), { maxLength: 6 });
  const property = fc.property(
    sides,
    sides,
    sides,
    fc.integer({ min: 1, max: 35 }),
    blocked,
    (width, height, pixel, cell, walls) => {
      const free = Uint8Array.from({ length: width * height }, (_, index) => Number(!walls.includes(index)));
      const map = resample({ width, height, free }, cell / 100 / (pixel / 100));
      expect([map.width, map.height]).toEqual([
        Math.floor((width * pixel) / cell),
        Math.floor((height * pixel) / cell),
      ]);
      const overlap = (atCell: number, atPixel: number) =>
        atCell * cell < (atPixel + 1) * pixel && atPixel * pixel < (atCell + 1) * cell;
      const expected = map.free.map((_, index) => {
        const [x, up] = [index % map.width, map.height - 1 - Math.floor(index / map.width)];
        const hits = (wall: number) =>
          wall < free.length && overlap(x, wall % width) && overlap(up, height - 1 - Math.floor(wall / width));
        return Number(!walls.some(hits));
      });
      expect(map.free.join("")).toBe(expected.join(""));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});
