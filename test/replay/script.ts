import { type Cell, cellOf, type Pose } from "../../src/grid.ts";
import { emptyLog, sealBatch } from "../../src/log/chain.ts";
import type { MissionEvent, MissionSettings, Outcome, ViewReported } from "../../src/log/events.ts";
import { isFree } from "../../src/maps/grid-map.ts";
import { endMission, startMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { localViewOf } from "../../src/mission/sensing.ts";
import { poseAfter, posesAlong } from "../../src/motion.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { mapOf } from "../harness/pictures.ts";

export const promising = { name: "scripted", revision: 1, keepsPaths: true, reachesGoals: true };

/** Writes a log by hand, right or wrong, on a pictured map. Robots sense truly, but see through each other. */
export class Script {
  readonly map;
  readonly batches: MissionEvent[][] = [];
  #open: MissionEvent[] = [];

  constructor(picture: string, settings: Partial<MissionSettings> = {}) {
    this.map = mapOf(picture);
    const { width, height, starts } = this.map;
    const planner = { ...promising, keepsPaths: false, reachesGoals: false };
    this.add(
      startMission({
        mission: "script",
        width,
        height,
        robots: starts.length,
        model: "quadcopter",
        planner,
        seed: 0,
        ...settings,
      }),
    );
    this.commit();
    for (const [robot, pose] of starts.entries()) this.join(robot, pose);
  }

  get events() {
    return [...this.batches.flat(), ...this.#open];
  }

  get state() {
    return foldEvents(undefined, this.events);
  }

  get horizon() {
    return this.state.horizon + 1;
  }

  add(...events: MissionEvent[]) {
    this.#open.push(...events);
    return this;
  }

  commit() {
    if (this.#open.length > 0) this.batches.push(this.#open);
    this.#open = [];
    return this;
  }

  /** Changes the last event. */
  but(change: object) {
    Object.assign(this.events.at(-1) as object, change);
    return this;
  }

  join(robot: number, pose: Pose) {
    const { horizon } = this;
    this.add({ type: "robot-joined", horizon, robot, session: `process-${horizon}`, pose });
    return this.add({ type: "view-reported", horizon, robot, done: 0, ...this.#sense(pose, [pose]) });
  }

  /** Each path's goal is where it ends. The horizon is as long as the longest, unless `length` is given. */
  plan(moves: Record<number, string>, length = Math.max(...Object.values(moves).map((path) => path.length))) {
    const paths = Object.entries(moves).map(([id, path]) => {
      const { pose } = this.state.robots[Number(id)];
      return { robot: Number(id), moves: path, goal: cellOf(poseAfter(pose, path)) };
    });
    return this.add({ type: "horizon-planned", horizon: this.horizon, length, paths }).commit();
  }

  /** One robot reports on its path, all of it unless `done` says otherwise. */
  view(robot: number, overrides: Partial<ViewReported> = {}) {
    const { pose, following } = this.state.robots[robot];
    const { done = following.length } = overrides;
    const poses = posesAlong(pose, following.slice(0, done));
    const moved = poses.filter((_, at) => at > 0 && following[at - 1] !== "H");
    const sensed = this.#sense(poses[poses.length - 1], overrides.pose ? [overrides.pose] : moved);
    return this.add({ type: "view-reported", horizon: this.horizon, robot, done, ...sensed, ...overrides });
  }

  /** Every robot that still owes a view reports. */
  follow() {
    for (const { id, following } of this.state.robots) if (following !== "") this.view(id);
    return this;
  }

  go(moves: Record<number, string>, length?: number) {
    return this.plan(moves, length).follow();
  }

  lose(robot: number, ...cells: Cell[]) {
    return this.add({ type: "robot-lost", horizon: this.horizon, robot, cells, reason: "silent for 30 s" });
  }

  command(type: "mission-paused" | "mission-resumed") {
    return this.commit().add({ type, horizon: this.horizon }).commit();
  }

  end(status: Outcome = "complete", reason?: string) {
    return this.add(endMission(this.state, status, reason)).commit();
  }

  sealed() {
    let head = emptyLog;
    return this.commit().batches.map((events) => {
      const batch = sealBatch(head, events);
      head = batch.head;
      return batch;
    });
  }

  log() {
    return this.sealed().map(({ events }) => events);
  }

  lines() {
    return this.sealed().flatMap(({ lines }) => lines);
  }

  #sense(pose: Pose, visited: Pose[]) {
    const sides = [
      [1, 0],
      [0, -1],
      [-1, 0],
      [0, 1],
    ];
    const seen = visited.map((at) => ({
      pose: at,
      free: sides.map(([east, south]) => isFree(this.map, at.x + east, at.y + south)),
    }));
    return localViewOf(this.map, pose, seen);
  }
}

/** A planner that answers each horizon as the events record it. */
export function echoOf(events: readonly MissionEvent[]): Planner {
  return {
    ...foldEvents(undefined, events.slice(0, 1)).settings.planner,
    plan: ({ horizon }) =>
      events.filter((event) => event.type === "horizon-planned").find((plan) => plan.horizon === horizon) ?? {
        length: 0,
        paths: [],
      },
  };
}
