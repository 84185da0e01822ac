import { CoveyError } from "../src/errors.ts";
import type { SealedBatch } from "../src/log/chain.ts";
import { startMission } from "../src/mission/decide.ts";
import { type Scenario, settingsOf, startsOf } from "../src/mission/simulate.ts";
import type { MissionState } from "../src/mission/state.ts";
import { World } from "../src/mission/world.ts";
import { type RunningCoordinator, startCoordinator } from "./coordinator-actor.ts";
import { SimulatedDriver } from "./drivers/simulated.ts";
import { MemoryBus, unsharedStore } from "./memory-transport.ts";
import type { NatsAccess } from "./nats/access.ts";
import { startRobot } from "./robot-actor.ts";
import type { Bus, LogStore } from "./transport.ts";

export interface RunOptions {
  /** The server to run over. Without one, the actors talk in memory. */
  readonly nats?: NatsAccess;
  /** In memory, reorder, delay and double the messages by this seed. The trajectories stay the same. */
  readonly disorderSeed?: number;
  /** The time that a robot takes for a move; none unless given. */
  readonly stepMs?: number;
  /** Aborts the mission, which closes its log in good order. */
  readonly signal?: AbortSignal;
  /** Called with each batch of the log once it is stored. */
  readonly onBatch?: (batch: SealedBatch, state: MissionState) => void;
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

/** Runs a mission with the real actors and simulated robots, all in this process. Resolves with its final state. */
export async function runMission(scenario: Scenario, options: RunOptions = {}): Promise<MissionState> {
  const settings = settingsOf(scenario);
  const { mission, model } = settings;
  const world = new World(scenario.map);
  for (const [id, pose] of startsOf(scenario).entries()) world.place(id, pose);
  const { bus, store, serve, close } = await wire(mission, options);
  const { stepMs, signal, onBatch } = options;
  const travel = stepMs ? (): Promise<void> => new Promise((resolve) => setTimeout(resolve, stepMs)) : undefined;
  // Robots in this process cannot fall silent by themselves, so none is timed out and heartbeats are rare.
  const timing = { tickMs: 1000, robotTimeoutMs: Number.POSITIVE_INFINITY };
  const opening = [startMission(settings)];
  const coordinator = startCoordinator({ bus, store, opening, planner: scenario.planner, timing, onBatch });
  serve?.(coordinator);
  const robots = scenario.starts.map((_, id) => {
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
    return result.mission;
  } finally {
    signal?.removeEventListener("abort", abort);
    clearTimeout(grace);
    for (const robot of robots) robot.shutDown();
    await Promise.all(robots.map(({ finished }) => finished));
    await close();
  }
}

async function wire(mission: string, { nats, disorderSeed, onNotice }: RunOptions): Promise<Wiring> {
  if (!nats) return { bus: new MemoryBus(disorderSeed), store: unsharedStore, close: async () => undefined };
  const { NatsLink } = await import("./nats/link.ts");
  const { openNewLog } = await import("./nats/stream-store.ts");
  const { serveOperators } = await import("./nats/live-coordinator.ts");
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
