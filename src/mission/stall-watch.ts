import type { MissionState } from "./state.ts";

/** Ends the mission of a plugged-in planner that keeps robots moving but covers nothing. */
export class StallWatch {
  #covered = -1;
  #stepsAtLastGain = 0;

  /** The reason to give up, once far more steps have passed than any trip through the known cells can take. */
  check(state: MissionState): string | undefined {
    const { covered, goal } = state.view.counts;
    if (covered !== this.#covered) [this.#covered, this.#stepsAtLastGain] = [covered, state.steps];
    const idleSteps = state.steps - this.#stepsAtLastGain;
    return idleSteps > 1000 + 8 * (covered + goal) ? `the planner covered nothing in ${idleSteps} steps` : undefined;
  }
}
