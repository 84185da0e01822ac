import { setTimeout as sleep } from "node:timers/promises";
import * as Either from "fp-ts/lib/Either.js";
import type { CoordinatorTiming } from "../../machines/coordinator-context.ts";
import { controlSchema, decodeMessage } from "../../machines/protocol.ts";
import { CoveyError } from "../../src/errors.ts";
import type { Batch, MissionEvent, MissionSettings } from "../../src/log/events.ts";
import { startMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { type CoordinatorOptions, type RunningCoordinator, startCoordinator } from "../coordinator-actor.ts";
import { liveStatusOf } from "../mission-status.ts";
import { subjectsOf } from "../subjects.ts";
import type { NatsLink } from "./link.ts";
import { LogStream } from "./log-stream.ts";
import { StreamReader } from "./stream-reader.ts";
import { StreamStore } from "./stream-store.ts";

export interface LiveOptions {
  readonly link: NatsLink;
  readonly mission: string;
  /** Gives the settings and the planner. `recorded` is there if the log has begun; throw if it does not fit. */
  readonly configure: (
    recorded: MissionSettings | undefined,
  ) => Promise<{ readonly settings: MissionSettings; readonly planner: Planner }>;
  readonly timing?: Partial<CoordinatorTiming>;
  /** How long a standby lets the coordinator be silent before it takes over; five seconds unless given. */
  readonly takeoverMs?: number;
  /** Copies of the log: three on a cluster and else one, unless given. */
  readonly replicas?: number;
  /** Leaves the mission as it is, for another coordinator to continue. */
  readonly signal?: AbortSignal;
  readonly onNotice?: (text: string) => void;
  /** Called when this process begins to coordinate. */
  readonly onStart?: (coordinator: RunningCoordinator) => void;
  readonly onBatch?: (batch: Batch, state: MissionState) => void;
}

const pollMs = 250;
const answerTimeoutMs = 1000;

/**
 * Starts a mission, continues it from its log, or stands by while another coordinator runs it. Resolves with the
 * last state, which is `undefined` only if it was interrupted before there was one.
 */
export async function coordinateMission(options: LiveOptions): Promise<MissionState | undefined> {
  const { link, mission, signal, onNotice } = options;
  const patience = { signal, onNotice };
  const stream = new LogStream(link, mission);
  const reader = new StreamReader(stream, patience);
  let state: MissionState | undefined;
  let configured: Awaited<ReturnType<LiveOptions["configure"]>> | undefined;
  // Undefined until another coordinator has been seen: there is then nobody to wait for.
  let silentMs: number | undefined;
  while (!signal?.aborted) {
    const startedMs = performance.now();
    const answer = await link.request(subjectsOf(mission).status, "", answerTimeoutMs);
    const askedMs = Math.min(performance.now() - startedMs, answerTimeoutMs);
    const hadLog = state !== undefined;
    // This waits while the log is out of reach, so that a silent server does not count as a silent coordinator.
    for await (const batch of reader.catchUp()) state = foldEvents(state, batch);
    if (!configured || (state && !hadLog)) configured = await options.configure(state?.settings);
    if (answer !== "absent" && silentMs === undefined) {
      onNotice?.(`another coordinator runs mission ${mission}; standing by to take over`);
      silentMs = 0;
    }
    if (silentMs !== undefined) silentMs = typeof answer === "object" ? 0 : silentMs + askedMs + pollMs;
    // A standby also announces the end, in case the coordinator died between storing it and telling the robots.
    if (!state?.ending && silentMs !== undefined && silentMs <= (options.takeoverMs ?? 5000)) {
      await sleep(pollMs);
      continue;
    }
    if (!state) await stream.persist(() => stream.create(options.replicas), patience);
    if (state?.ending && !hadLog) onNotice?.(`mission ${mission} is over already; a new mission needs a new id`);
    if (state && !state.ending) onNotice?.(`continuing mission ${mission} from horizon ${state.horizon}`);
    const store = new StreamStore(stream, reader.sequence, patience);
    const opening = openingOf(state, configured.settings);
    const last = await serve(options, { store, state, opening, planner: configured.planner });
    if (last) return last;
    silentMs = 0;
    onNotice?.(`another coordinator was first to write to mission ${mission}; standing by to take over`);
  }
  return state;
}

function openingOf(state: MissionState | undefined, settings: MissionSettings): MissionEvent[] {
  if (!state) return [startMission(settings)];
  return state.ending ? [] : [{ type: "coordinator-started" }];
}

/** Coordinates, and answers operators. Resolves with nothing if the opening batch lost the race for the log. */
async function serve(
  options: LiveOptions,
  start: Pick<CoordinatorOptions, "store" | "state" | "opening" | "planner">,
): Promise<MissionState | undefined> {
  const { link, mission, signal, timing } = options;
  let hasWritten = false;
  const coordinator = startCoordinator({
    ...start,
    bus: link,
    timing,
    onBatch: ({ events }, state) => {
      hasWritten = true;
      options.onBatch?.(events, state);
    },
  });
  const stopServing = serveOperators(link, mission, coordinator);
  signal?.addEventListener("abort", coordinator.stop);
  if (signal?.aborted) coordinator.stop();
  options.onStart?.(coordinator);
  try {
    const result = await Promise.race([coordinator.finished, link.failed]);
    if (!result.fenced) return result.mission;
    if (!hasWritten) return undefined;
    throw new CoveyError(`another coordinator has taken mission ${mission} over, so this one is fenced off`);
  } finally {
    coordinator.stop();
    signal?.removeEventListener("abort", coordinator.stop);
    stopServing();
  }
}

/** Answers status requests, and takes commands. A command is answered only once it is in the log. */
export function serveOperators(link: NatsLink, mission: string, coordinator: RunningCoordinator): () => void {
  const subjects = subjectsOf(mission);
  const status = (): string => JSON.stringify(liveStatusOf(coordinator.actor.getSnapshot()));
  const stops = [
    link.serve(subjects.status, async () => status()),
    link.serve(subjects.control, async (text) => {
      const request = decodeMessage(controlSchema, text);
      if (Either.isRight(request) && request.right.mission === mission) {
        await coordinator.operate(request.right);
        return status();
      }
      const reason = Either.isLeft(request) ? request.left : "malformed";
      coordinator.actor.send({ type: "unreadable", reason });
      return JSON.stringify({ error: reason });
    }),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
