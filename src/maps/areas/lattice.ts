import type { Point } from "../../frame.ts";
import { type Span, spansWithin } from "./cells.ts";
import { boundsOf, type Rings, tolerance } from "./region.ts";

/** Endless cells of side 1: turned by `angle`, with a corner at `shift` in the turned coordinates. */
export interface Lattice {
  readonly angle: number;
  readonly shift: Point;
}

/** The coordinates of a point on axes that are turned by `angle`. */
export function turned({ x, y }: Point, angle: number): Point {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return { x: x * cosine + y * sine, y: y * cosine - x * sine };
}

/**
 * The lattice with the most whole cells in the polygons, among those that run along x or along a long edge. Rows are
 * tried along the longest edges and at even steps; the best shift within the rows is exact.
 */
export function fitLattice(polygons: readonly Rings[]): Lattice {
  const edges = polygons
    .flat()
    .flatMap((ring) => ring.map((start, at) => ({ start, end: ring[(at + 1) % ring.length] })))
    .map(({ start, end }) => ({
      start,
      length: Math.hypot(end.x - start.x, end.y - start.y),
      angle: angleOf(start, end),
    }))
    .sort((first, second) => second.length - first.length);
  // An outline with very many corners or rows is dear to sweep, and gains little from many tries.
  const { low, high } = boundsOf(polygons.flat(2));
  const tries = edges.length + Math.hypot(high.x - low.x, high.y - low.y) > 600 ? 3 : 12;
  let best = { angle: 0, shift: { x: 0, y: 0 }, cells: -1 };
  for (const angle of distinct([0, ...edges.map((edge) => edge.angle)], tries)) {
    const along = edges
      .filter((edge) => Math.abs(edge.angle - angle) < 1e-3)
      .map(({ start }) => fraction(turned(start, angle).y));
    for (const y of [...distinct(along, tries / 3 + 1), ...Array.from({ length: tries }, (_, step) => step / tries)]) {
      const areas = polygons.map((rings) =>
        rings.map((ring) =>
          ring.map((corner) => turned(corner, angle)).map((corner) => ({ x: corner.x, y: corner.y - y })),
        ),
      );
      const bounds = boundsOf(areas.flat(2));
      const rows = spansWithin({ areas }, { from: Math.floor(bounds.low.y), to: Math.ceil(bounds.high.y) });
      const { x, cells } = bestShift([...rows.values()].flat());
      if (cells > best.cells) best = { angle, shift: { x, y }, cells };
    }
  }
  return best;
}

/** Cells are square, so an angle within 45° of x does for any edge, and keeps north near the top. */
function angleOf(start: Point, end: Point): number {
  const angle = Math.atan2(end.y - start.y, end.x - start.x);
  return angle - (Math.PI / 2) * Math.round(angle / (Math.PI / 2));
}

function distinct(values: readonly number[], most: number): number[] {
  const kept: number[] = [];
  for (const value of values) {
    if (kept.length < most && kept.every((other) => Math.abs(other - value) > 1e-9)) kept.push(value);
  }
  return kept;
}

function fraction(value: number): number {
  return value - Math.floor(value);
}

/** A span of 3.4 holds three cells for the shifts in a window of 0.4, and two for all others. */
function bestShift(spans: readonly Span[]): { x: number; cells: number } {
  const changes: { x: number; step: number }[] = [];
  let cells = 0;
  for (const [left, right] of spans) {
    const length = right - left + tolerance;
    if (length < 1) continue;
    const opens = fraction(left - tolerance / 2);
    const closes = opens + fraction(length);
    cells += Math.floor(length) - (closes < 1 ? 1 : 0);
    changes.push({ x: opens, step: 1 }, { x: fraction(closes), step: -1 });
  }
  changes.sort((first, second) => first.x - second.x || second.step - first.step);
  let best = { x: 0, cells: 0 };
  for (const [at, { x, step }] of changes.entries()) {
    cells += step;
    // The middle of the window, so that rounding takes no cell away.
    if (cells > best.cells) best = { x: (x + (changes[at + 1]?.x ?? changes[0].x + 1)) / 2, cells };
  }
  return best;
}
