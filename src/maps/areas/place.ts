import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type AreaFile, cornersOf, mapCorners, type Shape } from "../../formats/areas/shape.ts";
import { type Parsed, type Reporting, refuse } from "../../formats/parsing.ts";
import { twinDiffers, twinIsUnused } from "../../formats/tables/header.ts";
import type { Units } from "../../formats/tables/titles.ts";
import { type Frame, type GeoPoint, type Point, toCells } from "../../frame.ts";
import { fromDegrees } from "../geodesy.ts";
import type { PlacedGrid } from "../grid-map.ts";
import { boundsOf } from "./region.ts";

/** A grid that areas are put on. */
export interface Site extends PlacedGrid {
  /** Covey chose where x = 0, y = 0 lies, so no file's metres can be meant from there. */
  readonly hasOwnOrigin?: boolean;
  /** It was given a place on Earth, but has no frame to keep that in. */
  readonly lacksScale?: boolean;
}

/** A file whose corners and lengths are now in cells, measured from the grid's top-left corner. */
export interface PlacedFile extends AreaFile {
  /** What its numbers were read as. */
  readonly units: Units;
}

export function placeAreas(areas: AreaFile, site: Site, reporting: Reporting): Parsed<PlacedFile> {
  return pipe(
    settleUnits(areas, site, reporting),
    E.tap((units) => checkTwins(areas, units, site, reporting)),
    E.map((units) => {
      const metresPerCell = units === "cells" ? 1 : (site.frame?.cellMetres ?? 1);
      const shapes = areas.shapes.map((shape): Shape => {
        const [radius, margin] = [shape.radius, shape.margin].map((length = 0) => length / metresPerCell);
        return { ...mapCorners(shape, (corner) => placed(corner, units, site)), radius, margin };
      });
      return { ...areas, units, shapes };
    }),
  );
}

function placed(corner: Point, units: Units, site: Site): Point {
  const { frame } = site;
  if (!frame || units === "cells") return corner;
  const origin = units === "degrees" ? frame.geoOrigin : undefined;
  const metres = origin ? fromDegrees(origin, { longitude: corner.x, latitude: corner.y }) : corner;
  const { x, y } = toCells(frame, site, metres);
  return { x: x + 0.5, y: y + 0.5 };
}

/** Five decimals of a degree are good to a metre. */
function checkTwins({ file, twins = [] }: AreaFile, units: Units, site: Site, { onWarning }: Reporting): Parsed<void> {
  const { frame } = site;
  if (twins.length > 0 && !frame?.geoOrigin) onWarning?.(`${file}: ${twinIsUnused}`);
  const stray = twins.find(({ corner, degrees }) => {
    const [first, second] = [placed(corner, units, site), placed(degrees, "degrees", site)];
    return frame?.geoOrigin && Math.hypot(first.x - second.x, first.y - second.y) * frame.cellMetres > 1;
  });
  return stray ? refuse(file, stray.line, twinDiffers) : E.right(undefined);
}

const remediesForDegrees: Partial<Record<AreaFile["format"], string>> = {
  table: 'put the header "lat,lon" or "lon,lat" above them, or the line "units metres" if they are not',
  WKT: 'put the line "units degrees" first if the longitude comes first, or "units metres" if they are not',
  JSON: "a list does not say which comes first, so save them as GeoJSON, or as a table with the header lat,lon",
};

function settleUnits(
  areas: AreaFile,
  { frame, hasOwnOrigin, lacksScale }: Site,
  { onNote, onWarning }: Reporting,
): Parsed<Units> {
  const { file, format, projection } = areas;
  const refuseFile = (cause: string): Parsed<never> => refuse(file, undefined, cause);
  const isDegreesLike = !areas.units && looksLikeDegrees(areas, frame);
  // Web Mercator's "metres" are only so near the equator, where a floor plan that is drawn in QGIS comes to lie.
  const isStretched =
    /(3857|900913|3395)$/.test(projection ?? "") && cornersOf(areas.shapes).some(({ y }) => Math.abs(y) > 1e5);
  if (projection && (frame?.geoOrigin || isDegreesLike || isStretched))
    return refuseFile(`these corners are in the system ${projection}; save them in WGS 84 (EPSG:4326)`);
  if (isDegreesLike && format !== "GeoJSON")
    return refuseFile(`these corners look like latitudes and longitudes; ${remediesForDegrees[format]}`);
  // GeoJSON is in degrees by its standard, though people also write metres in it.
  const units =
    areas.units ?? (format === "GeoJSON" && (isDegreesLike || lacksScale || frame?.geoOrigin) ? "degrees" : undefined);
  if (units === "degrees" && lacksScale)
    return refuseFile("these corners are in degrees, but the grid has no scale; give --cell METRES");
  if (units === "degrees" && !frame?.geoOrigin) {
    const remedy = frame ? "--geo-origin LAT,LON" : "--geo-origin LAT,LON and give its scale with --cell METRES";
    return refuseFile(
      `these corners ${areas.units ? "are" : "look like"} longitudes and latitudes; place the map with ${remedy}`,
    );
  }
  if (!frame) {
    if (units === "metres")
      return refuseFile("these corners are in metres, but the grid has no scale; give --cell METRES");
    if (!units) onNote?.(`${file}: the grid has no scale, so the corners are read in cells`);
    return E.right("cells");
  }
  if (hasOwnOrigin && (units ?? "metres") === "metres")
    return refuseFile(
      "these corners are in metres, but the field is in degrees; say where x = 0, y = 0 is with --geo-origin LAT,LON",
    );
  if (projection)
    onWarning?.(`${file}: the numbers of the system ${projection} are read as metres, with no conversion`);
  return E.right(units ?? "metres");
}

/** A site spans a small part of a degree, and nobody outlines so small a part of a metre. */
export function looksLikeDegrees(
  { shapes }: AreaFile,
  frame: Pick<Frame, "cellMetres" | "geoOrigin"> | undefined,
): boolean {
  const corners = cornersOf(shapes);
  if (
    corners.length === 0 ||
    corners.some(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) > 182 || Math.min(Math.abs(x), Math.abs(y)) > 90)
  )
    return false;
  const isPrecise = corners.some(({ x, y }) =>
    [x, y].some((value) => Math.abs(value * 1e3 - Math.round(value * 1e3)) > 1e-6),
  );
  const origin = frame?.geoOrigin;
  if (origin && shapes.some(({ rings }) => rings[0].length > 0 && rings[0].every((corner) => isNear(corner, origin))))
    return true;
  const spanOf = (points: readonly Point[]): number => {
    const { low, high } = boundsOf(points);
    return Math.max(high.x - low.x, high.y - low.y);
  };
  const smallest = isPrecise ? Math.max(0.05, Math.min(1, (frame?.cellMetres ?? 1) / 4)) : 0.05;
  // The centres of circles have no span of their own, so they tell only together, or by their many digits.
  if (shapes.every(({ kind }) => kind === "point")) {
    const span = spanOf(corners);
    return span < smallest && (span > 0 || isPrecise);
  }
  return shapes.every(({ rings }) => spanOf(rings.flat()) < smallest);
}

/** In either order of the two numbers. */
function isNear({ x, y }: Point, { latitude, longitude }: GeoPoint): boolean {
  return Math.min(Math.hypot(x - longitude, y - latitude), Math.hypot(y - longitude, x - latitude)) < 1.5;
}
