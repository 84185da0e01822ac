import { z } from "zod";
import type { FleetFormat } from "../vehicle/config-file.ts";
import { frameKeys, positive, publicAddress, refuseIn, sharedKeys, tuningOf, urlKey } from "../vehicle/settings.ts";

const keys = z.strictObject({
  ...sharedKeys,
  frame: z.strictObject({
    ...frameKeys,
    latitude: z.number().min(-85).max(85),
    longitude: z.number().min(-180).max(180),
  }),
  url: urlKey(
    ["tcp", "udpin", "udpout"],
    "must be tcp://HOST:PORT, udpin://HOST:PORT to listen, or udpout://HOST:PORT to call the vehicle",
  ),
  systemId: z.int().min(1).max(254),
  altitudeMetres: z.number().min(1).max(120),
  metresPerSecond: positive.max(10).default(1.5),
  preArmSeconds: positive.default(120),
});

const vehicle = keys.transform((settings, context) => {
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
