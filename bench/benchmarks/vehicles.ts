// Usage: npx tsx bench/benchmarks/vehicles.ts [--seeds N] [--baseline DIR] [--copter-speed METRES_PER_SECOND] [PLANNER...]
// The simulated time of the paper's two hardware setups, through the drivers and their wire protocols.
// DIR is a built copy of another version of Covey, whose drivers then make the first row, in this version's simulator.
// All rows have the drivers' default speeds, but for the one that --copter-speed adds.
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type { Driver } from "../../actors/drivers/driver.ts";
import { createFleetDrivers } from "../../actors/drivers/vehicle/fleet.ts";
import { startCoordinator, startRobot } from "../../actors/index.ts";
import { MemoryBus, unsharedStore } from "../../actors/memory-transport.ts";
import {
  type Simulator,
  simulateQuadcopters,
  simulateTurtlebots,
  type WorldOptions,
} from "../../actors/simulator/simulator.ts";
import { steppedClock } from "../../actors/simulator/stepped-clock.ts";
import type { SimulatedVehicle } from "../../actors/simulator/vehicle.ts";
import { loadMap } from "../../files/load-map.ts";
import { chooseStarts } from "../../files/load-starts.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch } from "../../src/log/events.ts";
import { frameAtOrigin } from "../../src/maps/plain-frame.ts";
import { startMission } from "../../src/mission/decide.ts";
import { settingsOf } from "../../src/mission/scenario.ts";
import type { Model } from "../../src/motion.ts";
import { findBuiltInPlanner } from "../../src/planners/built-in.ts";

interface Setup {
  readonly name: string;
  readonly model: Model;
  readonly cellMetres: number;
  simulate(world: WorldOptions): Promise<Simulator<SimulatedVehicle>>;
}

interface Method {
  readonly label: string;
  readonly planner: string;
  readonly revision?: number;
  readonly isPlannedAhead: boolean;
  readonly metresPerSecond?: number;
  readonly createDrivers: typeof createFleetDrivers;
}

const setups: readonly Setup[] = [
  {
    ...{ name: "indoor", model: "turtlebot", cellMetres: 0.61 },
    simulate: (world) => simulateTurtlebots(world, { ros: 1, commandType: "Twist", pose: "mocap", sensors: "ranges" }),
  },
  {
    ...{ name: "outdoor", model: "quadcopter", cellMetres: 5 },
    simulate: (world) => simulateQuadcopters(world, { link: "udp", origin: { latitude: 47, longitude: 8 } }),
  },
];

/** From the first plan to the end of the mission, in simulated seconds; and the least true distances, hull to hull. */
async function measure(
  setup: Setup,
  method: Method,
  seed: number,
): Promise<[seconds: number, vehicle: number, wall: number]> {
  const path = fileURLToPath(new URL(`../../maps/setups/${setup.name}`, import.meta.url));
  const map = await loadMap(`${path}.map`);
  const starts = await chooseStarts(map, { starts: `${path}-starts.csv`, seed });
  const simulator = await setup.simulate({
    map,
    starts,
    frame: frameAtOrigin(setup.cellMetres),
    seed,
    noise: 1,
    lagSeconds: 0.05,
  });
  const clock = await steppedClock(simulator);
  // So that a copter's estimator is ready for a driver that does not wait for it.
  await clock.sleep(5);
  const [{ model }, planner] = [setup, findBuiltInPlanner(method.planner, method.revision)];
  if (!planner) throw new Error(`there is no planner "${method.planner}"`);
  const choices = method.isPlannedAhead ? ({ prior: map, timing: "continuous" } as const) : {};
  const settings = settingsOf({ map, starts, planner, model, seed, mission: "lab", ...choices });
  const kind = model === "turtlebot" ? "rosbridge" : "mavlink";
  const text = JSON.stringify({ ...simulator.configuration, metresPerSecond: method.metresPerSecond });
  const drivers: Map<number, Driver> = await method.createDrivers(kind, {
    text,
    file: "fleet",
    ids: [...starts.keys()],
    arm: true,
    clock,
  });
  // The actors' timers run on the simulator's time too, which must go on while every vehicle waits.
  const timers = {
    setTimeout: (act: () => void, ms: number): (() => void) => {
      const cancel = clock.every(Math.max(ms, 1) / 1000, () => [cancel(), act()]);
      return cancel;
    },
    clearTimeout: (cancel: unknown): void => (cancel as () => void)(),
  };
  const [bus, log] = [new MemoryBus(), [] as Batch[]];
  let [began, ended] = [Number.NaN, Number.NaN];
  const coordinator = startCoordinator({
    ...{
      bus,
      planner,
      store: unsharedStore,
      opening: [startMission(settings)],
      clock: timers,
      nowMs: () => 1000 * clock.now(),
    },
    onBatch: ({ events }, { horizon, ending }) => {
      log.push(events);
      if (horizon > 0 && Number.isNaN(began)) began = clock.now();
      if (ending) ended = clock.now();
    },
  });
  const robots = [...drivers].map(([id, driver]) =>
    startRobot({ bus, mission: "lab", id, model, driver, clock: timers }),
  );
  while (Number.isNaN(ended)) {
    if (clock.now() > 1000) throw new Error(`${method.label} does not end`);
    await clock.sleep(1);
  }
  const results = await Promise.all(robots.map(({ finished }) => finished));
  coordinator.stop();
  await clock.close();
  await simulator.close();
  const { ok, complete } = await verifyLog(log, { map });
  if (!ok || !complete || results.some(({ fault }) => fault))
    throw new Error(`${method.label} failed: ${JSON.stringify(results)}`);
  return [ended - began, simulator.arena.closest.vehicleMetres, simulator.arena.closest.wallMetres];
}

const { values, positionals } = parseArgs({
  options: {
    seeds: { type: "string", default: "3" },
    baseline: { type: "string" },
    "copter-speed": { type: "string" },
  },
  allowPositionals: true,
});
const ours = { createDrivers: createFleetDrivers, isPlannedAhead: false };
const methods: Method[] = [
  { ...ours, label: "ondemand, lockstep", planner: "ondemand" },
  ...(positionals.length > 0 ? positionals : ["rolling", "tour"]).map((planner) => ({
    ...ours,
    label: `${planner}, prior, continuous`,
    planner,
    isPlannedAhead: true,
  })),
];
if (values.baseline) {
  const { createFleetDrivers: createDrivers } = await import(
    `${pathToFileURL(values.baseline)}/dist/actors/drivers/vehicle/fleet.js`
  );
  methods.unshift({ ...methods[0], label: "baseline, ondemand@1, lockstep", revision: 1, createDrivers });
}
for (const setup of setups) {
  console.log(`${setup.name}: mean seconds, share of the first row, least metres to another vehicle and to a wall`);
  let first: number | undefined;
  const metresPerSecond = setup.model === "quadcopter" ? Number(values["copter-speed"]) : 0;
  const faster = { ...methods[methods.length - 1], label: `the same at ${metresPerSecond} m/s`, metresPerSecond };
  for (const method of metresPerSecond > 0 ? [...methods, faster] : methods) {
    const runs = [];
    for (let seed = 0; seed < Number(values.seeds); seed++) runs.push(await measure(setup, method, seed));
    const seconds = runs.reduce((sum, [each]) => sum + each, 0) / runs.length;
    first ??= seconds;
    const [vehicle, wall] = [1, 2].map((column) =>
      Math.min(...runs.map((run) => run[column]))
        .toFixed(2)
        .padStart(7),
    );
    console.log(
      `  ${method.label.padEnd(32)}${seconds.toFixed(1).padStart(7)}${(seconds / first).toFixed(2).padStart(7)}${vehicle}${wall}`,
    );
  }
}
