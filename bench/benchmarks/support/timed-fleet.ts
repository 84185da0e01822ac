import { setTimeout as sleep } from "node:timers/promises";
import { SimulatedDriver } from "../../../actors/drivers/simulated.ts";
import { NatsLink } from "../../../actors/nats/link.ts";
import { startRobot } from "../../../actors/robot-actor.ts";
import type { Bus } from "../../../actors/transport.ts";
import type { Order, Report } from "../../../machines/protocol.ts";
import { indexOf } from "../../../src/grid.ts";
import { countReachable } from "../../../src/maps/components.ts";
import { deployRobots } from "../../../src/maps/deploy.ts";
import type { GridMap } from "../../../src/maps/grid-map.ts";
import { World } from "../../../src/mission/world.ts";

export interface FleetOptions {
  readonly url: string;
  readonly mission: string;
  readonly map: GridMap;
  readonly robots: number;
  readonly moveMs: number;
}

/** By the robots' own clocks. */
export interface FleetTimes {
  /** From each view to the robot's next path, waits for a held cell or for work included. */
  readonly latenciesMs: readonly number[];
  /** From the first move until the robots have reported nine tenths of the cells, and the share of it spent moving. */
  readonly nineTenths: { readonly seconds: number; readonly movingShare: number };
}

/** Runs simulated quadcopters to the end of their mission, each on a connection of its own. */
export async function runTimedFleet({ url, mission, map, robots, moveMs }: FleetOptions): Promise<FleetTimes> {
  const starts = deployRobots(map, robots, 0);
  const { reachable } = countReachable(map, starts);
  const world = new World(map);
  const covered = new Set<number>();
  const latenciesMs: number[] = [];
  const moveStartsMs: number[] = [];
  let nineTenthsAtMs = Number.POSITIVE_INFINITY;

  const timed = (link: Bus): Bus => {
    let last: { readonly horizon: number; atMs?: number } = { horizon: 0 };
    return {
      publish: (subject, text) => {
        link.publish(subject, text);
        const report: Report = JSON.parse(text);
        if (report.type !== "view" || report.horizon <= last.horizon) return;
        last = { horizon: report.horizon, atMs: performance.now() };
        for (const [x, y] of report.covered) covered.add(indexOf(map, x, y));
        if (covered.size >= 0.9 * reachable) nineTenthsAtMs = Math.min(nineTenthsAtMs, performance.now());
      },
      subscribe: (pattern, receive) =>
        link.subscribe(pattern, (text, subject) => {
          const { type, horizon }: Order = JSON.parse(text);
          if (type === "follow" && horizon > last.horizon && last.atMs !== undefined) {
            latenciesMs.push(performance.now() - last.atMs);
            last.atMs = undefined;
          }
          receive(text, subject);
        }),
    };
  };
  const travel = (): Promise<void> => {
    moveStartsMs.push(performance.now());
    return sleep(moveMs);
  };

  const links: NatsLink[] = [];
  try {
    for (const [id, pose] of starts.entries()) {
      world.place(id, pose);
      covered.add(indexOf(map, pose.x, pose.y));
      links.push(await NatsLink.connect({ url }));
    }
    const running = links.map((link, id) => {
      const driver = new SimulatedDriver(world, id, moveMs > 0 ? travel : undefined);
      return startRobot({ bus: moveMs > 0 ? timed(link) : link, mission, id, model: "quadcopter", driver });
    });
    await Promise.all(running.map(({ finished }) => finished));
  } finally {
    await Promise.all(links.map((link) => link.close()));
  }
  // A timer that fires late does not count as moving.
  const movingMs = moveStartsMs.reduce((sum, atMs) => sum + Math.max(0, Math.min(moveMs, nineTenthsAtMs - atMs)), 0);
  const elapsedMs = nineTenthsAtMs - moveStartsMs[0];
  return { latenciesMs, nineTenths: { seconds: elapsedMs / 1000, movingShare: movingMs / elapsedMs / robots } };
}
