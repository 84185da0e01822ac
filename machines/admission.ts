import type { Frame } from "../src/frame.ts";
import { cellOf, formatCell, type Pose, sameCell } from "../src/grid.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import type { Gathering } from "./gathering.ts";
import type { Report, ReportOf } from "./protocol.ts";
import type { Roster } from "./roster.ts";
import { checkView, type Refusal } from "./view-check.ts";

/** Where a report lands. `mission` is the state as stored, and `next` the state once the batch in flight is stored. */
export interface Inbox {
  readonly mission: MissionState;
  readonly next: MissionState;
  readonly roster: Roster;
  readonly gathering: Gathering;
}

/** Takes a robot's report, or refuses and counts it. A report that comes twice changes nothing the second time. */
export function admitReport(inbox: Inbox, report: Report): void {
  const refusal = route(inbox, report);
  if (refusal) inbox.roster.refuse(inbox.mission, report, refusal);
}

function route(inbox: Inbox, report: Report): Refusal | undefined {
  const { robots, mission } = inbox.mission.settings;
  if (report.mission !== mission) return { reason: "malformed" };
  if (report.robot >= robots) {
    return { reason: "unknown-robot", detail: `this mission has robots 0 to ${robots - 1}`, final: true };
  }
  const robot = inbox.next.robots[report.robot];
  const holder = robot.presence === "present" ? robot.session : inbox.roster.joins.get(robot.id)?.session;
  if (holder !== undefined && holder !== report.session) {
    return {
      reason: "duplicate-id",
      detail: "another process holds this id, until it has been silent for the timeout",
    };
  }
  if (robot.presence === "present") return fromMember(inbox, report);
  // A loss counts only once it is stored.
  return inbox.mission.robots[robot.id].presence === "present"
    ? { reason: "stale" }
    : fromOutsider(inbox, robot, report);
}

function fromMember({ mission, roster, gathering }: Inbox, report: Report): Refusal | undefined {
  if (report.type === "bye") {
    roster.departed.add(report.robot);
    return undefined;
  }
  if (report.type === "hello" || report.type === "join") {
    // A robot that talks but never answers its order would hold up the fleet for ever.
    if (!gathering.awaited.has(report.robot)) roster.hear(report.robot);
    return undefined;
  }
  const released = gathering.take(report);
  if ("reason" in released) return released;
  roster.hear(report.robot);
  for (const robot of released) roster.order(mission, robot, gathering.orderFor(robot));
  return undefined;
}

function fromOutsider({ mission, roster }: Inbox, robot: RobotState, report: Report): Refusal | undefined {
  const { model, width, height } = mission.settings;
  if (report.type === "bye") {
    roster.joins.delete(robot.id);
    return undefined;
  }
  if (report.type === "join") return takeJoin(mission, roster, robot, report);
  if (report.type !== "hello") return { reason: "stale" };
  if (report.model !== model) {
    return {
      reason: "cannot-join",
      detail: `this mission is for the ${model} model, not ${report.model}`,
      final: true,
    };
  }
  const waits = roster.joins.has(robot.id);
  if (!waits) roster.reply(mission, report, { type: "look", width, height, lastPose: lastPoseOf(mission, robot) });
  roster.hear(robot.id);
  return undefined;
}

function takeJoin(
  mission: MissionState,
  roster: Roster,
  robot: RobotState,
  join: ReportOf<"join">,
): Refusal | undefined {
  // It may have moved since a look that is older than its loss.
  if (join.horizon < (robot.loss?.horizon ?? 0) || join.horizon > mission.horizon) return { reason: "stale" };
  const refusal = checkView(mission.view, join, [join.pose], [join.pose]);
  if (refusal) return refusal;
  const frame = mission.frame ?? [...roster.joins.values()].find((other) => other.frame)?.frame;
  if (frame && join.frame && !sameFrame(frame, join.frame)) {
    return {
      reason: "cannot-join",
      detail: `its cell size and origin differ from the mission's ${JSON.stringify(frame)}`,
      final: true,
    };
  }
  if (mission.settings.model === "quadcopter" && join.pose.heading !== "E") {
    return {
      reason: "cannot-join",
      detail: `a quadcopter at ${formatCell(cellOf(join.pose))} must report heading E`,
      final: true,
    };
  }
  if (mission.horizon === 0 && !roster.joins.has(robot.id)) roster.waitingSince = roster.ticks;
  roster.joins.set(robot.id, join);
  // A goodbye that came as the robot was being lost was that of the process before.
  roster.departed.delete(robot.id);
  roster.hear(robot.id);
  return undefined;
}

function lastPoseOf(mission: MissionState, { loss, pose }: RobotState): Pose | undefined {
  const isTaken = (cell: readonly [number, number]): boolean =>
    mission.robots.some((other) => other.presence === "present" && sameCell(cellOf(other.pose), cell));
  const cell = loss?.cells.find((candidate) => !isTaken(candidate));
  return cell && { x: cell[0], y: cell[1], heading: pose.heading };
}

function sameFrame(first: Frame, second: Frame): boolean {
  const keys = ["cellMetres", "originX", "originY", "yaw"] as const;
  return keys.every((key) => Math.abs(first[key] - second[key]) < 1e-3);
}
