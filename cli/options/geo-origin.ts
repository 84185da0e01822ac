import { InvalidArgumentError, Option } from "commander";
import { isGeoOrigin } from "../../files/map-options.ts";
import { numberOf } from "../../src/formats/numbers.ts";
import type { GeoPoint } from "../../src/maps/geodesy.ts";

export function geoOriginOption(): Option {
  const description = "the latitude and longitude of x = 0, y = 0, with x east and y north";
  return new Option("--geo-origin <lat,lon>", description).argParser(parseGeoOrigin);
}

function parseGeoOrigin(text: string): GeoPoint {
  const parts = text.split(",").map((part) => numberOf(part.trim()));
  const [latitude = Number.NaN, longitude = Number.NaN] = parts;
  if (parts.length === 2 && isGeoOrigin({ latitude, longitude })) return { latitude, longitude };
  throw new InvalidArgumentError(
    "It must be a latitude from -89 to 89 and a longitude from -180 to 180, such as 47.3977,8.5456.",
  );
}
