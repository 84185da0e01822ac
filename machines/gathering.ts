import { type Cell, cellOf, formatCell, type Pose, sameCell, samePose } from "../src/grid.ts";
import type { Fault, ViewReported } from "../src/log/events.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import { Traffic } from "../src/mission/traffic.ts";
import { posesAlong } from "../src/motion.ts";
import type { OrderBody, ReportOf } from "./protocol.ts";
import { checkView, type Refusal } from "./view-check.ts";

export interface Loss {
  readonly cells: readonly Cell[];
  readonly reason: string;
}

/**
 * The reports of the horizon under way, until all are in and become events. None of this needs to survive a crash:
 * robots repeat their answers when they are asked again. It is updated in place, as it changes with every message.
 */
export class Gathering {
  readonly views = new Map<number, ViewReported>();
  readonly losses = new Map<number, Loss>();
  /** The robots whose views are still to come. */
  readonly awaited = new Set<number>();
  /** Something went against the plan, so the other robots must stop. */
  disrupted = false;
  /** The robots are being stopped: no more moves are cleared. */
  stopping: boolean;
  readonly #state: MissionState;
  readonly #traffic: Traffic;

  constructor(state: MissionState) {
    this.stopping = state.status !== "running";
    this.#state = state;
    this.#traffic = new Traffic(state);
    for (const { id, following } of state.robots) if (following !== "") this.awaited.add(id);
  }

  /** What an awaited robot should be doing now. */
  orderFor(robot: number): OrderBody {
    if (this.stopping) return { type: "stop" };
    const { pose, following } = this.#state.robots[robot];
    return { type: "follow", from: pose, moves: following, ...this.#traffic.clearanceOf(robot) };
  }

  /** Returns the robots that the report lets go further, or why it is refused. */
  take(report: ReportOf<"progress" | "view">): readonly number[] | Refusal {
    if (report.horizon !== this.#state.horizon) return { reason: "stale" };
    if (!this.awaited.has(report.robot)) return this.views.has(report.robot) ? [] : { reason: "stale" };
    const robot = this.#state.robots[report.robot];
    if (report.done > robot.following.length) {
      return { reason: "out-of-range", detail: `it reports ${report.done} of ${robot.following.length} moves` };
    }
    const refusal = report.type === "view" ? this.#takeView(robot, report) : undefined;
    if (refusal) return refusal;
    // A robot that strayed may not have left the cell that others wait for.
    if (this.views.get(robot.id)?.fault) return [];
    const released = this.#traffic.advance(robot.id, report.done);
    if (this.#traffic.isAtDeadEnd(robot.id)) this.disrupted = true;
    return this.stopping || this.disrupted ? [] : released.filter((id) => this.awaited.has(id));
  }

  /** Gives a robot up. It may be anywhere on the rest of its path, as it can have moved unheard. */
  lose(id: number, reason: string): void {
    if (this.losses.has(id)) return;
    const { pose, following } = this.#state.robots[id];
    const reported = this.views.get(id)?.pose;
    const poses = reported ? [reported] : posesAlong(pose, following).slice(this.#traffic.doneBy(id));
    this.losses.set(id, { cells: poses.map(cellOf), reason });
    // Nobody waits for a robot that has reported or has no path, so the others can finish the horizon.
    if (this.awaited.delete(id)) this.disrupted = true;
  }

  #takeView(robot: RobotState, report: ReportOf<"view">): Refusal | undefined {
    const path = posesAlong(robot.pose, robot.following);
    const trail = path.slice(0, report.done + 1);
    const strayed = !samePose(report.pose, trail[report.done]);
    const fault = report.fault ?? (strayed ? offPath(report.pose, trail[report.done]) : undefined);
    const isOut = fault !== undefined && fault.kind !== "blocked" && fault.kind !== "off-path";
    const entered = trail.filter((pose, at) => at > 0 && (pose.x !== trail[at - 1].x || pose.y !== trail[at - 1].y));
    const required = isOut ? [] : strayed && report.done > 0 ? [report.pose] : entered;
    const refusal = checkView(this.#state.view, report, [...trail, report.pose], required);
    if (refusal) return refusal;
    // Only the next cell of the path can have been in the way, whichever the robot names.
    const ahead = cellOf(path[Math.min(report.done + 1, path.length - 1)]);
    const { pose, done, covered, free, obstacles, measured } = report;
    this.views.set(robot.id, {
      type: "view-reported",
      horizon: report.horizon + 1,
      robot: robot.id,
      done,
      pose,
      covered,
      free,
      obstacles,
      measured,
      fault: fault?.kind === "blocked" ? { ...fault, cell: ahead } : fault,
    });
    this.awaited.delete(robot.id);
    // No plan can start from a cell that was not sensed. The robot looks around there when it joins again.
    const isAdrift = strayed && !covered.some((cell) => sameCell(cell, cellOf(pose)));
    if (fault && (isOut || isAdrift)) {
      const cells = isOut ? [cellOf(pose), ahead] : [cellOf(pose)];
      this.losses.set(robot.id, { cells, reason: `${fault.kind}: ${fault.message}` });
    }
    if (fault || done < robot.following.length) this.disrupted = true;
    return undefined;
  }
}

function offPath(found: Pose, planned: Pose): Fault {
  return { kind: "off-path", message: `it is at ${formatCell(cellOf(found))}, not ${formatCell(cellOf(planned))}` };
}
