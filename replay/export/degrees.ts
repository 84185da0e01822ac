import { InputError } from "../../src/errors.ts";
import { type GeoPoint, sameFrame, toMetres } from "../../src/frame.ts";
import type { Cell } from "../../src/grid.ts";
import { toDegrees } from "../../src/maps/geodesy.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { frameOf, rounded } from "./metres.ts";

/** What a log may lack to be placed on Earth. */
export interface Placement {
  /** The place of x = 0, y = 0. */
  readonly geoOrigin?: GeoPoint;
  readonly cellMetres?: number;
}

export type Locator = (cell: Cell) => GeoPoint;

/** Where the centre of each cell lies, by the log's own origin or else the given one. */
export function locatorOf(state: MissionState, { geoOrigin: given, cellMetres }: Placement): Locator {
  const origin = state.frame?.geoOrigin ?? given;
  if (!origin) throw new InputError("this log has no place on Earth; give --geo-origin LAT,LON, that of x = 0, y = 0");
  const frame = frameOf(state, cellMetres);
  if (given && !sameFrame(frame, { ...frame, geoOrigin: given })) {
    const [own, other] = [origin, given].map(({ latitude, longitude }) => `${latitude},${longitude}`);
    throw new InputError(`this log has its origin at ${own}, not ${other}; leave out --geo-origin`);
  }
  const { width, height } = state.settings;
  return (cell) => roundedPlace(toDegrees(origin, toMetres(frame, { width, height }, cell)));
}

/** Eight decimals are a millimetre. */
function roundedPlace({ latitude, longitude }: GeoPoint): GeoPoint {
  return { latitude: rounded(latitude, 8), longitude: rounded(longitude, 8) };
}

/** A line in parts that each keep to one side of longitude 180°, so that no map draws it round the world. */
export function cutAtAntimeridian(line: readonly GeoPoint[]): GeoPoint[][] {
  const parts: GeoPoint[][] = [[line[0]]];
  let from = line[0];
  for (const place of line.slice(1)) {
    // A place on the antimeridian belongs to the side from which it is reached.
    const to = Math.abs(place.longitude) === 180 ? { ...place, longitude: from.longitude < 0 ? -180 : 180 } : place;
    if (Math.abs(to.longitude - from.longitude) > 180) {
      const edge = 180 * Math.sign(from.longitude);
      const share = (edge - from.longitude) / (to.longitude + 2 * edge - from.longitude);
      const crossing = roundedPlace({
        latitude: from.latitude + share * (to.latitude - from.latitude),
        longitude: edge,
      });
      if (from.longitude !== edge) parts[parts.length - 1].push(crossing);
      parts.push([{ ...crossing, longitude: -edge }]);
    }
    parts[parts.length - 1].push(to);
    from = to;
  }
  // A line that starts on the antimeridian may leave a first part of one place.
  return parts.filter((part) => part.length > 1 || parts.length === 1);
}
