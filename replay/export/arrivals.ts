import type { Pose } from "../../src/grid.ts";
import type { MissionEvent } from "../../src/log/events.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { posesAlong } from "../../src/motion.ts";

interface Change {
  readonly robot: number;
  readonly pose: Pose | undefined;
  readonly horizon: number;
}

/**
 * Puts the moves of a continuous mission in steps. A path begins at the last step that any report had reached when it
 * was planned, so all who had its cells before have left them by then.
 */
export class ArrivalOrder {
  readonly #changes = new Map<number, Change[]>();
  readonly #lastSteps: number[] = [];
  #poses: (Pose | undefined)[] = [];
  #horizon = 0;
  #next = 0;

  /** `before` and `after` are the states around the batch. */
  note(before: MissionState, batch: readonly MissionEvent[], after: MissionState): void {
    // A plan with no moves lets the fleet wait, which takes the frontier past the step of the batch's inputs.
    const plan = batch.find((event) => event.type === "horizon-planned");
    const frontier = (after.frontier ?? 0) - (plan?.paths.every(({ moves }) => moves === "") ? plan.length : 0);
    const reported = new Set<number>();
    for (const event of batch) {
      if (event.type !== "robot-joined" && event.type !== "view-reported" && event.type !== "robot-lost") continue;
      const { pose, following, order } = before.robots[event.robot];
      const path = following && !reported.has(event.robot) ? order : undefined;
      const put = (step: number, at: Pose | undefined): void => {
        // A robot may be back before the fleet has come to the step at which it was lost.
        const key = Math.max(step, this.#next, this.#lastSteps[event.robot] ?? 0);
        const change = { robot: event.robot, pose: at, horizon: path?.horizon ?? 0 };
        this.#lastSteps[event.robot] = key;
        if (!this.#changes.get(key)?.push(change)) this.#changes.set(key, [change]);
      };
      if (event.type === "robot-joined") put(frontier, event.pose);
      else if (event.type === "robot-lost") put((path?.step ?? frontier) + 1, undefined);
      else if (path) {
        for (const [done, at] of posesAlong(pose, following.slice(0, event.done)).entries())
          if (done > 0) put(path.step + done, at);
        put(path.step + event.done, event.pose);
      }
      reported.add(event.robot);
    }
  }

  /** The steps that no later report can change; with `isLast`, all the rest. */
  *settled(
    state: MissionState,
    isLast: boolean,
  ): Generator<{ step: number; horizon: number; poses: (Pose | undefined)[] }> {
    let last = state.frontier ?? (state.horizon > 0 ? 0 : -1);
    if (last < this.#next && !isLast) return;
    const underway = state.robots.filter(({ following }) => following !== "");
    if (isLast) last = Math.max(0, underway.length > 0 ? last : state.steps);
    else for (const { order } of underway) last = Math.min(last, order?.step ?? last);
    for (; this.#next <= last; this.#next++) {
      const step = this.#next;
      this.#poses = state.robots.map(({ id }) => this.#poses[id]);
      for (const { robot, pose, horizon } of this.#changes.get(step) ?? []) {
        this.#poses[robot] = pose;
        this.#horizon = Math.max(this.#horizon, horizon);
      }
      this.#changes.delete(step);
      // One that never reported may be anywhere along its path.
      if (isLast) for (const { id, order } of underway) if (order && order.step < step) this.#poses[id] = undefined;
      yield { step, horizon: this.#horizon, poses: this.#poses };
    }
  }
}
