import { coveredCount, seenOnceCount, shutOffCount } from "./knowledge/findings.ts";
import type { MissionState } from "./state.ts";

/** The paper's figures for a mission, with one step taken as one second. */
export interface MissionMetrics {
  readonly status: MissionState["status"];
  readonly robots: number;
  readonly covered: number;
  /** Cells of which nothing is known, the insides of walls among them, and those of a prior that are shut off. */
  readonly unexplored: number;
  /** Obstacles that no second sighting and no prior confirms. Each may have been a person. */
  readonly seenOnce: number;
  readonly horizons: number;
  readonly steps: number;
  /** Mean steps a robot that are not halts. */
  readonly moves: number;
  /** Mean halts a robot. */
  readonly halts: number;
  /** Mean participants a horizon. */
  readonly participants: number;
  readonly planningSeconds: number;
  readonly missionSeconds: number;
}

export function metricsOf(state: MissionState): MissionMetrics {
  const moves = state.totals.moves / state.settings.robots;
  const planningSeconds = state.totals.planningMs / 1000;
  return {
    status: state.status,
    robots: state.settings.robots,
    covered: coveredCount(state),
    unexplored: state.view.counts.unexplored + shutOffCount(state),
    seenOnce: seenOnceCount(state),
    horizons: state.horizon,
    steps: state.steps,
    moves,
    halts: state.steps - moves,
    participants: state.horizon === 0 ? 0 : state.totals.participants / state.horizon,
    planningSeconds,
    missionSeconds: planningSeconds + state.steps,
  };
}
