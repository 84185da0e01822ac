import { z } from "zod";
import type { FleetFormat } from "../vehicle/config-file.ts";
import {
  frameKeys,
  geoKeys,
  positive,
  publicAddress,
  refuseIn,
  sharedKeys,
  tuningOf,
  urlKey,
} from "../vehicle/settings.ts";

/** So that a mission's frame can be pasted as the log and the coordinator write it. */
function withFlatOrigin(frame: unknown): unknown {
  const { data } = z.looseObject({ geoOrigin: z.looseObject({}) }).safeParse(frame);
  return data ? { ...data.geoOrigin, ...data } : frame;
}

const keys = z.strictObject({
  ...sharedKeys,
  frame: z.preprocess(withFlatOrigin, z.strictObject({ ...frameKeys, ...geoKeys })).transform((frame) => ({
    ...frame,
    geoOrigin: { latitude: frame.latitude, longitude: frame.longitude },
  })),
  url: urlKey(
    ["tcp", "udpin", "udpout"],
    "must be tcp://HOST:PORT, udpin://HOST:PORT to listen, or udpout://HOST:PORT to call the vehicle",
  ),
  systemId: z.int().min(1).max(254),
  altitudeMetres: z.number().min(1).max(120),
  metresPerSecond: positive.max(10).default(1.5),
  brakingMetresPerSecondSquared: positive.default(1),
  sensors: z.enum(["rangefinders", "proximity", "none"]).default("rangefinders"),
  preArmSeconds: positive.default(120),
});

const vehicle = keys.transform((settings, context) => {
  if (settings.sensors === "proximity" && settings.maximumRangeMetres === undefined) {
    refuseIn(context)(
      "maximumRangeMetres",
      "is missing; a proximity sensor that sees nothing does not say how far it looks",
    );
  }
  const sensorOffsetMetres = settings.rangeOffsetMetres;
  const defaults = { toleranceCells: 0.08, toleranceRadians: 0.08, staleSeconds: 1, sensorOffsetMetres };
  return { ...settings, tuning: tuningOf(settings, defaults, refuseIn(context)) };
});

export type MavlinkSettings = z.output<typeof vehicle>;

export const mavlinkFormat: FleetFormat<MavlinkSettings> = {
  driver: "mavlink",
  vehicle,
  // A router may serve many vehicles at one address, but only one socket can listen on a port.
  claims: ({ url, systemId }): Record<string, string> =>
    url.protocol === "udpin:" ? { url: url.host } : { systemId: `${publicAddress(url)} ${systemId}` },
};
