import type { MissionState } from "../../../src/mission/state.ts";
import type { Flight } from "./flights.ts";

/** PX4 holds 500 items on most boards, and ArduPilot about 700. Home, take-off and return count too. */
const usualWaypoints = 497;
const usualCeilingMetres = 120;

/** What a pilot must know before flying these. */
export function flightWarnings(flights: readonly Flight[], { ending, robots }: MissionState): string[] {
  const heights = flights.map(({ altitudeMetres }) => altitudeMetres).sort((first, second) => first - second);
  const naming = (ids: readonly number[], claim: string): string[] => {
    const more = ids.length > 8 ? ` and ${ids.length - 8} more` : "";
    return ids.length > 0 ? [`robot${ids.length > 1 ? "s" : ""} ${ids.slice(0, 8).join(", ")}${more}: ${claim}`] : [];
  };
  const idsWhere = (holds: (flight: Flight) => boolean): number[] => flights.filter(holds).map(({ robot }) => robot);
  const apart = [
    "flown from files, the vehicles have no coordinator to keep them apart, so each has its own height, from",
    `${heights[0]} to ${heights.at(-1)} m above its take-off. They still climb and land through each other's heights:`,
    "launch the highest first, from level ground, and watch each landing",
  ].join(" ");
  const outcome = ending ? `ended as ${ending.status}` : "is unfinished";
  return [
    ...(flights.length > 1 ? [apart] : []),
    ...(ending?.status === "complete" ? [] : [`the mission ${outcome}, so the flights hold only what it did`]),
    ...naming(
      robots.filter(({ presence }) => presence === "absent").map(({ id }) => id),
      "no file, for want of a start in the log",
    ),
    ...naming(
      idsWhere(({ altitudeMetres }) => altitudeMetres > usualCeilingMetres),
      `higher than ${usualCeilingMetres} m, the limit in many countries; see --altitude and --altitude-step`,
    ),
    ...naming(
      idsWhere(({ waypoints }) => waypoints.length > usualWaypoints),
      "over 500 mission items, more than some autopilots hold; use larger cells or more vehicles",
    ),
  ];
}
