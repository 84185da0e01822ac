import type { Point } from "../frame.ts";
import type { GridSize } from "../grid.ts";

export { runsOf } from "./cell-runs.ts";

/** An outline, then any holes in it. No edge of one ring crosses another. */
export type Rings = readonly (readonly Point[])[];

// Here a position is measured in cells from the grid's top-left corner: cell (x, y) reaches to (x + 1, y + 1).

/** In cells. An edge drawn along a cell's border must not spill into the next cell by rounding. */
const tolerance = 1e-6;

/** 1 for each cell of which any part lies in a polygon. Sharing a border with one does not count. */
export function cellsTouching(size: GridSize, polygons: readonly Rings[]): Uint8Array {
  const touched = new Uint8Array(size.width * size.height);
  for (const { y, trapezoids } of slabsOf(size, polygons)) {
    const row = touched.subarray(y * size.width, (y + 1) * size.width);
    for (const { left, right } of trapezoids) {
      fillSpan(row, Math.floor(Math.min(...left) + tolerance), Math.ceil(Math.max(...right) - tolerance));
    }
  }
  return touched;
}

/** 1 for each cell of which any part lies outside all the polygons. */
export function cellsLeaving(size: GridSize, polygons: readonly Rings[]): Uint8Array {
  const leaving = new Uint8Array(size.width * size.height);
  const within = new Uint8Array(size.width);
  for (const { y, trapezoids } of slabsOf(size, polygons)) {
    within.fill(0);
    for (const { left, right } of joined(trapezoids)) {
      fillSpan(within, Math.ceil(Math.max(...left) - tolerance), Math.floor(Math.min(...right) + tolerance));
    }
    for (let x = 0; x < size.width; x++) if (!within[x]) leaving[y * size.width + x] = 1;
  }
  return leaving;
}

function fillSpan(row: Uint8Array, start: number, end: number): void {
  row.fill(1, Math.max(0, start), Math.max(0, end));
}

/** The x of an edge at the top and at the bottom of a slab. */
type Side = readonly [top: number, bottom: number];

interface Trapezoid {
  readonly left: Side;
  readonly right: Side;
}

interface Edge {
  readonly polygon: number;
  readonly top: Point;
  readonly bottom: Point;
}

/** Cuts each row into slabs that hold no corner. Within one, a polygon is exactly a set of trapezoids. */
function* slabsOf(size: GridSize, polygons: readonly Rings[]): Generator<{ y: number; trapezoids: Trapezoid[] }> {
  const edges = polygons.flatMap((rings, polygon) =>
    rings.flatMap((ring) =>
      ring.map((corner, at): Edge => {
        const next = ring[(at + 1) % ring.length];
        return corner.y <= next.y ? { polygon, top: corner, bottom: next } : { polygon, top: next, bottom: corner };
      }),
    ),
  );
  for (let y = 0; y < size.height; y++) {
    const near = edges.filter(({ top, bottom }) => top.y < y + 1 && bottom.y > y);
    const corners = near.flatMap(({ top, bottom }) => [top.y, bottom.y]).filter((level) => level > y && level < y + 1);
    const levels = [y, ...corners.sort((first, second) => first - second), y + 1];
    for (let at = 1; at < levels.length; at++) {
      if (levels[at] - levels[at - 1] > tolerance)
        yield { y, trapezoids: trapezoidsOf(near, levels[at - 1], levels[at]) };
    }
  }
}

function trapezoidsOf(edges: readonly Edge[], from: number, to: number): Trapezoid[] {
  const sides = edges
    .filter(({ top, bottom }) => top.y <= from && bottom.y >= to)
    .map(({ polygon, top, bottom }) => {
      const xAt = (y: number): number => top.x + ((y - top.y) * (bottom.x - top.x)) / (bottom.y - top.y);
      return { polygon, side: [xAt(from), xAt(to)] as const };
    })
    .sort((first, second) => first.polygon - second.polygon || compareSides(first.side, second.side));
  return Array.from({ length: sides.length / 2 }, (_, at) => ({
    left: sides[2 * at].side,
    right: sides[2 * at + 1].side,
  }));
}

function compareSides(first: Side, second: Side): number {
  return first[0] + first[1] - second[0] - second[1];
}

/** Stretches each trapezoid leftward over those that it meets, so that a seam between polygons does not split a zone. */
function joined(trapezoids: Trapezoid[]): Trapezoid[] {
  let furthest: Trapezoid | undefined;
  return trapezoids
    .sort((first, second) => compareSides(first.left, second.left))
    .map((next) => {
      const before = furthest;
      const meets = before && next.left.every((x, end) => x <= before.right[end] + tolerance);
      const stretched =
        meets && Math.max(...before.left) < Math.max(...next.left) ? { ...next, left: before.left } : next;
      if (!before || compareSides(stretched.right, before.right) > 0) furthest = stretched;
      return stretched;
    });
}
