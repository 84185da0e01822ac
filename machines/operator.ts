import { formatCell, isInside } from "../src/grid.ts";
import type { MissionEvent } from "../src/log/events.ts";
import { endMission } from "../src/mission/decide.ts";
import { cellsOfRuns } from "../src/mission/knowledge/layers.ts";
import type { MissionState } from "../src/mission/state.ts";
import { CellState } from "../src/view.ts";
import type { OperatorRequest } from "./protocol.ts";

/** Why a request cannot be met, if it cannot. */
export function refusalOf(request: OperatorRequest, mission: MissionState): string | undefined {
  if (mission.ending) return "the mission is over";
  if ("cells" in request) {
    const outside = request.cells.find(([x, y, length]) => !isInside(mission.view, x + length - 1, y));
    if (outside) return `${formatCell([outside[0] + outside[2] - 1, outside[1]])} is outside the grid`;
    if (request.type === "keep-out") return undefined;
    // A mistyped area must not pass for done.
    const [needed, word] = request.type === "lift" ? [CellState.keptOut, "off limits"] : [CellState.covered, "covered"];
    const cells = mission.view.cells();
    for (const cell of cellsOfRuns(mission.view, request.cells)) if (cells[cell] === needed) return undefined;
    return `no cell of this area is ${word}`;
  }
  if (!("robot" in request)) return undefined;
  const { robot: id, type } = request;
  const fleet = mission.robots.length;
  if (type === "admit") return undefined;
  if (id >= fleet) return `there is no robot ${id}: this mission has robots 0 to ${fleet - 1}`;
  const { presence, dismissal } = mission.robots[id];
  if (type !== "gone" || presence !== "present") return undefined;
  return dismissal === "retired"
    ? `robot ${id} is not out of the mission yet; wait until the status lists it as lost`
    : `robot ${id} is at work; retire it first, and declare it gone once it has been taken away`;
}

/** The event that each command on a robot or an area is logged as. */
export const eventTypes = {
  retire: "robot-retired",
  gone: "robot-gone",
  admit: "robot-admitted",
  "keep-out": "keep-out-added",
  lift: "keep-out-lifted",
  reopen: "area-reopened",
} as const;

/** The event that a request adds to the log; none if the mission is as asked already. A release comes as a loss. */
export function eventsOf(request: OperatorRequest, mission: MissionState, reason?: string): MissionEvent[] {
  const horizon = mission.horizon + 1;
  if (refusalOf(request, mission)) return [];
  if ("cells" in request) return [{ type: eventTypes[request.type], horizon, cells: request.cells }];
  if ("robot" in request)
    return request.type === "release" ? [] : [{ type: eventTypes[request.type], horizon, robot: request.robot }];
  if (request.type === "abort") return [endMission(mission, "aborted", reason ?? "aborted by the operator")];
  if ((request.type === "pause") === (mission.status === "paused")) return [];
  return [{ type: request.type === "pause" ? "mission-paused" : "mission-resumed", horizon }];
}

export function stopsRobots({ type }: OperatorRequest): boolean {
  return type === "pause" || type === "abort";
}
