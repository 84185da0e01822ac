import { expect, test } from "vitest";
import { SimulatedDriver } from "../../actors/drivers/simulated.ts";
import { type Driver, DriverFault, startCoordinator, startRobot } from "../../actors/index.ts";
import { MemoryBus, unsharedStore } from "../../actors/memory-transport.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Cell } from "../../src/grid.ts";
import type { Batch } from "../../src/log/events.ts";
import { startMission } from "../../src/mission/decide.ts";
import { settingsOf } from "../../src/mission/simulate.ts";
import { World } from "../../src/mission/world.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { rolling } from "../../src/planners/rolling/planner.ts";
import { mapOf } from "../harness/pictures.ts";

type Robot = ReturnType<typeof startRobot>;

/** Calls `interrupt` during robot 0's second move, which ends only once `interrupt` has settled. */
async function missionWith(interrupt: (robot: Robot, driver: Driver) => unknown, choices = {}) {
  const map = mapOf("0..... ...... ...... .....1");
  const [bus, world, log] = [new MemoryBus(), new World(map), [] as Batch[]];
  const scenario = { map, starts: map.starts, planner: onDemand, mission: "lab", ...choices };
  const coordinator = startCoordinator({
    ...{ bus, store: unsharedStore, planner: scenario.planner, opening: [startMission(settingsOf(scenario))] },
    timing: { tickMs: 5, robotTimeoutMs: Number.POSITIVE_INFINITY, returnTimeoutMs: 0 },
    onBatch: ({ events }) => log.push(events),
  });
  let moves = 0;
  const travel = async () => void (++moves === 2 && (await interrupt(robots[0], drivers[0])));
  for (const [id, pose] of map.starts.entries()) world.place(id, pose);
  const drivers: Driver[] = [new SimulatedDriver(world, 0, travel), new SimulatedDriver(world, 1)];
  const robots = drivers.map((driver, id) => startRobot({ bus, mission: "lab", id, model: "quadcopter", driver }));
  const { mission } = await coordinator.finished;
  await Promise.all(robots.map(({ finished }) => finished));
  expect((await verifyLog(log, { map })).violations).toEqual([]);
  const { x, y } = world.observe(0).pose;
  return { status: mission.status, loss: mission.robots[0].loss, standsOn: [x, y], cellsFromStart: x + y };
}

test.each([{}, { planner: rolling, timing: "continuous" }])(
  "a robot that is shut down in mid-move blocks only the cell where it rests, and the mission is complete: %#",
  async (choices) => {
    const { standsOn, ...result } = await missionWith((robot) => robot.shutDown(), choices);
    const loss = { cells: [standsOn], reason: "its process shut down" };
    expect(result).toMatchObject({ status: "complete", loss, cellsFromStart: 1 });
  },
);

test("one that is asked to leave ends its move first", async () => {
  const { standsOn, ...result } = await missionWith((robot) => robot.leave());
  expect(result).toMatchObject({ status: "complete", loss: { cells: [standsOn] }, cellsFromStart: 2 });
});

test("every cell that a driver names as taken stays blocked", async () => {
  const far: Cell = [3, 1];
  const halted = await missionWith((robot, driver) => {
    driver.halt = async () => [far];
    robot.shutDown();
    return new Promise(() => {});
  });
  expect(halted.loss).toMatchObject({
    cells: expect.arrayContaining([far]),
    reason: expect.stringMatching(/between two cells/),
  });
  const faulted = await missionWith(() => Promise.reject(new DriverFault("link", "lost", undefined, [far])));
  expect(faulted.loss?.cells).toEqual([faulted.standsOn, expect.anything(), far]);
});

test.each([
  [true, "landed-to-charge"],
  [false, "complete"],
])(
  "at a dock, a vehicle that lands to charge (%s) ends as %s, and the mission is complete",
  async (landsToCharge, status) => {
    const map = mapOf("...0...");
    const [bus, world] = [new MemoryBus(), new World(map)];
    const battery = { capacity: 6, recharge: 30, stepSeconds: 0.01 };
    const opening = [startMission(settingsOf({ map, starts: map.starts, planner: rolling, mission: "lab", battery }))];
    const timing = { tickMs: 5, robotTimeoutMs: 100_000 };
    const coordinator = startCoordinator({ bus, store: unsharedStore, planner: rolling, opening, timing });
    world.place(0, map.starts[0]);
    const start = (driver: Driver) =>
      startRobot({ bus, mission: "lab", id: 0, model: "quadcopter", driver, heartbeatMs: 50 });
    const first = start(Object.assign(new SimulatedDriver(world, 0), { landsToCharge }));
    const states = new Set<unknown>();
    first.actor.subscribe(({ value }) => states.add(value));
    expect([await first.finished, states.has("charging")]).toEqual([{ status }, !landsToCharge]);
    if (landsToCharge) start(new SimulatedDriver(world, 0));
    expect((await coordinator.finished).mission.status).toBe("complete");
  },
);
