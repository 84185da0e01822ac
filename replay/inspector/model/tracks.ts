import { phaseInLog } from "../../../machines/roster.ts";
import { cellOf, indexOf, isInside, sameCell, samePose } from "../../../src/grid.ts";
import type { HorizonPlanned, MissionEvent, MissionSettings } from "../../../src/log/events.ts";
import type { MissionState, RobotState } from "../../../src/mission/state.ts";
import type { View } from "../../../src/view.ts";
import { lastIndexWhere } from "./bisect.ts";
import { dockedAlong, gainsCharge } from "./charge.ts";
import { HeldCells } from "./held-cells.ts";
import { type Activity, activityOfMove, endOf, type Leg, poseOn } from "./legs.ts";
import { markNewGround } from "./new-ground.ts";

/** A batch, with the horizon that it belongs to, its time, and the state after it. */
export interface TimedBatch {
  readonly horizon: number;
  readonly time: number;
  readonly inputs: readonly MissionEvent[];
  readonly plan?: HorizonPlanned;
  readonly state: MissionState;
}

const noMoves = { moves: "", made: 0, pace: 1, covers: "" } as const;
const beforeJoining: Leg = { horizon: 0, start: 0, from: { x: 0, y: 0, heading: "E" }, ...noMoves, rest: "absent" };

/** Each robot's mission as a list of legs, from which any moment is read without a fold. */
export class Tracks {
  /** By robot. Only a robot's last leg may still change. */
  readonly legs: Leg[][] = [];
  /** By cell, the robot that covered it; -1 for none. */
  readonly coveredBy: Int16Array;
  readonly #grid: MissionSettings;
  /** Absent in lockstep. */
  readonly #held: HeldCells | undefined;
  /** By robot, the legs that have not been reported on. */
  readonly #underway = new Map<number, Leg>();
  /** By robot, its state when it was last found standing with nothing to wait for. */
  readonly #settled: (RobotState | undefined)[] = [];
  readonly #paces: number[] = [];
  #lastPlan: { readonly view: View; readonly legs: Map<number, Leg>; readonly length: number } | undefined;
  #wasPaused = false;

  constructor(settings: MissionSettings) {
    this.#grid = settings;
    this.coveredBy = new Int16Array(settings.width * settings.height).fill(-1);
    this.#held = settings.timing === "continuous" ? new HeldCells(settings) : undefined;
  }

  /** How many robots are on a path. */
  get active(): number {
    return this.#underway.size;
  }

  /** Horizons can share a time, so `horizon` says which of them have happened. */
  legAt(robot: number, time: number, horizon = Infinity): Leg {
    const legs = this.legs[robot];
    return legs[lastIndexWhere(legs, (leg) => leg.start <= time && leg.horizon <= horizon)];
  }

  add(batch: TimedBatch): void {
    while (this.legs.length < batch.state.robots.length) this.legs.push([beforeJoining]);
    this.#takeReports(batch);
    if (batch.plan) this.#takePlan(batch, batch.plan);
    const isPaused = batch.state.status === "paused";
    if (isPaused !== this.#wasPaused) this.#settled.length = 0;
    this.#wasPaused = isPaused;
    for (const robot of batch.state.robots) {
      if (robot === this.#settled[robot.id] || this.#underway.has(robot.id)) continue;
      const isCharging = gainsCharge(batch.state, robot, batch.plan);
      const standing = isPaused ? "stopped" : batch.state.ending ? "idle" : isCharging && "charging";
      const rest = (robot.presence === "present" && standing) || this.#restOf(robot);
      this.#stand(batch, robot, rest, rest === "waiting" ? this.#held?.inTheWayOf(robot) : undefined);
      if (rest !== "waiting" && rest !== "charging") this.#settled[robot.id] = robot;
    }
  }

  #takeReports({ inputs, time, state }: TimedBatch): void {
    let isAnyShort = false;
    for (const event of inputs) {
      if (!("robot" in event)) continue;
      const { id, pose, presence, loss } = state.robots[event.robot];
      const leg = this.#underway.get(id);
      const isOver = event.type === "view-reported" || event.type === "robot-lost" || event.type === "robot-joined";
      if (leg && !isOver) continue;
      const cells = presence === "present" ? [cellOf(pose)] : (loss?.cells ?? []);
      this.#held?.hold(
        id,
        cells.map(([x, y]) => indexOf(this.#grid, x, y)),
        time,
      );
      if (!leg) continue;
      this.#underway.delete(id);
      leg.made = event.type === "view-reported" ? Math.min(event.done, leg.moves.length) : 0;
      leg.pace = (time - leg.start) / Math.max(1, this.#held ? leg.made : (this.#lastPlan?.length ?? 1));
      if (leg.made > 0 && leg.pace > 0) this.#paces[id] = leg.pace;
      if (this.#held) leg.rest = "idle";
      if (leg.made < leg.moves.length) [leg.rest, isAnyShort] = ["stopped", true];
    }
    // In lockstep, the next robot on a cell that one did not reach covers it.
    if (isAnyShort && !this.#held && this.#lastPlan)
      markNewGround(this.#lastPlan.view, this.#lastPlan.legs, this.coveredBy);
  }

  #takePlan(batch: TimedBatch, plan: HorizonPlanned): void {
    const { horizon, time, state } = batch;
    const paths = this.#held ? plan.paths : state.robots.map(({ id, following }) => ({ robot: id, moves: following }));
    const legs = new Map<number, Leg>();
    for (const { robot: id, moves } of paths) {
      const robot = state.robots[id];
      if (moves === "" || robot.presence !== "present") continue;
      const [made, pace, docked] = [moves.length, this.#paces[id] ?? 1, dockedAlong(state, robot.pose, moves)];
      const rest = docked?.[made] ? "charging" : this.#restOf(robot);
      const isPlaced = this.#place(robot);
      const leg = { horizon, start: time, from: robot.pose, isPlaced, moves, made, pace, covers: "", docked, rest };
      this.#noteWait(id, leg);
      this.legs[id].push(leg);
      this.#underway.set(id, leg);
      legs.set(id, leg);
    }
    markNewGround(state.view, legs, this.coveredBy);
    for (const [id, leg] of this.#held ? legs : []) {
      this.#held?.hold(id, this.#held.cellsOf(leg), time);
      // However long the report takes, the robot is on its last move until then.
      leg.rest = activityOfMove(leg, leg.made - 1);
    }
    this.#lastPlan = { view: state.view, legs, length: plan.length };
  }

  /** A robot that sets off into a cell the moment that another gives it up was waiting for that one. */
  #noteWait(id: number, leg: Leg): void {
    const [waitsFor, last] = [this.#held?.madeWayFor(leg), this.#lastLeg(id)];
    if (waitsFor === undefined || waitsFor === id || last.waitsFor !== undefined || endOf(last) >= leg.start) return;
    if (last.rest === "waiting") last.waitsFor = waitsFor;
    if (last.rest !== "idle") return;
    // The log shows no aim, so only the time in which the other was getting out of the way counts.
    const leaving = this.legs[waitsFor].findLast(({ moves, start }) => moves !== "" && start < leg.start) ?? last;
    const [start, horizon] = [Math.max(endOf(last), leaving.start), Math.max(last.horizon, leaving.horizon)];
    this.legs[id].push({ horizon, start, from: leg.from, ...noMoves, rest: "waiting", waitsFor });
  }

  #restOf(robot: RobotState): Activity {
    const { presence, remaining, route, goal, pose } = robot;
    if (presence !== "present") return phaseInLog(robot) === "lost" ? "lost" : "absent";
    const hasAim = remaining || route || (this.#held && goal && !sameCell(goal, cellOf(pose)));
    return hasAim ? "waiting" : "idle";
  }

  #stand({ horizon, time }: TimedBatch, robot: RobotState, rest: Activity, waitsFor: number | undefined): void {
    const last = this.#lastLeg(robot.id);
    const isSame = last.rest === rest && last.waitsFor === waitsFor;
    if (isSame && (rest === "absent" || samePose(poseOn(last, Infinity), robot.pose))) return;
    const isPlaced = this.#place(robot);
    this.legs[robot.id].push({ horizon, start: time, from: robot.pose, isPlaced, ...noMoves, rest, waitsFor });
  }

  /** Whether a robot stands where it did not drive to. */
  #place({ id, pose, presence }: RobotState): boolean {
    const last = this.#lastLeg(id);
    if (presence !== "present" || !isInside(this.#grid, pose.x, pose.y)) return false;
    if (last.rest !== "absent" && sameCell(cellOf(poseOn(last, Infinity)), cellOf(pose))) return false;
    const index = indexOf(this.#grid, pose.x, pose.y);
    if (this.coveredBy[index] < 0) this.coveredBy[index] = id;
    return true;
  }

  #lastLeg(robot: number): Leg {
    return this.legs[robot][this.legs[robot].length - 1];
  }
}
