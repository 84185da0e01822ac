import type { CoordinatorTiming } from "../../machines/coordinator-context.ts";
import { CoveyError } from "../../src/errors.ts";
import type { Batch, MissionEvent, MissionSettings } from "../../src/log/events.ts";
import { startMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { plural } from "../../src/plural.ts";
import { type CoordinatorOptions, type RunningCoordinator, startCoordinator } from "../coordinator-actor.ts";
import { serveOperators } from "./coordinator-requests.ts";
import type { NatsLink } from "./link.ts";
import { LogStream } from "./log-stream.ts";
import { Standby } from "./standby.ts";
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
  /** Called if the mission had ended before this call, so that its result is an old one. */
  readonly onAlreadyOver?: (state: MissionState) => void;
  /** Called when this process begins to coordinate. */
  readonly onStart?: (coordinator: RunningCoordinator) => void;
  readonly onBatch?: (batch: Batch, state: MissionState) => void;
}

type Configured = Awaited<ReturnType<LiveOptions["configure"]>>;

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
  // The command that began the mission must also continue it, however many robots were admitted since.
  let firstFleet: number | undefined;
  let configured: Configured | undefined;
  const standby = new Standby(link, mission, options.takeoverMs ?? 5000, onNotice);
  for (let isFirst = true; !signal?.aborted; isFirst = false) {
    if (!isFirst) await standby.ask();
    const hadLog = state !== undefined;
    // This waits while the log is out of reach, so that a silent server does not count as a silent coordinator.
    for await (const batch of reader.catchUp()) {
      state = foldEvents(state, batch);
      firstFleet ??= state.settings.robots;
    }
    if (isFirst && state?.ending) {
      onNotice?.(`mission ${mission} is over already, so nothing will move; a new mission needs a new id`);
      options.onAlreadyOver?.(state);
    }
    if (!configured || (state && !hadLog))
      configured = await options.configure(state && { ...state.settings, robots: firstFleet as number });
    // Of two that begin a mission at once, the log takes one. A standby also announces the end, in case the
    // coordinator died between storing it and telling the robots.
    if (!(isFirst && !state) && !state?.ending && !standby.mayTakeOver) continue;
    if (!state?.ending) {
      const replicas = await stream.persist(() => stream.prepare(options.replicas), patience);
      if (options.replicas && replicas && replicas !== options.replicas) {
        onNotice?.(
          `the stream of mission ${mission} exists, and keeps ${plural(replicas, "replica")}, not ${options.replicas}`,
        );
      }
      if (state) onNotice?.(`continuing mission ${mission} from horizon ${state.horizon}`);
    }
    const store = new StreamStore(stream, reader.sequence, patience);
    const opening = openingOf(state, configured);
    const last = await serve(options, { store, state, opening, planner: configured.planner });
    if (last) return last;
    standby.giveWay(`another coordinator was first to write to mission ${mission}`);
  }
  return state;
}

function openingOf(state: MissionState | undefined, { settings, planner }: Configured): MissionEvent[] {
  if (!state) return [startMission(settings)];
  if (state.ending) return [];
  const { revision } = planner;
  return [{ type: "coordinator-started", ...(revision !== state.settings.planner.revision && { revision }) }];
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
