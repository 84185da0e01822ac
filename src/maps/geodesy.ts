import type { GeoPoint, Point } from "../frame.ts";

export type { GeoPoint };

const equatorRadiusMetres = 6_378_137;
const eccentricitySquared = 0.00669437999014;
const radiansPerDegree = Math.PI / 180;

/** The ellipsoid's scale at the origin. Treating it as constant is right to 0.2 m at 1 km, at middle latitudes. */
function metresPerDegree({ latitude }: GeoPoint): Point {
  const flattening = 1 - eccentricitySquared * Math.sin(latitude * radiansPerDegree) ** 2;
  const normalMetres = (equatorRadiusMetres / Math.sqrt(flattening)) * radiansPerDegree;
  return {
    x: normalMetres * Math.cos(latitude * radiansPerDegree),
    y: (normalMetres * (1 - eccentricitySquared)) / flattening,
  };
}

function wrapped(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/** The place that lies `point.x` metres east and `point.y` metres north of `origin`. */
export function toDegrees(origin: GeoPoint, point: Point): GeoPoint {
  const scale = metresPerDegree(origin);
  return { latitude: origin.latitude + point.y / scale.y, longitude: wrapped(origin.longitude + point.x / scale.x) };
}

export function fromDegrees(origin: GeoPoint, place: GeoPoint): Point {
  const scale = metresPerDegree(origin);
  return { x: wrapped(place.longitude - origin.longitude) * scale.x, y: (place.latitude - origin.latitude) * scale.y };
}
