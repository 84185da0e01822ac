import fc from "fast-check";
import { expect, test } from "vitest";
import type { Point } from "../../src/frame.ts";
import { cellsWithin, emptyMarks, markNear, markTouching } from "../../src/maps/areas/cells.ts";
import { areaOf } from "../../src/maps/areas/region.ts";
import { box } from "./support.ts";

const size = { width: 6, height: 4 };
const coordinate = fc.integer({ min: -8, max: 32 }).map((quarters) => quarters / 4);
const point = fc.record({ x: coordinate, y: coordinate });
const turn = (from: Point, to: Point, at: Point) =>
  (to.x - from.x) * (at.y - from.y) - (to.y - from.y) * (at.x - from.x);
const triangle = fc
  .tuple(point, point, point)
  .filter((corners) => turn(...corners) !== 0)
  .map((corners): Point[] => (turn(...corners) > 0 ? corners : corners.toReversed()));
const edgesOf = (ring: Point[]) => ring.map((from, at) => [from, ring[(at + 1) % ring.length]]);
const isBeside = (ring: Point[], other: Point[]) =>
  edgesOf(ring).some(([from, to]) => other.every((at) => turn(from, to, at) <= 0));
const overlap = (ring: Point[], other: Point[]) => !isBeside(ring, other) && !isBeside(other, ring);
const squares = Array.from({ length: 24 }, (_, index) => {
  const [left, top] = [index % 6, Math.floor(index / 6)];
  return box(left, top, left + 1, top + 1)
    .slice(1)
    .map(([x, y]) => ({ x, y }));
});

/** Clips a convex polygon by another, half-plane by half-plane. */
function clipped(ring: Point[], by: Point[]) {
  return edgesOf(by).reduce(
    (rest, [from, to]) =>
      edgesOf(rest).flatMap(([start, end]) => {
        const [first, second] = [turn(from, to, start), turn(from, to, end)];
        const share = first / (first - second);
        const cut = { x: start.x + share * (end.x - start.x), y: start.y + share * (end.y - start.y) };
        return [...(first >= 0 ? [start] : []), ...(first * second < 0 ? [cut] : [])];
      }),
    ring,
  );
}

/** The area of `ring` under any of the triangles, by inclusion and exclusion. */
function areaUnder(ring: Point[], [first, ...rest]: Point[][]): number {
  if (!first) return 0;
  const shared = clipped(ring, first);
  const area = edgesOf(shared).reduce((sum, [from, to]) => sum + turn({ x: 0, y: 0 }, from, to) / 2, 0);
  return area + areaUnder(ring, rest) - areaUnder(shared, rest);
}

test("for any triangles, the cells touched, the cells within and the area agree with clipping", () => {
  const property = fc.property(fc.array(triangle, { minLength: 1, maxLength: 4 }), (triangles) => {
    const areas = triangles.map((ring) => [ring]);
    const marks = emptyMarks(size);
    markTouching(marks, { areas });
    expect([...marks.cells]).toEqual(squares.map((cell) => Number(triangles.some((ring) => overlap(ring, cell)))));
    expect([...cellsWithin(size, { areas })]).toEqual(
      squares.map((cell) => Number(areaUnder(cell, triangles) > 1 - 1e-9)),
    );
    const [first, ...others] = triangles;
    const rest = areaOf({ areas: [[first]], without: areas.slice(1) });
    expect(rest).toBeCloseTo(areaUnder(first, [first]) - areaUnder(first, others), 5);
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});

function distanceTo([from, to]: Point[], at: Point) {
  const [across, down] = [to.x - from.x, to.y - from.y];
  const along = ((at.x - from.x) * across + (at.y - from.y) * down) / (across ** 2 + down ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(from.x + share * across - at.x, from.y + share * down - at.y);
}

test("a margin takes exactly the cells that come nearer than it to a point, a segment or a triangle", () => {
  const shape = fc.oneof(fc.array(point, { minLength: 1, maxLength: 2 }), triangle);
  const property = fc.property(shape, fc.integer({ min: 1, max: 12 }), (corners, quarters) => {
    const marks = emptyMarks(size);
    markNear(marks, corners, quarters / 4);
    const gaps = (ring: Point[], other: Point[]) =>
      edgesOf(ring).flatMap((edge) => other.map((at) => distanceTo(edge, at)));
    const meets = (cell: Point[]) =>
      corners.every((at) => at.x === corners[0].x && at.y === corners[0].y)
        ? !isBeside(cell, corners)
        : overlap(corners, cell);
    const isNear = (cell: Point[]) =>
      meets(cell) || Math.min(...gaps(cell, corners), ...gaps(corners, cell)) < quarters / 4 - 1e-9;
    expect([...marks.cells]).toEqual(squares.map((cell) => Number(isNear(cell))));
  });
  fc.assert(property, { seed: 3, numRuns: 600 });
});
