import type { Point } from "../../frame.ts";

/** An outline, then any holes in it. */
export type Rings = readonly (readonly Point[])[];

/** The ground that lies in one of the `areas`, in none of `without`, and in one polygon of each list in `within`. */
export interface Region {
  readonly areas: readonly Rings[];
  readonly without?: readonly Rings[];
  readonly within?: readonly (readonly Rings[])[];
}

/** In cells. An edge drawn along a cell's border must not spill into the next cell by rounding. */
export const tolerance = 1e-6;

/** The x of an edge at the top and at the bottom of a slab. */
type Side = readonly [top: number, bottom: number];

/** A band in which no edges end or cross, so that a region is exactly a row of trapezoids, from left to right. */
interface Slab {
  readonly top: number;
  readonly bottom: number;
  readonly trapezoids: readonly { readonly left: Side; readonly right: Side }[];
}

interface Edge {
  /** 0 for `areas`, 1 for `without`, and on for `within`. */
  readonly layer: number;
  readonly polygon: { isInside: boolean };
  readonly top: Point;
  readonly bottom: Point;
}

export function boundsOf(points: readonly Point[]): { readonly low: Point; readonly high: Point } {
  const [low, high] = [
    { x: Infinity, y: Infinity },
    { x: -Infinity, y: -Infinity },
  ];
  for (const { x, y } of points) {
    [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
    [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
  }
  return { low, high };
}

export function holds(rings: Rings, { x, y }: Point): boolean {
  const crossed = edgesOf([rings], 0).filter(
    ({ top, bottom }) =>
      top.y <= y && y < bottom.y && x < top.x + ((y - top.y) * (bottom.x - top.x)) / (bottom.y - top.y),
  );
  return crossed.length % 2 === 1;
}

export function areaOf(region: Region): number {
  let area = 0;
  for (const { top, bottom, trapezoids } of slabsOf(region)) {
    for (const { left, right } of trapezoids) area += ((bottom - top) * (right[0] - left[0] + right[1] - left[1])) / 2;
  }
  return area;
}

/** Sweeps a region from the top. With `rows`, only those are swept, and each slab lies in one of them. */
export function* slabsOf(region: Region, rows?: { readonly from: number; readonly to: number }): Generator<Slab> {
  const layers = [region.areas, region.without ?? [], ...(region.within ?? [])];
  const edges = layers.flatMap(edgesOf).sort((first, second) => first.top.y - second.top.y);
  const corners = edges.flatMap(({ top, bottom }) => [top.y, bottom.y]);
  const borders = rows ? Array.from({ length: Math.max(0, rows.to - rows.from + 1) }, (_, at) => rows.from + at) : [];
  const levels = Float64Array.from([
    ...borders,
    ...corners.filter((y) => !rows || (y > rows.from && y < rows.to)),
  ]).sort();
  let active: Edge[] = [];
  for (let at = 1, next = 0; at < levels.length; at++) {
    const [top, bottom] = [levels[at - 1], levels[at]];
    if (bottom - top <= tolerance) continue;
    while (next < edges.length && edges[next].top.y <= top) active.push(edges[next++]);
    active = active.filter((edge) => edge.bottom.y >= bottom);
    yield* slabsBetween(active, top, bottom, layers.length);
  }
}

function edgesOf(polygons: readonly Rings[], layer: number): Edge[] {
  return polygons.flatMap((rings) => {
    const polygon = { isInside: false };
    return rings.flatMap((ring) =>
      ring.map((corner, at): Edge => {
        const next = ring[(at + 1) % ring.length];
        return {
          layer,
          polygon,
          ...(corner.y <= next.y ? { top: corner, bottom: next } : { top: next, bottom: corner }),
        };
      }),
    );
  });
}

type Crossing = { readonly edge: Edge; readonly side: Side };

/** Cuts a band again wherever the edges of two polygons cross in it. */
function* slabsBetween(edges: readonly Edge[], from: number, to: number, layers: number): Generator<Slab> {
  const xAt = ({ top, bottom }: Edge, y: number): number =>
    top.x + ((y - top.y) * (bottom.x - top.x)) / (bottom.y - top.y);
  const bands = [[from, to]];
  for (let band = bands.pop(); band; band = bands.pop()) {
    const [top, bottom] = band;
    const crossings = edges
      .map((edge): Crossing => ({ edge, side: [xAt(edge, top), xAt(edge, bottom)] }))
      .sort(({ side: first }, { side: second }) => first[0] + first[1] - second[0] - second[1]);
    const cut = meetingLevel(crossings, top, bottom);
    if (cut === undefined) yield { top, bottom, trapezoids: trapezoidsOf(crossings, layers) };
    else bands.push([cut, bottom], [top, cut]);
  }
}

/** If any two edges change places within a band, then so do two neighbours. */
function meetingLevel(crossings: readonly Crossing[], top: number, bottom: number): number | undefined {
  for (let at = 1; at < crossings.length; at++) {
    const [above, below] = [0, 1].map((end) => crossings[at].side[end] - crossings[at - 1].side[end]);
    if (Math.min(above, below) > -tolerance) continue;
    const level = top + ((bottom - top) * above) / (above - below);
    if (level > top + tolerance ** 1.5 && level < bottom - tolerance ** 1.5) return level;
  }
  return undefined;
}

function trapezoidsOf(crossings: readonly Crossing[], layers: number): Slab["trapezoids"] {
  const coincide = (left: Side, right: Side): boolean =>
    right[0] - left[0] <= tolerance && right[1] - left[1] <= tolerance;
  const depths = Array<number>(layers).fill(0);
  const trapezoids: { left: Side; right: Side }[] = [];
  let left: Side | undefined;
  for (const { edge, side } of crossings) {
    edge.polygon.isInside = !edge.polygon.isInside;
    depths[edge.layer] += edge.polygon.isInside ? 1 : -1;
    if (depths.every((depth, layer) => (layer === 1 ? depth === 0 : depth > 0))) {
      // A seam between two polygons does not split the region.
      const last = trapezoids.at(-1);
      left ??= last && coincide(last.right, side) ? trapezoids.pop()?.left : side;
    } else if (left) {
      if (!coincide(left, side)) trapezoids.push({ left, right: side });
      left = undefined;
    }
  }
  return trapezoids;
}
