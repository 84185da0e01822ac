import { indexOf } from "../../../src/grid.ts";
import type { LoggedEvent } from "../../../src/log/events.ts";
import { posesAlong } from "../../../src/motion.ts";
import type { Horizon } from "./horizon.ts";
import type { Recording } from "./recording.ts";

/**
 * The robots whose machines are run for a horizon, and what the log holds of how their paths went. A machine for
 * every robot would take too long for a frame, and the others change nothing of what is shown.
 */
export interface Cast {
  readonly robots: ReadonlySet<number>;
  readonly outcome: readonly LoggedEvent[];
}

export function castOf(recording: Recording, horizon: Horizon, selected: number | undefined): Cast {
  return (recording.settings.timing ? continuousCast : lockstepCast)(recording, horizon, selected);
}

/** Paths share no cell, so one robot is enough: the selected one, or else the first that sets off. */
function continuousCast(recording: Recording, horizon: Horizon, selected: number | undefined): Cast {
  const setOff = (horizon.plan?.paths ?? []).filter(({ moves }) => moves !== "").map(({ robot }) => robot);
  const mover = setOff.find((robot) => robot === selected) ?? setOff[0];
  const robots = new Set([selected, mover].filter((id) => id !== undefined));
  const isItsEnd = (event: LoggedEvent): boolean =>
    (event.type === "view-reported" || event.type === "robot-lost") && event.robot === mover;
  let end = mover === undefined || (selected ?? mover) !== mover ? recording.events.length : horizon.eventsEnd;
  while (end < recording.events.length && !isItsEnd(recording.events[end])) end++;
  return { robots, outcome: recording.events.slice(end, end + 1) };
}

/** The selected robot, those that decide how the horizon ends, and all that any of these may have to wait for. */
function lockstepCast(recording: Recording, horizon: Horizon, selected: number | undefined): Cast {
  const [planned, next] = [recording.planned(horizon), recording.next(horizon)];
  const events = next ? recording.eventsOf(next) : [];
  const movers = planned.robots
    .filter(({ following }) => following !== "")
    .map((robot) => ({ ...robot, made: recording.tracks.legAt(robot.id, horizon.start, horizon.number).made }));
  const troubled = events.flatMap((event) =>
    event.type === "robot-lost" || (event.type === "view-reported" && event.fault) ? [event.robot] : [],
  );
  const robots = new Set(
    [
      selected,
      planned.robots.find(({ presence }) => presence === "present")?.id,
      movers.toSorted((first, second) => second.made - first.made)[0]?.id,
      movers.find(({ made, following }) => made < following.length)?.id,
      ...troubled,
    ].filter((id) => id !== undefined),
  );
  const cellsOf = new Map<number, number[]>();
  const users = new Map<number, number[]>();
  for (const { id, pose, following } of movers) {
    const cells = posesAlong(pose, following).map(({ x, y }) => indexOf(planned.view, x, y));
    cellsOf.set(id, cells);
    for (const cell of cells) if (!users.get(cell)?.push(id)) users.set(cell, [id]);
  }
  // A set's loop also visits what is added on the way.
  for (const id of robots)
    for (const cell of cellsOf.get(id) ?? []) for (const other of users.get(cell) ?? []) robots.add(other);
  return { robots, outcome: events.filter((event) => !("robot" in event) || robots.has(event.robot)) };
}
