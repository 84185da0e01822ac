import { left, right } from "fp-ts/lib/Either.js";
import { InputError } from "../src/errors.ts";
import type { Parsed, Reporting } from "../src/formats/parsing.ts";
import type { GeoPoint } from "../src/frame.ts";

/** How a file's shapes come to lie on a grid. */
export interface PlacingOptions extends Reporting {
  /** The side of a cell, in metres. */
  readonly cell?: number;
  /** The place on Earth of x = 0, y = 0, with x east and y north. */
  readonly geoOrigin?: GeoPoint;
  /** The metres that robots stay away from each keep-out. */
  readonly margin?: number;
}

/** `zone`, `keepOut` and `transit` are the paths of area files. */
export interface MapOptions extends PlacingOptions {
  readonly zone?: string;
  readonly keepOut?: string | readonly string[];
  readonly transit?: string | readonly string[];
}

/** The command line checks these as it parses them; a program's come here unchecked. */
export function checkOptions({ cell, margin, geoOrigin }: PlacingOptions): Parsed<void> {
  const refuse = (cause: string): Parsed<never> => left(new InputError(cause));
  if (cell !== undefined && !(Number.isFinite(cell) && cell > 0)) {
    return refuse(`cell must be a number of metres above 0, not ${cell}`);
  }
  if (margin !== undefined && !(Number.isFinite(margin) && margin >= 0)) {
    return refuse(`margin must be a number of metres, 0 or more, not ${margin}`);
  }
  return geoOrigin && !isGeoOrigin(geoOrigin)
    ? refuse("geoOrigin must have a latitude from -89 to 89 and a longitude from -180 to 180")
    : right(undefined);
}

/** At the poles, east and north mean nothing. */
export function isGeoOrigin({ latitude, longitude }: GeoPoint): boolean {
  return Math.abs(latitude) <= 89 && Math.abs(longitude) <= 180;
}
