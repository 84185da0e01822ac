import { type Cell, cellOf } from "../../src/grid.ts";
import type { RobotState } from "../../src/mission/state.ts";
import { posesAlong } from "../../src/motion.ts";
import { MotionComparer, type MotionSample } from "../measured.ts";
import { cornersOf } from "./corners.ts";
import type { FoldListener } from "./trajectory.ts";

/** Where a robot has been sent: the corners of its path, and its goal. */
interface Intent {
  readonly corners: readonly Cell[];
  readonly goal: Cell | null;
}

/** Keeps the plans and measured poses of a log until a trajectory gets to their steps. */
export class StepDetails {
  readonly #motion = new MotionComparer();
  /** The fleet after the last plan that was made at each step. */
  readonly #fleets = new Map<number, readonly RobotState[]>();
  #samples: MotionSample[] = [];

  readonly note: FoldListener = (before, events, after) => {
    for (const sample of this.#motion.push(before, events)) this.#samples.push(sample);
    if (!before || after.horizon === before.horizon) return;
    this.#fleets.set(after.settings.timing ? (after.frontier ?? 0) : before.steps, after.robots);
  };

  /** The poses measured up to a step and, if a plan was made there, each robot's intent by its id. */
  take(step: number): { readonly samples: readonly MotionSample[]; readonly intents?: readonly Intent[] } {
    const samples = this.#samples.filter((sample) => sample.step <= step);
    this.#samples = this.#samples.filter((sample) => sample.step > step);
    const intents = this.#fleets.get(step)?.map(({ pose, following, remaining, goal }) => ({
      corners: cornersOf(posesAlong(pose, following + remaining).map(cellOf)),
      goal,
    }));
    this.#fleets.delete(step);
    return { samples, intents };
  }
}
