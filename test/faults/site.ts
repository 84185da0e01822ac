import { type RunningCoordinator, startCoordinator } from "../../actors/coordinator-actor.ts";
import { type RunningRobot, startRobot } from "../../actors/robot-actor.ts";
import type { CoordinatorTiming } from "../../machines/coordinator-context.ts";
import { messageOf } from "../../src/errors.ts";
import { cellAt } from "../../src/grid.ts";
import type { SealedBatch } from "../../src/log/chain.ts";
import { startMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { type Scenario, settingsOf } from "../../src/mission/simulate.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { type Random, seededRandom } from "../../src/random.ts";
import { Floor } from "./floor.ts";
import { Gauge } from "./gauge.ts";
import { Network } from "./network.ts";
import { SharedLog } from "./shared-log.ts";
import { Host, VirtualClock } from "./virtual-clock.ts";

export const heartbeatMs = 400;
const quickTiming = {
  tickMs: 250,
  robotTimeoutMs: 2000,
  returnTimeoutMs: 5000,
  retryBlockedMs: 500,
  blockedTimeoutMs: 3500,
};

export type RobotProcess = RunningRobot & { id: number; session: string; host: Host; refusals: string[] };
export type CoordinatorProcess = RunningCoordinator & { host: Host };

/** The real actors on a virtual clock, with a network, a log and a floor that a test can make misbehave. */
export class Site {
  readonly scenario: Scenario;
  readonly timing: Partial<CoordinatorTiming>;
  readonly clock = new VirtualClock();
  readonly random: Random;
  readonly network: Network;
  readonly log: SharedLog;
  readonly floor: Floor;
  readonly robots: RobotProcess[] = [];
  readonly coordinators: CoordinatorProcess[] = [];
  /** The batches that a coordinator was told are stored. */
  readonly acknowledged: SealedBatch[] = [];
  /** Every move that a vehicle was asked for; `index` is its place in the horizon. */
  readonly moves: { robot: number; horizon: number; index: number; move: string; atMs: number }[] = [];
  readonly failures: string[] = [];
  /** Robots whose processes nobody starts again, and those that the operator has dealt with. */
  readonly offDuty = new Set<number>();
  readonly handled = new Set<number>();
  /** Each robot's stored moves, by horizon. */
  readonly #plans: string[][] = [];
  readonly #gauges = new Map<number, Gauge>();

  constructor(scenario: Scenario, timing: Partial<CoordinatorTiming> = {}) {
    this.scenario = scenario;
    this.timing = { ...quickTiming, ...timing };
    this.random = seededRandom(scenario.seed ?? 0);
    this.network = new Network(this.clock, this.random);
    this.log = new SharedLog(this.clock, this.random);
    this.floor = new Floor(scenario, this.clock, this.random, (message) => this.fail(message));
    this.log.onStored = (batch, state) => this.#checkBatch(batch, state);
  }

  get state() {
    return this.log.state as MissionState;
  }

  /** The newest coordinator that runs. */
  get coordinator() {
    return this.coordinators.findLast(isWorking);
  }

  robot(id: number) {
    return this.robots.findLast((robot) => robot.id === id && isWorking(robot));
  }

  fail(message: string) {
    this.failures.push(`${message} (at ${Math.round(this.clock.nowMs)} ms)`);
  }

  /** Starts the mission, or continues it from the log. */
  startCoordinator() {
    const host = new Host(`coordinator ${this.coordinators.length}`, this.clock);
    const events = this.log.batches.flatMap((batch) => batch.events);
    const state = events.length > 0 ? foldEvents(undefined, events) : undefined;
    const first = state ? ({ type: "coordinator-started" } as const) : startMission(settingsOf(this.scenario));
    const running = startCoordinator({
      bus: this.network.busOf(host),
      store: this.log.storeOf(host),
      clock: host,
      nowMs: () => this.clock.nowMs,
      state,
      opening: state?.ending ? [] : [first],
      planner: this.scenario.planner,
      timing: this.timing,
      onBatch: (batch) => this.acknowledged.push(batch),
    });
    running.finished.catch((error) => this.fail(`crash: the coordinator threw: ${messageOf(error)}`));
    const process = { ...running, host };
    this.coordinators.push(process);
    return process;
  }

  /** Starts a robot. If its vehicle is not on the floor yet, that is put down at the cell, or wherever there is room. */
  putDown(id: number, cell: number) {
    const { floor } = this;
    if (!floor.bodies.has(id)) {
      const open = [cell, ...floor.map.free.keys()].find((candidate) => floor.isOpen(candidate));
      if (open === undefined) return void this.clock.after(500, () => this.putDown(id, cell));
      const [x, y] = cellAt(floor.map, open);
      floor.place(id, { x, y, heading: "E" }, 100);
    }
    if (!this.robot(id)) this.startRobot(id);
  }

  /** A new process, with a new session, for a vehicle that is on the floor. */
  startRobot(id: number) {
    const host = new Host(`robot ${id}`, this.clock);
    const session = `s${this.robots.length}`;
    const refusals: string[] = [];
    const { mission = "simulation", model = "quadcopter" } = this.scenario;
    const plain = this.floor.driverOf(id, host, (move) => this.#checkMove(process, move));
    const driver = this.#gaugeOf(id)?.fit(plain) ?? plain;
    const wiring = { bus: this.network.busOf(host), clock: host, driver, heartbeatMs };
    const running = startRobot({ ...wiring, mission, id, model, session, onRefused: (text) => refusals.push(text) });
    running.finished.catch((error) => this.fail(`crash: robot ${id} threw: ${messageOf(error)}`));
    const process: RobotProcess = { ...running, id, session, host, refusals };
    this.robots.push(process);
    return process;
  }

  #gaugeOf(id: number) {
    const { battery, drains } = this.scenario;
    if (!battery || !drains) return undefined;
    const isDocked = () => {
      const pose = this.floor.bodies.get(id)?.pose;
      return (this.log.state?.robots ?? []).some(({ home }) => home && home[0] === pose?.x && home[1] === pose.y);
    };
    const gauge =
      this.#gauges.get(id) ?? new Gauge(battery, drains[id % drains.length], () => this.clock.nowMs, isDocked);
    this.#gauges.set(id, gauge);
    return gauge;
  }

  #checkMove({ id: robot, actor }: RobotProcess, move: string) {
    const { horizon, done: index } = actor.getSnapshot().context.task;
    const last = this.moves.findLast((made) => made.robot === robot);
    const name = `move ${index + 1} of robot ${robot} in horizon ${horizon}`;
    if (last && (horizon - last.horizon || index - last.index) <= 0) this.fail(`repeated: ${name}`);
    if (this.#plans[horizon]?.[robot][index] !== move) this.fail(`unstored: ${name} is not in the log`);
    this.moves.push({ robot, horizon, index, move, atMs: this.clock.nowMs });
    return horizon;
  }

  #checkBatch({ events }: SealedBatch, state: MissionState) {
    for (const event of events) {
      if (event.type === "horizon-planned") this.#plans[event.horizon] = state.robots.map(({ following }) => following);
      if (event.type !== "view-reported") continue;
      const surprise = this.floor.bodies.get(event.robot)?.surprise;
      if (surprise?.cell === this.floor.cellOf(event.pose)) {
        surprise.knownFrom = Math.min(surprise.knownFrom, event.horizon);
      }
      const untrue = event.covered.find(([x, y]) => !this.floor.visited.has(this.floor.cellOf({ x, y })));
      if (untrue) this.fail(`untrue: the log has (${untrue}) as covered, but no robot was there`);
    }
  }
}

function isWorking({ host, actor }: RobotProcess | CoordinatorProcess) {
  return host.isRunning && actor.getSnapshot().status === "active";
}
