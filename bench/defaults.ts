import { paperFleets } from "./experiments/paper.ts";

/** Apart from the rest, so that `covey --help` need not load the bench. */
export const benchDefaults = {
  robots: paperFleets,
  deploy: ["scattered"],
  timing: ["lockstep"],
  runs: 10,
  out: "covey-bench",
  mostRuns: 10_000,
  mostJobs: 256,
} as const;
