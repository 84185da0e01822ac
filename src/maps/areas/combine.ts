import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { InputError } from "../../errors.ts";
import type { AreaFile } from "../../formats/areas/shape.ts";
import { formatNumber } from "../../formats/numbers.ts";
import { type Parsed, type Reporting, refuse } from "../../formats/parsing.ts";
import { runsOf } from "../cell-runs.ts";
import type { GridMap } from "../grid-map.ts";
import { cellsWithin, emptyMarks, markTouching } from "./cells.ts";
import { groundLayer, keepOutLayer, type Layer, type MaskFile, type Placing } from "./layers.ts";
import type { Site } from "./place.ts";
import { areaOf, type Region, tolerance } from "./region.ts";
import { polygonsOf, warnOfNesting } from "./roles.ts";

export interface AreaFiles {
  /** The outline that the grid was laid over. */
  readonly field?: AreaFile;
  readonly zone?: AreaFile;
  readonly keepOuts: readonly (AreaFile | MaskFile)[];
  readonly transits: readonly AreaFile[];
}

export type AreaCells = Pick<GridMap, "keepOut" | "transit" | "zoneLeftOutSquareMetres" | "zoneLeftOutCells">;

type MarginOptions = Reporting & { readonly margin?: number };

/** The cells that the files put off limits, and those that robots need only cross. `margin` is in metres. */
export function combineAreas(files: AreaFiles, site: Site, options: MarginOptions): Parsed<AreaCells> {
  const { field, zone } = files;
  return pipe(
    E.bindTo("placing")(placingOf(site, options)),
    E.bind("zones", ({ placing }) =>
      E.traverseArray((file: AreaFile) => groundLayer(file, site, placing))([field ?? [], zone ?? []].flat()),
    ),
    E.bind("transits", ({ placing }) =>
      E.traverseArray((file: AreaFile) => groundLayer(file, site, placing))(files.transits),
    ),
    E.bind("keepOuts", ({ placing }) =>
      E.traverseArray((file: AreaFile | MaskFile) => keepOutLayer(file, site, placing))(files.keepOuts),
    ),
    E.flatMap(({ zones, transits, keepOuts }) => {
      for (const { ground, file } of zones) warnOfNesting(ground, file, options);
      const layers = [...zones, ...transits, ...keepOuts];
      if (options.margin && !layers.some(({ shut }) => shut.includes(1)))
        options.onWarning?.("--margin keeps robots away from keep-outs, but there is none");
      return pipe(
        groundOf(zones, transits, site, options),
        E.tap(({ open }) => E.traverseArray((layer: Layer) => shutOff(open, layer))(layers)),
        E.flatMap(({ open, wanted }): Parsed<AreaCells> => {
          const crossing = open.map((isOpen, cell) => isOpen & (1 - wanted[cell]));
          if (transits.length > 0 && open.every((isOpen, cell) => isOpen === crossing[cell]))
            return refuse(
              transits[0].file,
              undefined,
              "this leaves no cell to cover; name what must be covered with --zone",
            );
          const [keepOut, transit] = [[...runsOf(site, open, 0)], [...runsOf(site, crossing, 1)]];
          const overhang = zone && overhangOf(zones[zones.length - 1], site, options);
          return E.right({
            ...(keepOut.length > 0 && { keepOut }),
            ...(transit.length > 0 && { transit }),
            ...overhang,
          });
        }),
      );
    }),
  );
}

export function placingOf({ frame }: Site, { margin = 0, onNote, onWarning }: MarginOptions): Parsed<Placing> {
  if (margin > 0 && !frame)
    return E.left(new InputError("--margin is in metres, but the grid has no scale; give --cell METRES"));
  return E.right({ onNote, onWarning, margin: margin / (frame?.cellMetres ?? 1) });
}

/** 1 in `open` for each cell that robots may enter but for keep-outs, and in `wanted` if it must then be covered. */
function groundOf(
  zones: readonly Layer[],
  transits: readonly Layer[],
  site: Site,
  { onWarning }: Reporting,
): Parsed<Record<"open" | "wanted", Uint8Array>> {
  const crossable = transits.flatMap(({ polygons }) => polygons);
  const [open, wanted] = [0, 1].map(() => new Uint8Array(site.width * site.height).fill(1));
  for (const { file, reading, polygons } of zones) {
    keepOnly(wanted, cellsWithin(site, { areas: polygons }));
    if (!wanted.includes(1)) return refuse(file, undefined, `no whole cell of the map lies in this zone; ${reading}`);
    // Together, so that a cell on the seam between a lawn and its path is open.
    keepOnly(open, crossable.length > 0 ? cellsWithin(site, { areas: [...polygons, ...crossable] }) : wanted);
  }
  // Where a path only overlaps the zone, the zone counts. One that lies wholly in it would then mean nothing.
  const liesInZone = (areas: Region["areas"]): boolean =>
    zones.every(({ polygons }) => areaOf({ areas, without: polygons }) < tolerance);
  const paths = transits.flatMap(({ ground }) => ground.map((shape) => polygonsOf([shape]))).filter(liesInZone);
  keepOnly(
    wanted,
    cellsWithin(site, { areas: paths.flat() }).map((isPath) => 1 - isPath),
  );
  for (const { file, reading, polygons } of transits) {
    const touched = emptyMarks(site);
    markTouching(touched, { areas: polygons });
    if (!touched.cells.includes(1)) return refuse(file, undefined, `no shape here lies on the map; ${reading}`);
    if (!touched.cells.some((isTouched, cell) => isTouched && open[cell] && !wanted[cell]))
      onWarning?.(
        `${file}: no whole cell fits on this ground, so it changes nothing; widen it, or give a smaller --cell`,
      );
  }
  return E.right({ open, wanted });
}

function keepOnly(cells: Uint8Array, kept: Uint8Array): void {
  for (let cell = 0; cell < cells.length; cell++) cells[cell] &= kept[cell];
}

function shutOff(open: Uint8Array, { file, shut }: Layer): Parsed<void> {
  for (let cell = 0; cell < open.length; cell++) if (shut[cell]) open[cell] = 0;
  return open.includes(1) ? E.right(undefined) : refuse(file, undefined, "this leaves no cell that a robot may enter");
}

function overhangOf(
  { file, polygons, excluded }: Layer,
  { width, height, frame }: Site,
  { onWarning }: Reporting,
): AreaCells {
  const grid = [
    [
      { x: 0, y: 0 },
      { x: width, y: 0 },
      { x: width, y: height },
      { x: 0, y: height },
    ],
  ];
  const cells = areaOf({ areas: polygons, without: [...excluded, grid] });
  const area = Math.round(cells * (frame?.cellMetres ?? 1) ** 2 * 100) / 100;
  if (area === 0) return {};
  const share = formatNumber((100 * cells) / areaOf({ areas: polygons, without: excluded }), 1);
  onWarning?.(
    `${file}: ${formatNumber(area, 2)} ${frame ? "m²" : "cells"} (${share}%) of this zone lie outside the grid, and are left out`,
  );
  return frame ? { zoneLeftOutSquareMetres: area } : { zoneLeftOutCells: area };
}
