import { cellOf, formatCell, samePose } from "../../../src/grid.ts";
import type { LoggedEvent, ViewReported } from "../../../src/log/events.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { poseAfter } from "../../../src/motion.ts";
import { plural } from "../../../src/plural.ts";
import type { Finding } from "../page-messages.ts";
import { commandTitles, summaryOf } from "./event-text.ts";

/** The trouble or the command that an event of `horizon` tells of, if any. `before` is the state before its batch. */
export function findingOf(event: LoggedEvent, horizon: number, before: MissionState | undefined): Finding | undefined {
  const fault = (title: string, message: string, robot?: number): Finding => ({
    kind: "fault",
    horizon,
    robot,
    title,
    message,
  });
  if (event.type in commandTitles) {
    const title = commandTitles[event.type as keyof typeof commandTitles];
    return { ...fault(title, summaryOf(event), "robot" in event ? event.robot : undefined), kind: "command" };
  }
  switch (event.type) {
    case "view-reported": {
      const surprise = surpriseIn(event, before);
      return surprise ? fault(surprise.title, surprise.message, event.robot) : undefined;
    }
    case "robot-lost":
      return fault("Robot lost", `${event.reason}; ${plural(event.cells.length, "cell")} blocked`, event.robot);
    case "coordinator-started":
      return fault("Coordinator replaced", "A new coordinator took the mission over from the log.");
    case "mission-ended":
      if (event.status === "complete") return undefined;
      if (event.refusedPlan) return fault("Plan refused", event.reason ?? "No robot was sent it.");
      return fault(
        event.status === "partial" ? "Mission ended early" : "Mission aborted",
        [`${plural(event.left.length, "goal")} left`, ...(event.reason ? [event.reason] : [])].join(": "),
      );
    case "committed": {
      const refused = Object.entries(event.refused ?? {}).map(([reason, count]) => `${count} ${reason}`);
      return refused.length > 0 ? fault("Messages refused", refused.join(", ")) : undefined;
    }
    default:
      return undefined;
  }
}

const faultTitles = {
  blocked: "Way blocked",
  "off-path": "Off its path",
  stuck: "Robot stuck",
  drift: "Robot drifted",
  sensor: "Sensor fault",
  link: "Link lost",
} as const;

/** A robot that stops short without a fault was only held up by a pause or by another's fault, which is listed. */
function surpriseIn(view: ViewReported, before: MissionState | undefined): { title: string; message: string } | null {
  if (view.fault) return { title: faultTitles[view.fault.kind], message: view.fault.message };
  const robot = before?.robots[view.robot];
  if (robot?.presence !== "present" || view.done === 0) return null;
  const expected = poseAfter(robot.pose, robot.following.slice(0, view.done));
  if (samePose(expected, view.pose)) return null;
  const [at, planned] = [view.pose, expected].map((pose) => `${formatCell(cellOf(pose))} ${pose.heading}`);
  return { title: faultTitles["off-path"], message: `It reports ${at}, but its moves lead to ${planned}.` };
}
