import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { type AreaFile, cornersOf } from "../../formats/areas/shape.ts";
import { formatNumber } from "../../formats/numbers.ts";
import { type Parsed, refuse } from "../../formats/parsing.ts";
import type { Frame, GeoPoint, Point } from "../../frame.ts";
import { limits } from "../../limits.ts";
import { fromDegrees } from "../geodesy.ts";
import { frameAtOrigin } from "../plain-frame.ts";
import { cellsWithin } from "./cells.ts";
import { fitLattice, type Lattice, turned } from "./lattice.ts";
import { looksLikeDegrees, placeAreas, type Site } from "./place.ts";
import { areaOf, boundsOf, type Rings, tolerance } from "./region.ts";
import { groundRoles, hasArea, polygonsOf, type Roles } from "./roles.ts";

export interface FieldGrid extends Site {
  readonly frame: Frame;
  /** The outline's area, without its holes and exclusions. */
  readonly fieldSquareMetres: number;
}

/** Past this, cells that are laid on a flat Earth are a percent out of square. */
const farthestOriginMetres = 50_000;

/** The grid over a field's outline. It also takes in the transit ground, which does not move the field's cells. */
export function layGrid(
  field: AreaFile,
  transits: readonly AreaFile[],
  { cell, geoOrigin }: { readonly cell?: number; readonly geoOrigin?: GeoPoint },
): Parsed<FieldGrid> {
  const refuseField = (cause: string): Parsed<never> => refuse(field.file, undefined, cause);
  if (cell === undefined)
    return refuseField("this is a field's outline; give --cell METRES, the width that a robot covers");
  if (field.units === "cells")
    return refuseField('this outline is in cells of some grid; give it as --zone, or in "units metres"');
  const isInDegrees = field.units
    ? field.units === "degrees"
    : field.format === "GeoJSON" && (geoOrigin !== undefined || looksLikeDegrees(field, { cellMetres: cell }));
  const centre = isInDegrees && !field.projection ? centreOf(field) : undefined;
  if (centre && Math.abs(centre.latitude) > 89)
    return refuseField("this field lies at a pole, where east and north mean nothing");
  const offset = centre && geoOrigin ? fromDegrees(geoOrigin, centre) : { x: 0, y: 0 };
  if (Math.hypot(offset.x, offset.y) > farthestOriginMetres) {
    const distance = formatNumber(Math.hypot(offset.x, offset.y) / 1000);
    return refuseField(`this field lies ${distance} km from --geo-origin; leave that out, or check that it is LAT,LON`);
  }
  const origin = geoOrigin ?? centre;
  const plane = {
    width: 0,
    height: 0,
    frame: { ...frameAtOrigin(cell), ...(origin && { geoOrigin: origin }) },
    hasOwnOrigin: origin !== geoOrigin,
  };
  // Remarks are made when the files are placed on the finished grid.
  const rolesOf = (areas: AreaFile): Parsed<Roles> =>
    E.flatMap(placeAreas(areas, plane, {}), (placed) => groundRoles(placed, {}));
  return pipe(
    E.bindTo("roles")(rolesOf(field)),
    E.bind("paths", () => E.traverseArray(rolesOf)(transits)),
    E.flatMap(({ roles, paths }) => {
      const outline = upright(polygonsOf(roles.ground));
      const corners = [outline, ...paths.map(({ ground }) => upright(polygonsOf(ground)))].flat(3);
      const { low, high } = boundsOf(corners);
      const span = Math.max(high.x - low.x, high.y - low.y);
      const lattice = span > 2 * limits.cellsPerSide ? { angle: 0, shift: low } : fitLattice(outline);
      const grid = gridAround(corners, lattice, plane.frame);
      const longest = Math.max(grid.width, grid.height);
      if (longest > limits.cellsPerSide) {
        const least = Math.ceil((100 * cell * (longest + 2)) / limits.cellsPerSide) / 100;
        const subject = transits.length > 0 ? "with its transit ground, this" : "this";
        const cause = `${subject} gives ${grid.width}×${grid.height} cells, past the limit of ${limits.cellsPerSide} a side`;
        return refuseField(`${cause}; give --cell ${least} or more`);
      }
      const cells = areaOf({ areas: polygonsOf(roles.ground), without: polygonsOf(roles.keepOuts.filter(hasArea)) });
      return E.right({
        ...grid,
        hasOwnOrigin: plane.hasOwnOrigin,
        fieldSquareMetres: Math.round(100 * cells * cell ** 2) / 100,
      });
    }),
    E.tap((grid) => checkRoom(field, grid)),
  );
}

/** To a tenth of a metre, so that it can be typed. */
function centreOf({ shapes }: AreaFile): GeoPoint {
  const outlines = shapes.filter((shape) => hasArea(shape) && !shape.role);
  const { low, high } = boundsOf(cornersOf(outlines.length > 0 ? outlines : shapes));
  const [x, y] = [(low.x + high.x) / 2, (low.y + high.y) / 2];
  return { latitude: Number(y.toFixed(6)), longitude: Number((x > 180 ? x - 360 : x).toFixed(6)) };
}

/** Placed shapes have y down, and the world has it up. */
function upright(polygons: readonly Rings[]): Rings[] {
  return polygons.map((rings) => rings.map((ring) => ring.map(({ x, y }) => ({ x, y: -y }))));
}

/** The whole cells of the lattice between the outermost corners. */
function gridAround(corners: readonly Point[], { angle, shift }: Lattice, frame: Frame): Site & { frame: Frame } {
  const { low, high } = boundsOf(corners.map((corner) => turned(corner, angle)));
  const [left, bottom] = [low.x - shift.x, low.y - shift.y].map((edge) => Math.ceil(edge - tolerance));
  const [right, top] = [high.x - shift.x, high.y - shift.y].map((edge) => Math.floor(edge + tolerance));
  const origin = turned({ x: left + shift.x, y: bottom + shift.y }, -angle);
  const [originX, originY] = [origin.x, origin.y].map((cells) => Number((cells * frame.cellMetres).toFixed(9)) + 0);
  return {
    width: Math.max(0, right - left),
    height: Math.max(0, top - bottom),
    frame: { ...frame, originX, originY, yaw: angle + 0 },
  };
}

function checkRoom(field: AreaFile, grid: FieldGrid): Parsed<unknown> {
  return pipe(
    E.flatMap(placeAreas(field, grid, {}), (placed) => groundRoles(placed, {})),
    E.flatMap(({ ground }) => {
      if (cellsWithin(grid, { areas: polygonsOf(ground) }).includes(1)) return E.right(undefined);
      const cause = `no whole cell of ${grid.frame.cellMetres} m fits in this field of ${formatNumber(grid.fieldSquareMetres, 2)} m²`;
      return refuse(field.file, undefined, `${cause}; give a smaller --cell`);
    }),
  );
}
