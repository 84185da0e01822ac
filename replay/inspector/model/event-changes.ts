import { type Cell, cellOf, formatCell, isInside } from "../../../src/grid.ts";
import type { LoggedEvent } from "../../../src/log/events.ts";
import { foldEvents } from "../../../src/mission/fold.ts";
import { blockedCells, type MissionState, type RobotState } from "../../../src/mission/state.ts";
import { cellKinds } from "./cell-picture.ts";
import { robotIn } from "./horizon.ts";
import type { Recording } from "./recording.ts";
import { formatCount, shortened } from "./wording.ts";

export interface Change {
  readonly subject: string;
  readonly from: string;
  readonly to: string;
}

export interface EventChanges {
  readonly changes: readonly Change[];
  readonly cells: readonly Cell[];
}

type Fields<Subject> = Readonly<Record<string, (subject: Subject) => string>>;

const missionFields: Fields<MissionState> = {
  status: ({ status }) => status,
  horizon: ({ horizon }) => formatCount(horizon),
  steps: ({ steps }) => formatCount(steps),
  "covered cells": ({ view }) => formatCount(view.counts.covered),
  goals: ({ view }) => formatCount(view.counts.goal),
  "blocked cells": (state) => formatCount(blockedCells(state).length),
  "last commit": ({ head }) => head.hash.slice(0, 10),
};

const robotFields: Fields<RobotState> = {
  presence: ({ presence }) => presence,
  pose: ({ presence, pose }) => (presence === "absent" ? "" : `${formatCell(cellOf(pose))} ${pose.heading}`),
  following: ({ following }) => following,
  remaining: ({ remaining }) => remaining,
  route: ({ route = "" }) => route,
  goal: ({ goal }) => (goal ? formatCell(goal) : ""),
};

/** What one event did to the coordinator's state: the difference between the folds without it and with it. */
export function changesOf(recording: Recording, index: number): EventChanges {
  if (index === 0) return { changes: [{ subject: "status", from: "", to: "running" }], cells: [] };
  const event = recording.events[index];
  const before = recording.stateAfter(index);
  const after = foldEvents(before, [event]);
  const inside = cellsNamedIn(event).filter(([x, y]) => isInside(before.view, x, y));
  const [from, to] = [before, after].map(({ view }) => inside.map(([x, y]) => cellKinds[view.stateAt(x, y)]));
  const changed = inside.flatMap((cell, at) => (from[at] === to[at] ? [] : [{ cell, from: from[at], to: to[at] }]));
  const changes = [
    ...differences(missionFields, before, after, ""),
    ...after.robots.flatMap((robot) =>
      differences(robotFields, robotIn(before, robot.id), robot, `robot ${robot.id} `),
    ),
    ...changed.map(({ cell, ...change }) => ({ subject: `cell ${formatCell(cell)}`, ...change })),
  ];
  return { changes, cells: changed.map(({ cell }) => cell) };
}

function cellsNamedIn(event: LoggedEvent): Cell[] {
  switch (event.type) {
    case "view-reported":
      return [...event.covered, ...event.free, ...event.obstacles];
    case "keep-out-added":
    case "keep-out-lifted":
    case "area-reopened":
      return event.cells.flatMap(([x, y, length]) => Array.from({ length }, (_, at): Cell => [x + at, y]));
    default:
      return [];
  }
}

function differences<Subject>(fields: Fields<Subject>, before: Subject, after: Subject, prefix: string): Change[] {
  if (before === after) return [];
  return Object.entries(fields).flatMap(([name, read]) => {
    const [from, to] = [read(before), read(after)];
    return from === to ? [] : [{ subject: prefix + name, from: shortened(from, 40), to: shortened(to, 40) }];
  });
}
