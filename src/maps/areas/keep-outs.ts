import * as E from "fp-ts/lib/Either.js";
import type { Shape } from "../../formats/areas/shape.ts";
import { type Parsed, type Reporting, refuse } from "../../formats/parsing.ts";
import { type Frame, type Point, toCells, toMetres } from "../../frame.ts";
import type { GridSize } from "../../grid.ts";
import { runsOf } from "../cell-runs.ts";
import { type Marks, markNear, markTouching } from "./cells.ts";
import { boundsOf } from "./region.ts";
import { hasArea, polygonsOf } from "./roles.ts";

/** Marks the cells that touch a shape, or come within `margin` cells of it. */
export function markKeepOuts(
  marks: Marks,
  shapes: readonly Shape[],
  margin: number,
  file: string,
  { onNote }: Reporting,
): Parsed<Marks> {
  for (const shape of shapes) {
    const { kind, rings, label, line } = shape;
    const distance = (kind === "polygon" ? 0 : (shape.radius ?? 0)) + Math.max(margin, shape.margin ?? 0);
    if (rings[0].length === 0) return refuse(file, line, `${label} has no corners that Covey can read`);
    if (!hasArea(shape) && distance === 0)
      return refuse(file, line, `${label} has no area; give --margin METRES, and robots keep that far from it`);
    if (kind === "polygon") markTouching(marks, { areas: [rings] });
    if (distance > 0)
      for (const ring of rings) markNearPath(marks, kind === "polygon" ? [...ring, ring[0]] : ring, distance);
  }
  // Straight along x or y two corners are a line, so a slanted pair may well be meant as one too.
  const rectangle = margin > 0 && shapes.find(({ isRectangle }) => isRectangle);
  if (rectangle)
    onNote?.(
      `${file}: the two corners of ${rectangle.label} make a rectangle; a slanted line needs "line" in a column "shape".`,
    );
  return E.right(marks);
}

/** A hole in a zone is a keep-out, so that a margin holds there too and no transit ground opens it. */
export function markHoles(marks: Marks, ground: readonly Shape[], margin: number): void {
  const holes = ground.flatMap(({ kind, rings }) => (kind === "polygon" ? rings.slice(1) : []));
  if (holes.length === 0) return;
  markTouching(marks, { areas: holes.map((hole) => [hole]), without: polygonsOf(ground) });
  if (margin > 0) for (const hole of holes) markNearPath(marks, [...hole, hole[0]], margin);
}

function markNearPath(marks: Marks, path: readonly Point[], distance: number): void {
  for (let at = 0; at < Math.max(1, path.length - 1); at++) markNear(marks, path.slice(at, at + 2), distance);
}

/** A Nav2 keep-out mask. Its cells are pixels, marked where they are occupied. */
export interface Mask extends Marks {
  readonly frame: Frame;
}

/** Marks the cells that an occupied pixel overlaps, or that come within `margin` cells of one. */
export function markMask(marks: Marks, frame: Frame, mask: Mask, margin: number): void {
  const cornerAt = (x: number, y: number): Point => {
    const centre = toCells(frame, marks, toMetres(mask.frame, mask, [x - 0.5, y - 0.5]));
    return { x: centre.x + 0.5, y: centre.y + 0.5 };
  };
  for (const [x, y, length] of runsOf(mask, mask.cells, 1)) {
    const end = x + length;
    markNear(marks, [cornerAt(x, y), cornerAt(end, y), cornerAt(end, y + 1), cornerAt(x, y + 1)], margin);
  }
}

export function missesGrid({ width, height }: GridSize, { rings, radius = 0 }: Shape, margin: number): boolean {
  const { low, high } = boundsOf(rings.flat());
  const reach = radius + margin;
  return high.x + reach <= 0 || high.y + reach <= 0 || low.x - reach >= width || low.y - reach >= height;
}
