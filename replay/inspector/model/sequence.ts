import { type Phase, phaseAfter } from "../../../machines/membership.ts";
import type { Order, Report } from "../../../machines/protocol.ts";
import { phaseInLog } from "../../../machines/roster.ts";
import { cellOf, formatCell, indexOf } from "../../../src/grid.ts";
import type { MissionState } from "../../../src/mission/state.ts";
import { posesAlong } from "../../../src/motion.ts";
import { plural } from "../../../src/plural.ts";
import { type TracedMessage, type TracedPhase, type TracedTransition, traceHorizon } from "../../machine-trace.ts";
import { type Horizon, robotIn } from "./horizon.ts";
import type { Recording } from "./recording.ts";
import { shortened } from "./wording.ts";

/** One thing that the coordinator or the selected robot does: a transition, a change of phase, or a message between the two. */
export type Beat = TracedTransition | TracedPhase | TracedMessage;

export interface Sequence {
  readonly beats: readonly Beat[];
  /** The states before the first beat. */
  readonly coordinator?: string;
  readonly robot?: string;
  readonly membership?: Phase;
}

/** A horizon as the real machines go through it. */
export function sequenceOf(recording: Recording, horizon: Horizon, robot: number | undefined): Sequence {
  const [gathered, { plan }] = [recording.gathered(horizon), horizon];
  const isPresent = robot !== undefined && robotIn(gathered, robot).presence === "present";
  const logged = robot === undefined ? undefined : phaseInLog(robotIn(gathered, robot));
  if (!plan) {
    const resting = gathered.ending
      ? "ended"
      : robot !== undefined && robotIn(gathered, robot).following
        ? "following"
        : "idle";
    return {
      beats: [],
      coordinator: restingState(gathered),
      robot: isPresent ? resting : undefined,
      membership: resting === "following" ? "moving" : logged,
    };
  }
  // A machine for every robot would take too long for a frame, and the others change nothing of what is shown.
  const cast = castOf(recording, horizon, robot);
  const next = recording.next(horizon);
  const trace = traceHorizon({
    state: {
      ...gathered,
      robots: gathered.robots.map((each) => (cast.has(each.id) ? each : { ...each, presence: "absent" })),
    },
    plan: { ...plan, paths: plan.paths.filter((path) => cast.has(path.robot)) },
    inputs: recording.eventsOf(horizon),
    outcome: next && recording.eventsOf(next).filter((event) => !("robot" in event) || cast.has(event.robot)),
  });
  const join = trace.messages.find(({ message }) => message.robot === robot && message.type === "join");
  const joining = join && join.step < 0 ? joiningOf(recording, horizon, join) : [];
  const beats = [
    ...joining,
    ...trace.phases.filter((each) => each.robot === robot),
    ...trace.transitions.filter((each) => each.robot === undefined || each.robot === robot),
    ...trace.messages.filter(({ message }) => message.robot === robot),
  ].sort((first, second) => first.order - second.order);
  return {
    beats,
    coordinator: trace.stateAt(-1),
    robot: isPresent ? trace.stateAt(-1, robot) : undefined,
    membership: joining[0]?.from ?? logged,
  };
}

/** The traced coordinator starts with the robot let in, so the way there is read from the chart. */
function joiningOf(
  recording: Recording,
  horizon: Horizon,
  { message: { robot }, step, order }: TracedMessage,
): TracedPhase[] {
  const joinedAt = recording
    .eventsOf(horizon)
    .findLastIndex((event) => event.type === "robot-joined" && event.robot === robot);
  const from = phaseInLog(robotIn(recording.stateAfter(horizon.firstEvent + joinedAt), robot));
  const phase = phaseAfter(from, "join");
  return [
    { robot, step, order: order + 1, from, phase },
    { robot, step, order: order + 1, from: phase, phase: phaseAfter(phase, "admit") },
  ];
}

/** Where a coordinator is whose log ends without a plan. */
function restingState({ ending, status, view, robots }: MissionState): string {
  if (ending) return "ended";
  if (robots.some(({ following }) => following !== ""))
    return status === "paused" ? "waiting.stopping" : "waiting.following";
  if (status === "paused") return "waiting.paused";
  return view.counts.covered === 0 ? "waiting.assembling" : "waiting.stalled";
}

/** The selected robot, those that decide how the horizon ends, and all that any of these may have to wait for. */
function castOf(recording: Recording, horizon: Horizon, selected: number | undefined): Set<number> {
  const [planned, next] = [recording.planned(horizon), recording.next(horizon)];
  const movers = planned.robots
    .filter(({ following }) => following !== "")
    .map((robot) => ({ ...robot, made: recording.tracks.legAt(robot.id, horizon.start, horizon.number).made }));
  const troubled = (next ? recording.eventsOf(next) : []).flatMap((event) =>
    event.type === "robot-lost" || (event.type === "view-reported" && event.fault) ? [event.robot] : [],
  );
  const cast = new Set(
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
  for (const id of cast)
    for (const cell of cellsOf.get(id) ?? []) for (const other of users.get(cell) ?? []) cast.add(other);
  return cast;
}

/** The last beat that has happened once `steps` steps of the horizon are over; -1 if there is none. */
export function beatAt({ beats }: Sequence, steps: number): number {
  return beats.findLastIndex(({ step }) => step <= steps);
}

export function lastTransition({ beats }: Sequence, beat: number, ofRobot: boolean): TracedTransition | undefined {
  return beats
    .slice(0, beat + 1)
    .findLast((each): each is TracedTransition => "to" in each && (each.robot !== undefined) === ofRobot);
}

export function lastPhase({ beats }: Sequence, beat: number): TracedPhase | undefined {
  return beats.slice(0, beat + 1).findLast((each) => "phase" in each);
}

/** What a message carries, in a few words. */
export function gistOf(message: Order | Report): string {
  switch (message.type) {
    case "follow":
      return `${shortened(message.moves, 12)}, ${message.cleared} cleared`;
    case "progress":
      return `${message.done} done`;
    case "view":
      return message.fault
        ? message.fault.kind
        : `${plural(message.done, "move")}, at ${formatCell(cellOf(message.pose))}`;
    case "join":
      return `at ${formatCell(cellOf(message.pose))}`;
    case "end":
      return message.status;
    default:
      return "";
  }
}
