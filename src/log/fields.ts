import { z } from "zod";
import { headings } from "../grid.ts";
import { limits } from "../limits.ts";
import { duties } from "../planners/planner.ts";

// The parts that log events and wire messages share.

export const count = z.int().min(0);
const coordinate = count.max(limits.cellsPerSide - 1);
export const robotId = count.max(limits.robots - 1);

/** No dots, spaces or wildcards: a name must stay one token of a NATS subject. */
export const namePattern = /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/;
export const name = z.string().regex(namePattern);

export const cell = z.tuple([coordinate, coordinate]);
export const pose = z.object({ x: coordinate, y: coordinate, heading: z.enum(headings) });
export const moves = z.string().regex(/^[HENWSFLR]*$/);
export const frame = z.object({
  cellMetres: z.number().positive(),
  originX: z.number(),
  originY: z.number(),
  yaw: z.number(),
  geoOrigin: z.object({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) }).optional(),
});
export const cellRuns = z.array(z.tuple([count, count, z.int().min(1).max(limits.cellsPerSide)]));
export const wayBack = z
  .string()
  .max(20_000)
  .regex(/^(\d{0,4}[HENWSFLR])*$/)
  .nullable();
export const plannedPath = z.object({
  robot: robotId,
  moves,
  goal: cell.nullable(),
  route: z
    .string()
    .regex(/^[ENWS]*$/)
    .optional(),
  note: z.string().optional(),
  duty: z.enum(duties).optional(),
  wayBack: wayBack.optional(),
  looks: z.literal(true).optional(),
});
export const outcome = z.enum(["complete", "partial", "aborted"]);

export const fault = z.object({
  kind: z.enum(["blocked", "off-path", "stuck", "drift", "sensor", "link"]),
  message: z.string().max(500),
  cell: cell.optional(),
});

export const measurement = z.object({
  done: count,
  x: z.number(),
  y: z.number(),
  z: z.number().optional(),
  yaw: z.number(),
  ranges: z.array(z.number().nullable()).length(4).optional(),
});

export const localView = {
  pose,
  covered: z.array(cell),
  free: z.array(cell),
  obstacles: z.array(cell),
  measured: z.array(measurement).optional(),
  charge: z.number().min(0).max(1).optional(),
};
