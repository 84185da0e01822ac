import type { Point } from "../../frame.ts";
import type { GridSize } from "../../grid.ts";
import { boundsOf, type Region, slabsOf, tolerance } from "./region.ts";

// Here a position is measured in cells from the grid's top-left corner: cell (x, y) reaches to (x + 1, y + 1).

/** A grid with 1 for each marked cell. */
export interface Marks extends GridSize {
  readonly cells: Uint8Array;
}

export function emptyMarks({ width, height }: GridSize): Marks {
  return { width, height, cells: new Uint8Array(width * height) };
}

/** Marks each cell of which any part lies in the region. Sharing a border with it does not count. */
export function markTouching(marks: Marks, region: Region): void {
  for (const { top, trapezoids } of slabsOf(region, rowsOf(region.areas.flat(2), 0, marks))) {
    for (const { left, right } of trapezoids) markSpan(marks, Math.floor(top), Math.min(...left), Math.max(...right));
  }
}

/** 1 for each cell that lies wholly in the region. */
export function cellsWithin(size: GridSize, region: Region): Uint8Array {
  const marks = emptyMarks(size);
  for (const [y, spans] of spansWithin(region, rowsOf(region.areas.flat(2), 0, size))) {
    for (const [left, right] of spans) markSpan(marks, y, Math.ceil(left - tolerance), Math.floor(right + tolerance));
  }
  return marks.cells;
}

export type Span = readonly [left: number, right: number];

/** For each row, the stretches over which its whole height lies in the region. */
export function spansWithin(region: Region, rows: { from: number; to: number }): Map<number, readonly Span[]> {
  const byRow = new Map<number, readonly Span[]>();
  for (const { top, trapezoids } of slabsOf(region, rows)) {
    const spans = trapezoids.map(({ left, right }): Span => [Math.max(...left), Math.min(...right)]);
    byRow.set(Math.floor(top), overlapOf(byRow.get(Math.floor(top)) ?? [[-Infinity, Infinity]], spans));
  }
  return byRow;
}

function overlapOf(first: readonly Span[], second: readonly Span[]): Span[] {
  const shared: Span[] = [];
  for (let one = 0, other = 0; one < first.length && other < second.length; ) {
    const span: Span = [Math.max(first[one][0], second[other][0]), Math.min(first[one][1], second[other][1])];
    if (span[0] < span[1]) shared.push(span);
    if (first[one][1] < second[other][1]) one++;
    else other++;
  }
  return shared;
}

/** Marks each cell that comes nearer than `distance` to a point, a segment or a convex polygon. */
export function markNear(marks: Marks, corners: readonly Point[], distance: number): void {
  const { from, to } = rowsOf(corners, distance, marks);
  const sides = corners.map((start, at) => shifted(start, corners[(at + 1) % corners.length], distance));
  const outline =
    corners.length > 2
      ? sides.concat(corners.map((end, at) => shifted(corners[(at + 1) % corners.length], end, distance)))
      : sides;
  for (let y = from; y < to; y++) {
    const [top, bottom] = [y + tolerance, y + 1 - tolerance];
    // The grown shape is convex, so in a row it reaches furthest on the disc around a corner, or on a shifted side.
    const reaches: number[] = [];
    for (const corner of corners) {
      const gap = Math.max(0, top - corner.y, corner.y - bottom);
      const half = Math.sqrt((distance - tolerance) ** 2 - gap ** 2);
      if (gap < distance - tolerance) reaches.push(corner.x - half, corner.x + half);
    }
    for (const [start, end] of outline) {
      const [least, most] = [Math.max(top, Math.min(start.y, end.y)), Math.min(bottom, Math.max(start.y, end.y))];
      if (least > most) continue;
      const xAt = (level: number): number => start.x + ((level - start.y) * (end.x - start.x)) / (end.y - start.y);
      reaches.push(...(start.y === end.y ? [start.x, end.x] : [xAt(least), xAt(most)]));
    }
    if (reaches.length > 0) markSpan(marks, y, Math.min(...reaches), Math.max(...reaches));
  }
}

/** The segment, moved sideways to its left. */
function shifted(start: Point, end: Point, distance: number): readonly [Point, Point] {
  const scale = Math.max(0, distance - tolerance) / (Math.hypot(end.x - start.x, end.y - start.y) || 1);
  const [across, down] = [(end.y - start.y) * scale, (start.x - end.x) * scale];
  return [
    { x: start.x + across, y: start.y + down },
    { x: end.x + across, y: end.y + down },
  ];
}

function rowsOf(points: readonly Point[], distance: number, { height }: GridSize): { from: number; to: number } {
  const { low, high } = boundsOf(points);
  const clamped = (y: number): number => Math.min(height, Math.max(0, y));
  return { from: clamped(Math.floor(low.y - distance)), to: clamped(Math.ceil(high.y + distance)) };
}

function markSpan({ width, cells }: Marks, y: number, left: number, right: number): void {
  const [start, end] = [Math.max(0, Math.floor(left + tolerance)), Math.min(width, Math.ceil(right - tolerance))];
  if (start < end) cells.fill(1, y * width + start, y * width + end);
}
