import { formatCell } from "../../grid.ts";
import { countMoves } from "../../motion.ts";
import { plural } from "../../plural.ts";
import type { Explanation, PlanRequest } from "../planner.ts";
import { rolling } from "../rolling/planner.ts";
import type { Fleet, Member } from "./fleet.ts";
import { nextWorkOn } from "./mending/relink.ts";
import type { TourPlan } from "./plan-tours.ts";
import { requestForRolling, type Stint } from "./stand-in.ts";

export function explainStint(request: PlanRequest, stint: Stint): Explanation {
  const { summary = [], robots = [] } = rolling.explain?.(requestForRolling(request, stint)) ?? {};
  const cause = stint.cause === "unknown" ? "Too much is unknown to plan tours" : "The tours led to no goal";
  return {
    summary: [`${cause}, so rolling plans until ${plural(stint.until, "cell")} are covered.`, ...summary],
    robots,
  };
}

export function explainTours({ fleet, effort, outlook: { goals, longest, mean, later } }: TourPlan): Explanation {
  const search =
    effort === 1
      ? "The tours are planned afresh."
      : effort > 0
        ? `The tours no longer fit the work, and are improved with ${Math.round(100 * effort)}% of a full search.`
        : "The robots keep to their tours.";
  const lengths = `The longest takes ${plural(Math.round(longest), "step")}, and the mean is ${Math.round(mean)}.`;
  return {
    summary: [
      search,
      `They share ${plural(goals, "known goal")}. ${lengths}`,
      ...(later > 0 ? [`Of those goals, ${later} were left for trips after a charge.`] : []),
    ],
    robots: fleet.members.map((member) => ({
      robot: member.id,
      reasons: [changeOf(fleet, member), movesOf(member), restOf(fleet, member)].filter((reason) => reason !== ""),
    })),
  };
}

function changeOf({ floor }: Fleet, { reason }: Member): string {
  switch (reason.kind) {
    case "kept":
      return "";
    case "optimised":
      return "It has its tour from this horizon's search.";
    case "shortened":
      return "Its tour gets a new end, after its last goal.";
    case "stranded":
      return "Other robots bar its way home, so it waits until all is covered.";
    case "rerouted":
      return `Its tour is led around ${formatCell(floor.cellAt(reason.cell))}, which is not free.`;
    case "inserted":
      return `Its tour takes in ${formatCell(floor.cellAt(reason.cell))}, which was on no tour.`;
    case "gave-way":
      return `It leaves its tour to get past robot ${reason.other}.`;
    case "took-over":
      return `It was in the way of robot ${reason.other}, and takes over that robot's tour.`;
    case "handed-over":
      return `Robot ${reason.other} was at rest in its way, and takes over its tour.`;
  }
}

function movesOf({ robot, moves, waitsFor }: Member): string {
  if (robot.underway) return "It is underway.";
  const count = countMoves(moves);
  const wait = waitsFor === undefined ? "" : `waits for robot ${waitsFor}`;
  if (count > 0) return `It makes ${plural(count, "move")}${wait && `, and ${wait}`}.`;
  return `It ${wait || "stays where it is"}.`;
}

function restOf(fleet: Fleet, member: Member): string {
  const { floor } = fleet;
  const { route, home } = member;
  const end = route.at(-1);
  if (end === undefined) return "Nothing more is left of its tour.";
  const left = plural(fleet.stepsOf(member), "step");
  const place = formatCell(floor.cellAt(end));
  if (nextWorkOn(floor, route) === route.length) return `It then has no goal left, and is ${left} from ${place}.`;
  return `Its tour then has ${left} left, and ends at ${end === home ? (fleet.request.ranges ? "its dock, " : "its start, ") : ""}${place}.`;
}
