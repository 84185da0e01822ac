import { cellOf, formatCell, type Pose, samePose } from "../../../src/grid.ts";
import type { LoggedEvent, MissionSettings } from "../../../src/log/events.ts";
import { applyMove, halt } from "../../../src/motion.ts";
import { differencesOf, sameJson } from "../../difference.ts";
import type { Leg } from "./legs.ts";
import type { Recording } from "./recording.ts";

/** A robot sets off for a pose, or is placed there. */
interface Departure {
  readonly time: number;
  readonly pose: Pose;
  readonly isPlaced: boolean;
}

export interface Parting {
  readonly time: number;
  readonly robot: number;
  /** What the robot does then, in each mission. */
  readonly doings: readonly string[];
}

function* departuresOf(legs: readonly Leg[]): Generator<Departure, undefined> {
  for (const { start, from, isPlaced, moves, made, pace } of legs) {
    if (isPlaced) yield { time: start, pose: from, isPlaced };
    for (let at = 0, pose = from; at < made; at++) {
      pose = applyMove(pose, moves[at]);
      if (moves[at] !== halt) yield { time: start + at * pace, pose, isPlaced: false };
    }
  }
}

/**
 * The first move that a robot makes in one mission and not in the other. In steps, the same move at another step
 * counts. In seconds it does not, since no two clocks agree.
 */
export function partingOf(first: Recording, second: Recording): Parting | undefined {
  const isTimed = first.unit === "steps";
  const hasHeadings = first.settings.model === "turtlebot" || second.settings.model === "turtlebot";
  let parting: Parting | undefined;
  for (let robot = 0; robot < Math.max(first.tracks.legs.length, second.tracks.legs.length); robot++) {
    const ways = [first, second].map(({ tracks }) => departuresOf(tracks.legs[robot] ?? []));
    for (;;) {
      const [one, other] = ways.map((way) => way.next().value);
      const time = Math.min(one?.time ?? Infinity, other?.time ?? Infinity);
      if (time >= (parting?.time ?? Infinity)) break;
      if (one && other && samePose(one.pose, other.pose) && (!isTimed || one.time === other.time)) continue;
      const doing = (departure: Departure | undefined, { tracks }: Recording): string => {
        if (!tracks.legs[robot]) return "is not in the fleet";
        if (!departure) return "moves no more";
        if (isTimed && departure.time > time) return "does not move";
        const { pose, isPlaced } = departure;
        return `${isPlaced ? "starts at" : "goes to"} ${formatCell(cellOf(pose))}${hasHeadings ? ` ${pose.heading}` : ""}`;
      };
      parting = { time, robot, doings: [doing(one, first), doing(other, second)] };
      break;
    }
  }
  return parting;
}

export interface DifferentEvents {
  /** One of each log; absent where a log has ended. */
  readonly events: readonly (LoggedEvent | undefined)[];
  /** Of two events of one type, the first field that differs, with its values. */
  readonly field?: { readonly name: string; readonly values: readonly unknown[] };
}

/** The first events that differ, which tell whether the planners or the worlds did. Settings and stamps are left out. */
export function firstDifferentEvents(first: Recording, second: Recording): DifferentEvents | undefined {
  const [ours, theirs] = [first, second].map(({ events }) =>
    events.filter(({ type }) => !["mission-started", "committed", "clock-advanced"].includes(type)),
  );
  for (let at = 0; at < Math.max(ours.length, theirs.length); at++) {
    const events = [ours[at], theirs[at]];
    if (ours[at]?.type !== theirs[at]?.type) return { events };
    const field = differentField(ours[at], theirs[at]);
    if (field) return { events, field };
  }
  return undefined;
}

function differentField(one: LoggedEvent, other: LoggedEvent): DifferentEvents["field"] {
  if (one.type === "horizon-planned" && other.type === "horizon-planned") {
    const all = differencesOf(one.horizon, one, other);
    const difference = all.find(({ field }) => field === "moves") ?? all[0];
    if (!difference) return undefined;
    const { robot, field, recorded, replayed } = difference;
    return { name: robot === undefined ? field : `robot ${robot}'s ${field}`, values: [recorded, replayed] };
  }
  return Object.keys({ ...one, ...other })
    .filter((name) => !["seq", "session", "measured"].includes(name))
    .map((name) => ({ name, values: [Reflect.get(one, name), Reflect.get(other, name)] }))
    .find(({ values }) => !sameJson(values[0], values[1]));
}

/** The names of the settings that differ, but for the mission's id. */
export function differentSettings(first: MissionSettings, second: MissionSettings): (keyof MissionSettings)[] {
  const names = Object.keys({ ...first, ...second }) as (keyof MissionSettings)[];
  return names.filter((name) => name !== "mission" && !sameJson(first[name], second[name]));
}
