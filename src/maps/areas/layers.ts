import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { AreaFile, Shape } from "../../formats/areas/shape.ts";
import { type Parsed, type Reporting, refuse } from "../../formats/parsing.ts";
import { cellsWithin, emptyMarks, type Marks } from "./cells.ts";
import { type Mask, markHoles, markKeepOuts, markMask, missesGrid } from "./keep-outs.ts";
import { type PlacedFile, placeAreas, type Site } from "./place.ts";
import type { Rings } from "./region.ts";
import { groundRoles, keepOutRoles, polygonsOf, type Roles } from "./roles.ts";

export type MaskFile = Mask & { readonly file: string };

/** What one file says of a grid. */
export interface Layer {
  readonly file: string;
  /** How its numbers were understood, for a message that says it missed the grid. */
  readonly reading: string;
  readonly ground: readonly Shape[];
  readonly polygons: readonly Rings[];
  /** The polygons of its exclusions. */
  readonly excluded: readonly Rings[];
  /** 1 for each cell that it puts off limits, apart from those outside its ground. */
  readonly shut: Uint8Array;
}

/** `margin` is in cells. */
export type Placing = Reporting & { readonly margin: number };

/** The layer of a zone, a field or transit ground. */
export function groundLayer(areas: AreaFile, site: Site, placing: Placing): Parsed<Layer> {
  return E.flatMap(placeAreas(areas, site, placing), (placed) =>
    E.flatMap(groundRoles(placed, placing), (roles) => layerOf(placed, roles, site, placing)),
  );
}

export function keepOutLayer(source: AreaFile | MaskFile, site: Site, placing: Placing): Parsed<Layer> {
  if (!("shapes" in source)) return maskLayer(source, site, placing);
  return pipe(
    E.bindTo("placed")(placeAreas(source, site, placing)),
    E.bind("roles", ({ placed }) => keepOutRoles(placed, placing)),
    E.flatMap(({ placed, roles }) => layerOf(placed, roles, site, placing)),
    E.tap(({ file, reading, shut }) =>
      shut.includes(1) ? E.right(undefined) : refuse(file, undefined, `no shape here lies on the map; ${reading}`),
    ),
  );
}

function layerOf(
  { file, units }: PlacedFile,
  { ground, keepOuts, fences }: Roles,
  site: Site,
  placing: Placing,
): Parsed<Layer> {
  const { margin, onWarning } = placing;
  return E.map((marks: Marks): Layer => {
    markHoles(marks, ground, margin);
    if (fences.length > 0) {
      cellsWithin(site, { areas: polygonsOf(fences) }).forEach((isFenced, cell) => {
        if (!isFenced) marks.cells[cell] = 1;
      });
    }
    const shapes = [...ground, ...keepOuts];
    const outside = shapes.filter((shape) => missesGrid(site, shape, Math.max(margin, shape.margin ?? 0)));
    // If all of them are, that is an error.
    if (outside.length < shapes.length)
      for (const { label } of outside) onWarning?.(`${file}: ${label} lies outside the map`);
    const advice = units === "degrees" ? "; check --geo-origin, and that latitude and longitude are not swapped" : "";
    const excluded = polygonsOf(keepOuts.filter(({ kind, radius }) => kind === "polygon" || radius));
    const reading = `its corners were read in ${units}${advice}`;
    return { file, reading, ground, polygons: polygonsOf(ground), excluded, shut: marks.cells };
  })(markKeepOuts(emptyMarks(site), keepOuts, margin, file, placing));
}

function maskLayer(mask: MaskFile, site: Site, { margin }: Placing): Parsed<Layer> {
  const { file, frame } = mask;
  if (!site.frame)
    return refuse(file, undefined, "this mask is in metres, but the grid has no scale; give --cell METRES");
  if (site.hasOwnOrigin) {
    const remedy = "say where x = 0, y = 0 is with --geo-origin LAT,LON";
    return refuse(file, undefined, `this mask is in metres, but the field is in degrees; ${remedy}`);
  }
  const marks = emptyMarks(site);
  markMask(marks, site.frame, mask, margin);
  const reading = `its origin is (${frame.originX}, ${frame.originY}) m`;
  if (marks.cells.includes(1))
    return E.right({ file, reading, ground: [], polygons: [], excluded: [], shut: marks.cells });
  return refuse(file, undefined, `no occupied pixel of this mask lies on the map; ${reading}`);
}
