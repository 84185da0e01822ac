import { z } from "zod";
import type { MapOptions } from "../files/map-options.ts";
import { InputError } from "../src/errors.ts";
import { limits } from "../src/limits.ts";
import { type Deployment, deployments } from "../src/maps/deploy.ts";
import { type Model, models } from "../src/motion.ts";
import { type Timing, timings } from "../src/planners/planner.ts";
import { benchDefaults } from "./defaults.ts";
import type { BenchListener } from "./experiments/listener.ts";

/** The flags of `covey bench`, with the same defaults. See docs/bench.md. */
export interface BenchOptions extends Omit<MapOptions, keyof BenchListener>, BenchListener {
  /** A folder of maps. */
  readonly maps?: string;
  /** Names in that folder, or paths. */
  readonly map?: readonly string[];
  readonly robots?: readonly number[];
  /** Built-in names, or paths of modules and programs. */
  readonly planner?: readonly string[];
  readonly model?: readonly Model[];
  readonly deploy?: readonly Deployment[];
  readonly timing?: readonly Timing[];
  /** The simulated time of a move at speed 1. */
  readonly moveSeconds?: number;
  /** Each move takes up to this share more or less. */
  readonly jitter?: number;
  /** The robots' speeds beside each other, repeated over the fleet. */
  readonly speeds?: readonly number[];
  /** Gives the planners each map as its own prior. */
  readonly known?: boolean;
  readonly runs?: number;
  readonly seed?: number;
  readonly jobs?: number;
  /** The folder for results. */
  readonly out?: string;
  readonly force?: boolean;
  /** Stops the bench. The same call then goes on from there. */
  readonly signal?: AbortSignal;
}

function listOf<Item extends z.ZodType>(item: Item): z.ZodType<readonly z.output<Item>[]> {
  return z
    .array(item)
    .min(1)
    .transform((items) => [...new Set(items)]);
}

const optionsSchema = z.object({
  maps: z.string().optional(),
  map: listOf(z.string()).optional(),
  robots: listOf(z.int().min(1).max(limits.robots)).default(benchDefaults.robots),
  planner: listOf(z.string()).optional(),
  model: listOf(z.enum(models)).optional(),
  deploy: listOf(z.enum(deployments)).default(benchDefaults.deploy),
  timing: listOf(z.enum(timings)).default(benchDefaults.timing),
  moveSeconds: z.number().min(0.001).optional(),
  jitter: z.number().min(0).lt(1).optional(),
  speeds: z.array(z.number().positive()).min(1).optional(),
  known: z.boolean().default(false),
  runs: z.int().min(1).max(benchDefaults.mostRuns).default(benchDefaults.runs),
  seed: z.int().min(0).default(0),
  jobs: z.int().min(1).max(benchDefaults.mostJobs).optional(),
  out: z.string().min(1).default(benchDefaults.out),
  force: z.boolean().default(false),
});

/** The options with their defaults. Throws an `InputError`. */
export function checkOptions(options: BenchOptions): z.output<typeof optionsSchema> {
  const { data, error } = optionsSchema.safeParse(options);
  if (error)
    throw new InputError(`the bench's option "${String(error.issues[0].path[0])}": ${error.issues[0].message}`);
  if (data.seed + data.runs > 2 ** 32) throw new InputError(`the last seed must be below ${2 ** 32}; lower --seed`);
  return data;
}
