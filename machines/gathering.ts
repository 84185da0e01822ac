import { type Cell, cellOf, formatCell, indexOf, isInside, type Pose, sameCell, samePose } from "../src/grid.ts";
import type { Fault, LocalView } from "../src/log/events.ts";
import { priorOf } from "../src/mission/knowledge/layers.ts";
import type { MissionState } from "../src/mission/state.ts";
import { halt, posesAlong } from "../src/motion.ts";
import { CellState } from "../src/view.ts";
import { advance, lose } from "./dispatch.ts";
import type { ReportOf } from "./protocol.ts";
import { isAwaited, type RosterEditor } from "./roster.ts";
import { checkView, type Refusal } from "./view-check.ts";

/** Takes a robot's word on its path, or says why not. */
export function gather(editor: RosterEditor, report: ReportOf<"progress" | "view">): Refusal | undefined {
  const { mission } = editor;
  const [robot, member] = [mission.robots[report.robot], editor.members[report.robot]];
  if (report.horizon !== (robot.order?.horizon ?? mission.horizon)) return { reason: "stale" };
  if (!isAwaited(member)) return member.hasReported ? undefined : { reason: "stale" };
  if (report.done > robot.following.length) {
    return { reason: "out-of-range", detail: `it reports ${report.done} of ${robot.following.length} moves` };
  }
  const refusal = report.type === "view" ? takeView(editor, report) : undefined;
  // A robot that strayed may not have left the cell that others wait for.
  if (!refusal && !editor.members[robot.id].view?.fault) advance(editor, robot.id, report.done);
  return refusal;
}

function takeView(editor: RosterEditor, report: ReportOf<"view">): Refusal | undefined {
  const { mission, roster } = editor;
  const robot = mission.robots[report.robot];
  const path = posesAlong(robot.pose, robot.following);
  const trail = path.slice(0, report.done + 1);
  const strayed = !samePose(report.pose, trail[report.done]);
  const fault = report.fault ?? (strayed ? offPath(report.pose, trail[report.done]) : undefined);
  const isOut = fault !== undefined && fault.kind !== "blocked" && fault.kind !== "off-path";
  const entered = trail.filter((pose, at) => at > 0 && (pose.x !== trail[at - 1].x || pose.y !== trail[at - 1].y));
  const isAtPoseOnly = report.done > 0 && (strayed || robot.following === halt);
  const refusal = checkView(
    mission.view,
    report,
    [...trail, report.pose],
    isOut ? [] : isAtPoseOnly ? [report.pose] : entered,
  );
  if (refusal) return refusal;
  // Only the next cell of the path can have been in the way, whichever the robot names.
  const ahead = cellOf(path[Math.min(report.done + 1, path.length - 1)]);
  const { pose, done, covered } = report;
  const view = {
    type: "view-reported",
    horizon: mission.horizon + 1,
    robot: robot.id,
    done,
    ...sightingsOf(mission, report, robot.senses),
    fault: fault?.kind === "blocked" ? { ...fault, cell: ahead } : fault,
  } as const;
  editor.update(robot.id, { view, hasReported: true, heardAt: roster.ticks }, "report");
  // No plan can start from a cell that was not sensed. The robot looks around there when it joins again.
  const isAdrift = strayed && !covered.some((cell) => sameCell(cell, cellOf(pose)));
  if (fault && (isOut || isAdrift)) {
    const beyond = (report.cells ?? []).filter((cell) => isInside(mission.view, ...cell));
    lose(editor, robot.id, {
      cells: isOut ? [cellOf(pose), ahead, ...beyond] : [cellOf(pose)],
      reason: `${fault.kind}: ${fault.message}`,
    });
  }
  if (fault || done < robot.following.length) roster.isDisrupted = true;
  return undefined;
}

/** The part of a report that goes into the log. A robot with no sensors takes the word of what is believed. */
export function sightingsOf(mission: MissionState, report: LocalView, senses: false | undefined): LocalView {
  const { pose, covered, free, obstacles, measured, charge } = report;
  if (senses !== false) return { pose, covered, free, obstacles, measured, charge };
  const isFree = ([x, y]: Cell): boolean => {
    const believed = mission.view.stateAt(x, y);
    return (believed || priorOf(mission.settings)?.[indexOf(mission.view, x, y)] || believed) >= CellState.goal;
  };
  const beside = [...free, ...obstacles];
  return {
    pose,
    covered,
    free: beside.filter(isFree),
    obstacles: beside.filter((cell) => !isFree(cell)),
    measured,
    charge,
  };
}

function offPath(found: Pose, planned: Pose): Fault {
  return { kind: "off-path", message: `it is at ${formatCell(cellOf(found))}, not ${formatCell(cellOf(planned))}` };
}
