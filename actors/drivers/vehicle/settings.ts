import { z } from "zod";
import type { Frame } from "../../../src/frame.ts";
import { robotId } from "../../../src/log/fields.ts";

/** What the shared part of both drivers needs to know, with every default filled in. */
export interface Tuning {
  readonly frame: Frame;
  readonly toleranceMetres: number;
  readonly toleranceRadians: number;
  readonly driftMetres: number;
  readonly clearanceMetres: number;
  /** From the vehicle's centre to its range sensors. */
  readonly sensorOffsetMetres: number;
  readonly radiusMetres: number;
  readonly metresPerSecond: number;
  readonly brakingMetresPerSecondSquared: number;
  readonly nullIsClear: boolean;
  readonly zeroIsClear: boolean;
  /** The sensors' true limits, where their messages flatter them. */
  readonly minimumRangeMetres: number;
  readonly maximumRangeMetres: number;
  readonly staleSeconds: number;
  readonly lostSeconds: number;
  readonly stuckSeconds: number;
  readonly connectSeconds: number;
}

export const positive = z.number().positive();

export const geoKeys = { latitude: z.number().min(-89).max(89), longitude: z.number().min(-180).max(180) };

export const frameKeys = {
  cellMetres: positive,
  originX: z.number().default(0),
  originY: z.number().default(0),
  yaw: z.number().min(-6.3, "is in radians, from -2π to 2π").max(6.3, "is in radians, from -2π to 2π").default(0),
  geoOrigin: z.strictObject(geoKeys).optional(),
};

/** The keys that both drivers take. */
export const sharedKeys = {
  id: robotId,
  clockRate: positive.max(100).default(1),
  toleranceMetres: positive.optional(),
  toleranceRadians: positive.max(0.2).optional(),
  driftMetres: positive.optional(),
  clearanceMetres: positive.optional(),
  radiusMetres: positive.optional(),
  minimumRangeMetres: positive.optional(),
  maximumRangeMetres: positive.optional(),
  rangeOffsetMetres: z.number().min(0).default(0),
  nullIsClear: z.boolean().default(false),
  staleSeconds: positive.optional(),
  lostSeconds: positive.default(3),
  stuckSeconds: positive.default(5),
  connectSeconds: positive.default(30),
};

type SharedSettings = z.output<z.ZodObject<typeof sharedKeys>> &
  Pick<Tuning, "frame" | "metresPerSecond" | "brakingMetresPerSecondSquared"> & { readonly zeroIsClear?: boolean };

/** Reports a key whose value does not go with the others. */
export type Refuse = (key: string, message: string) => void;

export function refuseIn(context: z.RefinementCtx): Refuse {
  return (key, message) => context.addIssue({ code: "custom", path: [key], message });
}

export interface KindDefaults {
  readonly toleranceCells: number;
  readonly toleranceRadians: number;
  readonly staleSeconds: number;
  readonly sensorOffsetMetres: number;
}

/** Fills in the defaults that depend on the cell size, and checks the values against each other. */
export function tuningOf(settings: SharedSettings, defaults: KindDefaults, refuse: Refuse): Tuning {
  const { cellMetres, originX, originY, yaw, geoOrigin } = settings.frame;
  const clearanceMetres = settings.clearanceMetres ?? 0.35 * cellMetres;
  const tuning: Tuning = {
    frame: { cellMetres, originX, originY, yaw, ...(geoOrigin && { geoOrigin }) },
    toleranceMetres: settings.toleranceMetres ?? defaults.toleranceCells * cellMetres,
    toleranceRadians: settings.toleranceRadians ?? defaults.toleranceRadians,
    driftMetres: settings.driftMetres ?? 0.2 * cellMetres,
    clearanceMetres,
    radiusMetres: settings.radiusMetres ?? clearanceMetres,
    metresPerSecond: settings.metresPerSecond,
    brakingMetresPerSecondSquared: settings.brakingMetresPerSecondSquared,
    zeroIsClear: settings.zeroIsClear ?? false,
    minimumRangeMetres: settings.minimumRangeMetres ?? 0,
    maximumRangeMetres: settings.maximumRangeMetres ?? Number.POSITIVE_INFINITY,
    sensorOffsetMetres: defaults.sensorOffsetMetres,
    nullIsClear: settings.nullIsClear,
    staleSeconds: settings.staleSeconds ?? defaults.staleSeconds,
    lostSeconds: settings.lostSeconds,
    stuckSeconds: settings.stuckSeconds,
    connectSeconds: settings.connectSeconds,
  };
  const requireBelow = (key: keyof Tuning, limit: number, what: string): void => {
    if (Number(tuning[key]) >= limit) refuse(key, `must be less than ${what} (${Number(limit.toFixed(3))})`);
  };
  requireBelow("driftMetres", cellMetres / 2, "half a cell");
  requireBelow("clearanceMetres", cellMetres / 2, "half a cell");
  requireBelow("toleranceMetres", tuning.driftMetres, "driftMetres");
  requireBelow("staleSeconds", tuning.lostSeconds, "lostSeconds");
  if (tuning.radiusMetres > clearanceMetres) {
    refuse(
      "clearanceMetres",
      `must be at least the vehicle's radius (${tuning.radiusMetres}); are the cells too small?`,
    );
  }
  if (tuning.sensorOffsetMetres >= tuning.clearanceMetres) {
    refuse("clearanceMetres", `must exceed the sensors' distance from the centre (${tuning.sensorOffsetMetres})`);
  }
  return tuning;
}

/** A URL with one of `schemes`. Its text is never repeated, as it may hold a password or a token. */
export function urlKey(schemes: readonly string[], advice: string): z.ZodType<URL, string> {
  const isValid = (text: string): boolean => {
    if (!URL.canParse(text)) return false;
    const { protocol, hostname, hash, port, pathname, search } = new URL(text);
    if (!schemes.includes(protocol.slice(0, -1)) || hostname === "" || hash !== "") return false;
    // An unescaped slash in a password would turn the password's first part into the address.
    return !`${pathname}${search}`.includes("@") && (protocol.startsWith("ws") || Number(port) > 0);
  };
  return z
    .string()
    .refine(isValid, advice)
    .transform((text) => new URL(text));
}

/** A URL without its user, password, path and query. */
export function publicAddress(url: URL): string {
  return `${url.protocol}//${url.host}`;
}
