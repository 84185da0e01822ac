import { z } from "zod";
import { timings } from "../../src/planners/planner.ts";

export const figuresSchema = z.object({
  reachable: z.number(),
  covered: z.number(),
  horizons: z.number(),
  steps: z.number(),
  moves: z.number(),
  halts: z.number(),
  participants: z.number(),
  planningSeconds: z.number(),
  missionSeconds: z.number(),
  elapsedSeconds: z.number(),
  movingShare: z.number(),
  longestHorizonMs: z.number(),
  wallSeconds: z.number(),
});

export type Figures = z.infer<typeof figuresSchema>;

/** The points of a coverage curve, as shares of the reachable cells. The last hundredth is often the slowest. */
export const coverageShares: readonly number[] = [...Array.from({ length: 50 }, (_, at) => at / 50), 0.99, 1];

export const outcomeSchema = z.object({
  /** "complete" only for a mission that was verified and covered every reachable cell. */
  status: z.enum(["complete", "incomplete", "violation", "error"]),
  problem: z.string().optional(),
  /** Absent when the worker died. */
  figures: figuresSchema.optional(),
  /** The robots that move in each horizon, condensed for a long mission. */
  activeRobots: z.array(z.number()),
  /** When each of `coverageShares` was reached, as far as the mission got. */
  coverage: z.object({ steps: z.array(z.number()), seconds: z.array(z.number()) }).optional(),
});

/** How one mission went. */
export type Outcome = z.infer<typeof outcomeSchema>;

const plannerSchema = z.object({
  name: z.string(),
  revision: z.number(),
  timings: z.array(z.enum(timings)).readonly().optional(),
  /** A user's module. Its hash catches the edit that leaves the revision as it was. */
  module: z.object({ path: z.string(), hash: z.string() }).optional(),
});

export type BenchPlanner = z.infer<typeof plannerSchema>;

export const resultSchema = outcomeSchema.extend({ key: z.string(), planner: plannerSchema, machine: z.string() });

/** A line of the journal. */
export type Result = z.infer<typeof resultSchema>;
