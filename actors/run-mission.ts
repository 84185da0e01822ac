import { CoveyError, InputError } from "../src/errors.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import { startMission } from "../src/mission/decide.ts";
import { checkScenario, type Scenario, settingsOf, startsOf } from "../src/mission/scenario.ts";
import { usesSimulatedTime } from "../src/mission/simulate.ts";
import { type MissionTime, MoveTimer } from "../src/mission/simulation/move-timer.ts";
import type { MissionState } from "../src/mission/state.ts";
import { World } from "../src/mission/world.ts";
import { type RunningCoordinator, startCoordinator } from "./coordinator-actor.ts";
import { SimulatedDriver } from "./drivers/simulated.ts";
import { MemoryBus, unsharedStore } from "./memory-transport.ts";
import type { NatsAccess } from "./nats/access.ts";
import { startRobot } from "./robot-actor.ts";
import { runSimulated } from "./run-simulated.ts";
import type { Bus, LogStore } from "./transport.ts";

export interface RunOptions {
  /** The server to run over. Without one, the actors talk in memory. */
  readonly nats?: NatsAccess;
  /** In memory, reorder, delay and double the messages by this seed. The trajectories stay the same. */
  readonly disorderSeed?: number;
  /** The real time that a robot takes for a move at speed 1; none unless given. */
  readonly stepMs?: number;
  /** Aborts the mission, which closes its log in good order. */
  readonly signal?: AbortSignal;
  /** Called with each batch of the log once it is stored. */
  readonly onBatch?: (batch: SealedBatch, state: MissionState) => void;
  /** Called at the end: with the real time if `stepMs` is given, and else with the simulated time. */
  readonly onTime?: (time: MissionTime) => void;
  readonly onNotice?: (text: string) => void;
}

interface Wiring {
  readonly bus: Bus;
  readonly store: LogStore;
  /** Lets operators reach the coordinator, where the transport allows it. */
  serve?(coordinator: RunningCoordinator): void;
  close(): Promise<void>;
}

/** How long an interrupted mission may take to store its ending before it is left unfinished. */
const abortGraceMs = 5000;

/**
 * Runs a mission with simulated robots, all in this process, and resolves with its final state. A scenario in which
 * time matters runs on a virtual clock, unless `stepMs` or `disorderSeed` asks for the actors in real time.
 */
export async function runMission(scenario: Scenario, options: RunOptions = {}): Promise<MissionState> {
  const settings = checkScenario(scenario);
  const isRealTime = (options.stepMs ?? options.disorderSeed) !== undefined;
  if (isRealTime && (scenario.people || scenario.doors?.length || scenario.moveSeconds !== undefined)) {
    throw new InputError("people, doors and --move-seconds need simulated time, so they do not go with --step-ms");
  }
  const wiring = await wire(settings.mission, options);
  try {
    return await (usesSimulatedTime(scenario) && !isRealTime
      ? runSimulated(scenario, wiring.store, options)
      : runActors(scenario, wiring, options));
  } finally {
    await wiring.close();
  }
}

async function runActors(
  scenario: Scenario,
  { bus, store, serve }: Wiring,
  options: RunOptions,
): Promise<MissionState> {
  const settings = settingsOf(scenario);
  const { mission, model } = settings;
  const world = new World(scenario.map);
  for (const [id, pose] of startsOf(scenario).entries()) world.place(id, pose);
  const { stepMs, signal } = options;
  const timer = new MoveTimer({ ...scenario, moveSeconds: stepMs ? stepMs / 1000 : 1 });
  const isTimedByPlans = !stepMs && !usesSimulatedTime(scenario);
  const onBatch: RunOptions["onBatch"] = (batch, state) => {
    if (isTimedByPlans && batch.events.at(-2)?.type === "horizon-planned") timer.follow(state);
    options.onBatch?.(batch, state);
  };
  // Robots in this process cannot fall silent by themselves, so none is timed out and heartbeats are rare.
  const blockedTimeoutMs = 1000 * (scenario.blockedTimeoutSeconds ?? 300);
  const timing = { tickMs: 1000, robotTimeoutMs: Number.POSITIVE_INFINITY, blockedTimeoutMs };
  const opening = [startMission(settings)];
  const coordinator = startCoordinator({ bus, store, opening, planner: scenario.planner, timing, onBatch });
  serve?.(coordinator);
  const robots = scenario.starts.map((_, id) => {
    const travel = stepMs
      ? (): Promise<void> => new Promise((resolve) => setTimeout(resolve, timer.move(id, 0)))
      : undefined;
    const driver = new SimulatedDriver(world, id, travel);
    return startRobot({ bus, mission, id, model, driver, session: "simulated", heartbeatMs: 15_000 });
  });
  let grace: NodeJS.Timeout | undefined;
  const abort = (): void => {
    void coordinator.command("abort", "interrupted");
    grace = setTimeout(coordinator.stop, abortGraceMs);
  };
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    const result = await coordinator.finished;
    if (result.fenced) throw new CoveyError(`another coordinator has taken mission ${mission} over`);
    options.onTime?.(isTimedByPlans ? timer.time : coordinator.time());
    return result.mission;
  } finally {
    signal?.removeEventListener("abort", abort);
    clearTimeout(grace);
    for (const robot of robots) robot.shutDown();
    await Promise.all(robots.map(({ finished }) => finished));
  }
}

async function wire(mission: string, { nats, disorderSeed, onNotice }: RunOptions): Promise<Wiring> {
  if (!nats) return { bus: new MemoryBus(disorderSeed), store: unsharedStore, close: async () => undefined };
  const { NatsLink } = await import("./nats/link.ts");
  const { openNewLog } = await import("./nats/stream-store.ts");
  const { serveOperators } = await import("./nats/coordinator-requests.ts");
  const link = await NatsLink.connect(nats, { onNotice, givesUp: true });
  try {
    const store = await openNewLog(link, mission);
    const serve = (coordinator: RunningCoordinator): void => void serveOperators(link, mission, coordinator);
    return { bus: link, store, serve, close: () => link.close() };
  } catch (error) {
    await link.close();
    throw error;
  }
}
