import { sameFrame } from "../src/frame.ts";
import { cellOf, formatCell, type Pose, sameCell } from "../src/grid.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import { halt } from "../src/motion.ts";
import { gather } from "./gathering.ts";
import type { MembershipEvent } from "./membership.ts";
import type { Report, ReportOf } from "./protocol.ts";
import { isAwaited, phaseInLog, type RosterEditor } from "./roster.ts";
import { checkView, type Refusal } from "./view-check.ts";

/** Takes a robot's report, or refuses and counts it. A report that comes twice changes nothing the second time. */
export function admitReport(editor: RosterEditor, report: Report): void {
  const refusal = route(editor, report);
  if (refusal) editor.refuse(report, refusal);
}

/** Forgets that a robot asked to join. */
export function withdrawJoin(editor: RosterEditor, id: number): void {
  const ways: Partial<Record<string, MembershipEvent>> = { absent: "withdraw", lost: "lose", gone: "dismiss" };
  if (editor.members[id].join) editor.update(id, { join: undefined }, ways[phaseInLog(editor.mission.robots[id])]);
}

function route(editor: RosterEditor, report: Report): Refusal | undefined {
  const { mission, next } = editor;
  const { robots } = mission.settings;
  if (report.mission !== mission.settings.mission) return { reason: "malformed" };
  if (report.robot >= robots) {
    return {
      reason: "unknown-robot",
      detail: `this mission has robots 0 to ${robots - 1}, unless an operator admits more`,
      final: true,
    };
  }
  const robot = next.robots[report.robot];
  const holder = robot.presence === "present" ? robot.session : editor.members[robot.id].join?.session;
  if (report.horizon > next.horizon && (holder ?? report.session) === report.session && report.type !== "bye") {
    const remedy = "the log may have been restored from an older copy; restart the robot, and it joins where it stands";
    const detail = `it is at horizon ${report.horizon}, ahead of the log's ${next.horizon}: ${remedy}`;
    if (robot.presence === "present") editor.update(robot.id, { isAheadOfLog: true });
    return { reason: "stale", detail };
  }
  if (holder !== undefined && holder !== report.session) {
    return {
      reason: "duplicate-id",
      detail: "another process holds this id, until it has been silent for the timeout or an operator releases it",
    };
  }
  if (robot.presence === "present") return fromMember(editor, report);
  // A loss counts only once it is stored.
  return mission.robots[robot.id].presence === "present" ? { reason: "stale" } : fromOutsider(editor, robot, report);
}

function fromMember(editor: RosterEditor, report: Report): Refusal | undefined {
  const { robot: id } = report;
  const awaited = isAwaited(editor.members[id]);
  if (report.type === "bye") {
    editor.update(id, { bye: report });
    return undefined;
  }
  const answersLook = report.type === "join" && awaited && editor.mission.robots[id].following === halt;
  if (report.type === "hello" || (report.type === "join" && !answersLook)) {
    // A robot that talks but never answers its order would hold up the fleet for ever.
    if (!awaited) editor.hear(id);
    return undefined;
  }
  const refusal = gather(editor, report.type === "join" ? { ...report, type: "view", done: 1 } : report);
  if (!refusal) editor.hear(id);
  return refusal;
}

function fromOutsider(editor: RosterEditor, robot: RobotState, report: Report): Refusal | undefined {
  const { mission } = editor;
  if (report.type === "bye") {
    withdrawJoin(editor, robot.id);
    return undefined;
  }
  if (report.type !== "hello" && report.type !== "join") return { reason: "stale" };
  // Also at a hello, since a copter takes off in order to look.
  const misfit = misfitOf(editor, robot, report);
  if (misfit) return { reason: "cannot-join", detail: misfit, final: true };
  if (report.type === "join") return takeJoin(editor, robot, report);
  const { width, height } = mission.settings;
  const { join, sinceGone } = editor.members[robot.id];
  if (!join) editor.reply(report, { type: "look", width, height, lastPose: lastPoseOf(mission, robot) });
  if (sinceGone) editor.update(robot.id, { sinceGone: { ...sinceGone, session: report.session } });
  editor.hear(robot.id);
  return undefined;
}

function misfitOf(
  { mission, members }: RosterEditor,
  robot: RobotState,
  report: ReportOf<"hello" | "join">,
): string | undefined {
  const { model, prior } = mission.settings;
  if (robot.dismissal === "retired") return "an operator has retired it, and must admit it again";
  if (report.type === "hello" && report.model !== model)
    return `this mission is for the ${model} model, not ${report.model}`;
  if (report.senses === false && !prior) return "it has no sensors, so it can only join a mission that has a prior";
  if (report.type === "join" && model === "quadcopter" && report.pose.heading !== "E") {
    return `a quadcopter at ${formatCell(cellOf(report.pose))} must report heading E`;
  }
  if (!report.frame) return undefined;
  const frames = [mission.frame, ...members.map(({ join }) => join?.frame)];
  const other = frames.find((frame) => frame && report.frame && !sameFrame(frame, report.frame));
  return (
    other &&
    `its cell size and origin differ from the mission's ${JSON.stringify(other)}: it has ${JSON.stringify(report.frame)}`
  );
}

function takeJoin(editor: RosterEditor, robot: RobotState, join: ReportOf<"join">): Refusal | undefined {
  const { mission, roster } = editor;
  // It may have moved since a look that is older than its loss, or than its being taken away.
  if (join.horizon < (robot.loss?.horizon ?? 0) || join.horizon > mission.horizon) return { reason: "stale" };
  const { sinceGone } = editor.members[robot.id];
  if (sinceGone && (join.horizon < sinceGone.horizon || join.session !== sinceGone.session)) return { reason: "stale" };
  const refusal = checkView(mission.view, join, [join.pose], [join.pose]);
  if (refusal) return refusal;
  if (mission.horizon === 0 && !editor.members[robot.id].join) roster.waitingSince = roster.ticks;
  // A goodbye that came as the robot was being lost was that of the process before.
  editor.update(robot.id, { join, bye: undefined, isAheadOfLog: undefined, heardAt: roster.ticks }, "join");
  return undefined;
}

function lastPoseOf(mission: MissionState, { loss, pose }: RobotState): Pose | undefined {
  const isTaken = (cell: readonly [number, number]): boolean =>
    mission.robots.some((other) => other.presence === "present" && sameCell(cellOf(other.pose), cell));
  const cell = loss?.cells.find((candidate) => !isTaken(candidate));
  return cell && { x: cell[0], y: cell[1], heading: pose.heading };
}
