import { expect, test } from "vitest";
import { startCoordinator } from "../../actors/coordinator-actor.ts";
import { DriverFault } from "../../actors/drivers/driver.ts";
import { SimulatedDriver } from "../../actors/drivers/simulated.ts";
import { MemoryBus, unsharedStore } from "../../actors/memory-transport.ts";
import { startRobot } from "../../actors/robot-actor.ts";
import { traceHorizon } from "../../replay/machine-trace.ts";
import { momentWithOutcome } from "../../replay/moments.ts";
import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch } from "../../src/log/events.ts";
import { startMission } from "../../src/mission/decide.ts";
import { settingsOf } from "../../src/mission/simulate.ts";
import { World } from "../../src/mission/world.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import type { Planner } from "../../src/planners/planner.ts";
import { mapOf } from "../harness/pictures.ts";
import { Script } from "./script.ts";

const map = mapOf("01..#... 23..#... ........");
const mishaps = ["blocked", "stuck", "off-path", "pause", "abort", "shutdown"] as const;

/** A mission of the real actors in which something happens at one of the fleet's moves. */
async function missionWith(mishap: (typeof mishaps)[number], atMove: number, planner: Planner) {
  const [bus, world, batches] = [new MemoryBus(atMove), new World(map), [] as Batch[]];
  const settings = settingsOf({ map, starts: map.starts, planner, model: atMove % 2 ? "turtlebot" : "quadcopter" });
  const coordinator = startCoordinator({
    bus,
    store: unsharedStore,
    opening: [startMission(settings)],
    planner,
    timing: { tickMs: 2, robotTimeoutMs: Number.POSITIVE_INFINITY, returnTimeoutMs: 4, retryBlockedMs: 2 },
    onBatch: ({ events }, state) => {
      batches.push(events);
      if (state.status === "paused" && state.robots.every(({ following }) => following === ""))
        setImmediate(() => coordinator.command("resume"));
    },
  });
  let moves = 0;
  for (const [id, pose] of map.starts.entries()) world.place(id, pose);
  const robots = map.starts.map((_, id) => {
    const driver = new SimulatedDriver(world, id);
    const move = driver.move.bind(driver);
    driver.move = async (letter, target) => {
      if (++moves !== atMove) return move(letter, target);
      if (mishap === "blocked" || mishap === "stuck") throw new DriverFault(mishap, "as scripted");
      if (mishap === "off-path") return world.observe(id);
      if (mishap === "shutdown") robots[id].shutDown();
      // This runs inside a robot's action, where XState takes another actor's edits for a misuse.
      else queueMicrotask(() => coordinator.command(mishap));
      return move(letter, target);
    };
    return startRobot({ bus, mission: settings.mission, id, model: settings.model, driver });
  });
  await coordinator.finished;
  for (const robot of robots) robot.shutDown();
  return batches;
}

const trials = mishaps.flatMap((mishap) => builtInPlanners.map((planner) => ({ mishap, planner, name: planner.name })));

test.each(trials)("logs of $name with the mishap $mishap verify, replay and trace", async ({ mishap, planner }) => {
  for (const atMove of [2, 7, 14, 15]) {
    const log = await missionWith(mishap, atMove, planner);
    const { violations, horizons, faults } = await verifyLog(log, { map });
    expect(violations).toEqual([]);
    expect(faults.length > 0).toBe(mishap !== "pause" && mishap !== "abort");
    expect((await replayLog(log)).difference).toBeUndefined();
    for (let horizon = 1; horizon <= horizons; horizon++) {
      const moment = await momentWithOutcome(log, horizon);
      const { messages } = traceHorizon(moment);
      const outline = ({ robot, done, pose, fault }) => [robot, { done, pose, fault: fault?.kind }] as const;
      const traced = messages.flatMap(({ message }) => (message.type === "view" ? [outline(message as never)] : []));
      const recorded = moment.outcome.flatMap((event) =>
        event.type === "view-reported" ? [outline(event as never)] : [],
      );
      expect(new Map(traced), `move ${atMove}, horizon ${horizon}`).toEqual(new Map(recorded));
    }
  }
});

test("a trace shows a follower held until its leader has left", async () => {
  const trace = traceHorizon(await momentWithOutcome(new Script("01.").go({ 0: "E", 1: "E" }).end().log(), 1));
  const messages = trace.messages
    .filter(({ step }) => step >= 0)
    .map(({ message }) => `${message.robot} ${message.type} ${"cleared" in message ? message.cleared : ""}`.trim());
  expect(messages).toEqual(["0 follow 0", "1 follow 1", "1 view", "0 follow 1", "0 view"]);
  const states = (robot?: number) => [-1, 0, 1].map((step) => trace.stateAt(step, robot));
  expect(states()).toEqual(["planning", "waiting.following", "planning"]);
  expect(states(0)).toEqual(["idle", "following.waiting", "idle"]);
  expect(states(1)).toEqual(["idle", "following.moving", "idle"]);
});
