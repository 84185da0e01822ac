import { SimulatedDriver } from "../../actors/drivers/simulated.ts";
import { statusOf } from "../../actors/mission-status.ts";
import type { NatsAccess } from "../../actors/nats/access.ts";
import { NatsLink } from "../../actors/nats/link.ts";
import { coordinateMission, type LiveOptions } from "../../actors/nats/live-coordinator.ts";
import { startRobot } from "../../actors/robot-actor.ts";
import type { MissionSettings } from "../../src/log/events.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { World } from "../../src/mission/world.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import type { Planner } from "../../src/planners/planner.ts";
import type { mapOf } from "../harness/pictures.ts";
import { matchIn, until } from "./processes.ts";
import { atEnd } from "./scope.ts";

export const mission = "site";

/** It tries again, since the tests beside this one can keep a busy machine from answering in time. */
export async function connect(access: NatsAccess) {
  const link = await NatsLink.connect(access, { waitUntil: AbortSignal.timeout(60_000) });
  atEnd(() => link.close());
  return link;
}

export interface Coordinating extends Partial<LiveOptions> {
  readonly access?: NatsAccess;
  readonly settings?: Partial<MissionSettings>;
  readonly planner?: Planner;
}

/** A coordinator in the test's own process, for tests that are not about its command. */
export function coordinate(map: ReturnType<typeof mapOf>, url: string, options: Coordinating = {}) {
  const { access = { url }, planner = onDemand } = options;
  const { width, height, starts } = map;
  const id = options.mission ?? mission;
  const fresh = { mission: id, width, height, robots: starts.length, model: "quadcopter", planner, seed: 0 } as const;
  const interrupt = new AbortController();
  const connected = connect(access);
  let [text, hasEnded] = ["", false];
  const finished = connected.then(async (link) => {
    const state = await coordinateMission({
      link,
      mission: id,
      configure: async (recorded) => ({ settings: recorded ?? { ...fresh, ...options.settings }, planner }),
      signal: interrupt.signal,
      onNotice: (line) => {
        text += `${line}\n`;
      },
      ...options,
      timing: { tickMs: 50, ...options.timing },
    });
    return statusOf(state as MissionState);
  });
  const ended = finished
    .catch(() => undefined)
    .then(() => {
      hasEnded = true;
    });
  /** To the others, this is a crash. */
  const kill = async () => {
    interrupt.abort();
    await (await connected).close();
    await ended;
  };
  atEnd(kill);
  return {
    finished,
    kill,
    said: () => text,
    says: (pattern: RegExp) =>
      matchIn(
        () => text,
        pattern,
        () => hasEnded,
      ),
  };
}

/**
 * Robots in the test's own process, each on its own connection, that make only as many moves as the test allows.
 * So a fault strikes mid-mission however slow the machine is. They share one world, where a collision is a fault.
 */
export async function startFleet(map: ReturnType<typeof mapOf>, url: string, ids: number[]) {
  const world = new World(map);
  const held: (() => void)[] = [];
  let [moves, allowed] = [0, 0];
  const travel = async () => {
    while (moves >= allowed) await new Promise<void>((resolve) => held.push(resolve));
    moves++;
  };
  const allow = (more: number) => {
    allowed = moves + more;
    for (const release of held.splice(0)) release();
  };
  for (const id of ids) world.place(id, map.starts[id]);
  const links = await Promise.all(ids.map(() => connect({ url })));
  const robots = ids.map((id, at) => {
    const driver = new SimulatedDriver(world, id, travel);
    return startRobot({ bus: links[at], mission, id, model: "quadcopter", driver, heartbeatMs: 400 });
  });
  atEnd(() => {
    for (const robot of robots) robot.shutDown();
  });
  return {
    robots,
    allow,
    moves: () => moves,
    world,
    /** Resolves once the moves are made and a robot is held in the middle of the next. */
    async advance(more: number) {
      allow(more);
      await until(() => moves >= allowed && held.length > 0);
    },
    async finish() {
      allow(Number.POSITIVE_INFINITY);
      return (await Promise.all(robots.map(({ finished }) => finished))).map(({ status }) => status);
    },
  };
}
