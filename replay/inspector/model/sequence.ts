import { type Phase, phaseAfter } from "../../../machines/membership.ts";
import type { Order, Report } from "../../../machines/protocol.ts";
import { phaseInLog } from "../../../machines/roster.ts";
import { cellOf, formatCell } from "../../../src/grid.ts";
import { absentRobot, type MissionState } from "../../../src/mission/state.ts";
import { plural } from "../../../src/plural.ts";
import { type TracedMessage, type TracedPhase, type TracedTransition, traceHorizon } from "../../machine-trace.ts";
import { castOf } from "./cast.ts";
import { type Horizon, robotIn } from "./horizon.ts";
import { type Instant, legOf } from "./instant.ts";
import { endOf } from "./legs.ts";
import type { Recording } from "./recording.ts";
import { shortened } from "./wording.ts";

/** One thing that the coordinator or the selected robot does, or a message between the two. */
export type Beat = TracedTransition | TracedPhase | TracedMessage;

export interface Sequence {
  readonly beats: readonly Beat[];
  /** The states before the first beat. */
  readonly coordinator?: string;
  readonly robot?: string;
  readonly membership?: Phase;
}

/** The horizon whose sequence is on show, and how its steps lie on the timeline. */
export interface Traced {
  readonly horizon: Horizon;
  readonly steps: number;
  readonly stepTime: number;
}

/** In continuous timing, a robot that is under way is on a path of its own, which may be from an earlier horizon. */
export function tracedAt(instant: Instant, robot: number | undefined): Traced {
  const { recording, horizon, time } = instant;
  if (!recording.settings.timing) {
    const steps = horizon.plan?.length || 1;
    return { horizon, steps, stepTime: recording.durationOf(horizon) / steps };
  }
  const leg = robot === undefined ? undefined : legOf(instant, robot);
  if (!leg?.moves || (time >= endOf(leg) && robotIn(instant.planned, robot as number).following === "")) {
    return { horizon, steps: 0, stepTime: Infinity };
  }
  return { horizon: recording.horizon(leg.horizon), steps: leg.moves.length, stepTime: leg.pace };
}

/** A horizon as the real machines go through it. */
export function sequenceOf(recording: Recording, horizon: Horizon, robot: number | undefined): Sequence {
  const [gathered, { plan }] = [recording.gathered(horizon), horizon];
  const selected = robot === undefined ? undefined : robotIn(gathered, robot);
  const isPresent = selected?.presence === "present";
  const logged = selected && phaseInLog(selected);
  if (!plan) {
    const resting = gathered.ending ? "ended" : selected?.following ? "following" : "idle";
    const membership = resting === "following" ? "moving" : logged;
    return { beats: [], coordinator: restingState(gathered), robot: isPresent ? resting : undefined, membership };
  }
  const { robots: cast, outcome } = castOf(recording, horizon, robot);
  const trace = traceHorizon({
    state: { ...gathered, robots: gathered.robots.map((each) => (cast.has(each.id) ? each : absentRobot(each.id))) },
    plan: { ...plan, paths: plan.paths.filter((path) => cast.has(path.robot)) },
    inputs: recording.eventsOf(horizon),
    outcome,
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
function restingState({ ending, status, robots, settings }: MissionState): string {
  if (ending) return "ended";
  if (robots.some(({ following }) => following !== "")) {
    if (settings.timing) return status === "paused" ? "waiting.paused" : "waiting.dispatching";
    return status === "paused" ? "waiting.stopping" : "waiting.following";
  }
  if (status === "paused") return "waiting.paused";
  return robots.every(({ presence }) => presence === "absent") ? "waiting.assembling" : "waiting.stalled";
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
