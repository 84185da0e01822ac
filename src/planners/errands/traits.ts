import { timings } from "../planner.ts";

/** The fold and the verifier take every errand to make neither of a planner's promises, in either timing. */
export const errandTraits = { keepsPaths: false, reachesGoals: false, timings } as const;
