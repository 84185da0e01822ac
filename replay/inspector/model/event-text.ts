import { cellOf, formatCell } from "../../../src/grid.ts";
import type { LoggedEvent } from "../../../src/log/events.ts";
import { plural } from "../../../src/plural.ts";
import { formatMs } from "./wording.ts";

export const eventGroups = {
  all: "All events",
  views: "Views",
  plans: "Plans",
  faults: "Faults",
  commands: "Operators' commands",
  mission: "Mission and fleet",
  commits: "Commits",
} as const;
export type EventGroup = keyof typeof eventGroups;

export const commandTitles = {
  "mission-paused": "Mission paused",
  "mission-resumed": "Mission resumed",
  "robot-retired": "Robot retired",
  "robot-gone": "Robot declared gone",
  "robot-admitted": "Robot admitted",
  "keep-out-added": "Keep-out added",
  "keep-out-lifted": "Keep-out lifted",
  "area-reopened": "Area to cover again",
} as const;

export function isInGroup(event: LoggedEvent, group: EventGroup): boolean {
  switch (group) {
    case "all":
      return true;
    case "views":
      return event.type === "view-reported";
    case "plans":
      return event.type === "horizon-planned";
    case "commits":
      return event.type === "committed";
    case "faults":
      if (event.type === "view-reported") return event.fault !== undefined;
      return event.type === "robot-lost" || event.type === "blocks-lifted" || event.type === "coordinator-started";
    case "commands":
      return event.type in commandTitles;
    case "mission":
      return /^(mission|robot|coordinator)-/.test(event.type);
  }
}

export function concerns(event: LoggedEvent, robot: number): boolean {
  if (event.type === "horizon-planned") return event.paths.some((path) => path.robot === robot);
  return "robot" in event && event.robot === robot;
}

/** An event in one line, without its type. */
export function summaryOf(event: LoggedEvent): string {
  switch (event.type) {
    case "mission-started":
      return `${event.mission}: ${event.width}×${event.height}, ${plural(event.robots, "robot")}`;
    case "coordinator-started":
      return "a new coordinator took over";
    case "robot-joined":
      return `robot ${event.robot} at ${formatCell(cellOf(event.pose))}`;
    case "view-reported": {
      const fault = event.fault ? `, ${event.fault.kind}: ${event.fault.message}` : "";
      return `robot ${event.robot} at ${formatCell(cellOf(event.pose))}${fault}`;
    }
    case "robot-lost":
      return `robot ${event.robot}: ${event.reason}`;
    case "blocks-lifted":
      return `another try for ${plural(event.cells.length, "cell")}`;
    case "horizon-planned":
      return [event.errand, plural(event.paths.length, "path"), plural(event.length, "step")]
        .filter(Boolean)
        .join(", ");
    case "waiting-ended":
      return "the wait for blocked cells is over";
    case "clock-advanced":
      return formatMs(event.clockMs);
    case "robot-retired":
    case "robot-gone":
    case "robot-admitted":
      return `robot ${event.robot}, by an operator`;
    case "keep-out-added":
    case "keep-out-lifted":
    case "area-reopened":
      return `${plural(
        event.cells.reduce((sum, [, , length]) => sum + length, 0),
        "cell",
      )}, by an operator`;
    case "mission-paused":
    case "mission-resumed":
      return "by an operator";
    case "mission-ended":
      return event.reason ? `${event.status}: ${event.reason}` : event.status;
    case "committed":
      return event.hash.slice(0, 10) + (event.planningMs ? `, planned in ${formatMs(event.planningMs)}` : "");
  }
}
