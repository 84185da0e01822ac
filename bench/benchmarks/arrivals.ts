// Usage: npx tsx bench/benchmarks/arrivals.ts [PLANNER [PART_OF_A_CASE_NAME]]
// What one arrival costs the real coordinator machine in continuous timing, from the report to the order: checking,
// folding, planning and sealing, without the network and the disk. Each arrival gets a plan of its own.
import { createActor, SimulatedClock } from "xstate";
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { coordinatorMachine } from "../../machines/coordinator.ts";
import type { CoordinatorPorts } from "../../machines/coordinator-context.ts";
import type { Order } from "../../machines/protocol.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { startMission } from "../../src/mission/decide.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import { type Scenario, settingsOf } from "../../src/mission/scenario.ts";
import { SimulatedFleet } from "../../src/mission/simulation/fleet.ts";
import { meanOf } from "../experiments/statistics.ts";

const [plannerName = "rolling", wanted = ""] = process.argv.slice(2);
const planner = await resolvePlanner(plannerName);
const arrivals = 8192;
const cases = [
  { robots: 64, side: 256 },
  { robots: 64, side: 2048 },
  { robots: 512, side: 512 },
  { robots: 4096, side: 1024 },
];

function measure(scenario: Scenario): { timesMs: number[]; lineBytes: number[] } {
  const settings = settingsOf(scenario);
  const fleet = new SimulatedFleet(scenario);
  const [orders, timesMs, lineBytes]: [Order[], number[], number[]] = [[], [], []];
  const ports: CoordinatorPorts = {
    send: (order) => orders.push(order),
    store: ({ lines }) => {
      lineBytes.push(lines.reduce((sum, line) => sum + line.length + 1, 0));
      actor.send({ type: "stored" });
    },
    probe: () => {},
  };
  const clock = new SimulatedClock();
  const state = foldEvents(undefined, [startMission(settings), ...fleet.join()]);
  const input = { state, opening: [], planner, ports, timing: { tickMs: Number.POSITIVE_INFINITY } };
  const actor = createActor(coordinatorMachine, { clock, input });
  actor.start();
  while (timesMs.length < arrivals) {
    const { mission } = actor.getSnapshot().context;
    for (const { type, robot } of orders.splice(0)) if (type === "follow") fleet.setOff(mission, robot, false);
    const views = fleet.arrive(mission);
    if (views.length === 0) throw new Error("the mission ended too soon");
    for (const view of views) {
      const { session, order } = mission.robots[view.robot];
      const report = {
        ...view,
        type: "view",
        mission: settings.mission,
        session,
        horizon: order?.horizon ?? 0,
      } as const;
      const before = process.cpuUsage();
      actor.send({ type: "report", report });
      clock.increment(100);
      const { user, system } = process.cpuUsage(before);
      timesMs.push((user + system) / 1000);
    }
  }
  return { timesMs, lineBytes: lineBytes.slice(1) };
}

const medianOf = (values: number[]): number => values.toSorted((first, second) => first - second)[values.length >> 1];

console.log("| Case | CPU time, median ms | Mean | Bytes of log, median | Mean |");
// The first round only warms the compiler up.
for (const [round, { robots, side }] of [cases[0], ...cases].entries()) {
  const name = `${robots} robots, ${side}×${side}`;
  if (round > 0 && !name.includes(wanted)) continue;
  const map = generateMap({ kind: "rooms", width: side, height: side, seed: 0 });
  const starts = deployRobots(map, robots, 0);
  const { timesMs, lineBytes } = measure({ map, starts, planner, timing: "continuous", jitter: 0.3 });
  const times = [medianOf(timesMs), meanOf(timesMs)].map((ms) => ms.toFixed(2));
  if (round > 0) console.log(`| ${[name, ...times, medianOf(lineBytes), meanOf(lineBytes).toFixed(0)].join(" | ")} |`);
}
