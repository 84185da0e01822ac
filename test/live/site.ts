import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { SimulatedDriver } from "../../actors/drivers/simulated.ts";
import type { MissionStatus } from "../../actors/mission-status.ts";
import type { NatsAccess } from "../../actors/nats/access.ts";
import { NatsLink } from "../../actors/nats/link.ts";
import { readMissionLog } from "../../actors/nats/stream-reader.ts";
import { startRobot } from "../../actors/robot-actor.ts";
import { subjectsOf } from "../../actors/subjects.ts";
import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch, LoggedEvent } from "../../src/log/events.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { World } from "../../src/mission/world.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { scratchFolder } from "../harness/cli.ts";
import { mapOf, rowsOf } from "../harness/pictures.ts";
import { run, start, until } from "./processes.ts";

export const mission = "site";
export const subjects = subjectsOf(mission);

/** Three robots that leave one corner by one door, so that they wait for one another. */
export const hall = `
  012.#.....
  ....#.##..
  .......#..
  ....#.....
  ##.###.##.
  ..........`;

/** Each robot has a room that the other cannot reach. */
export const twoRooms = `
  0...#1...
  ....#....
  ....#....`;

export async function connect(access: NatsAccess) {
  const link = await NatsLink.connect(access);
  onTestFinished(() => link.close());
  return link;
}

export function eventsOf<Type extends LoggedEvent["type"]>(log: readonly Batch[], type: Type) {
  return log.flat().filter((event): event is LoggedEvent & { type: Type } => event.type === type);
}

export async function readLog(access: NatsAccess) {
  const batches: Batch[] = [];
  for await (const batch of readMissionLog(access, mission)) batches.push(batch);
  return batches;
}

/** One mission on the server at `url`: its files, its commands, and the checks on its log. */
export function siteOf(picture: string, url: string, reader: NatsAccess = { url }) {
  const map = mapOf(picture);
  const folder = scratchFolder();
  const [mapFile, startsFile] = [join(folder, "site.map"), join(folder, "starts.csv")];
  const rows = rowsOf(picture).map((row) => row.replace(/\d/g, ".").replaceAll("#", "@"));
  writeFileSync(mapFile, `type octile\nheight ${map.height}\nwidth ${map.width}\nmap\n${rows.join("\n")}\n`);
  writeFileSync(startsFile, map.starts.map(({ x, y }) => `${x},${y}\n`).join(""));
  const where = ["--nats", url, "--mission", mission];
  const settings = ["--size", `${map.width}x${map.height}`, "--robots", String(map.starts.length)];
  let link: NatsLink | undefined;
  return {
    map,
    mapFile,
    folder,
    where,
    cells: map.free.reduce((sum, free) => sum + free, 0),
    coordinator: (...args: string[]) => start(["coordinator", ...where, ...settings, "--json", ...args]),
    robot: (id: string, ...args: string[]) =>
      start(["robot", ...where, "--id", id, "--driver", "sim", "--map", mapFile, "--starts", startsFile, ...args]),
    command: (name: string, ...args: string[]) => run([name, ...where, ...args]),
    fleet: (ids = [...map.starts.keys()]) => startFleet(map, url, ids),
    log: () => readLog(reader),
    /** Asks the coordinator until its status meets the condition. */
    async statusWhen(condition: (status: MissionStatus) => unknown) {
      link ??= await connect(reader);
      return until(async () => {
        const answer = await link?.request(subjects.status, "", 1000);
        const status: MissionStatus | undefined = typeof answer === "object" ? JSON.parse(answer.text) : undefined;
        return status && condition(status) ? status : undefined;
      });
    },
    /** Reads the stream, which must verify against the true map, replay, and end as given. */
    async soundLog(status = "complete") {
      const log = await readLog(reader);
      expect(await verifyLog(log, { map })).toMatchObject({ ok: true, status, violations: [] });
      expect(await replayLog(log)).toMatchObject({ identical: true, status });
      return log;
    },
    /** Each plan once, and just as in a mission in which nothing went wrong. */
    expectUndisturbed(log: readonly Batch[]) {
      const calm = Array.from(simulateLog({ map, starts: map.starts, planner: onDemand }), ({ events }) => events);
      const plansOf = (batches: readonly Batch[]) =>
        eventsOf(batches, "horizon-planned").map(({ horizon, length, paths }) => ({ horizon, length, paths }));
      expect(plansOf(log)).toEqual(plansOf(calm));
    },
  };
}

/**
 * Robots in the test's own process, each on its own connection, that make only as many moves as the test allows.
 * So a fault strikes mid-mission however slow the machine is. They share one world, where a collision is a fault.
 */
async function startFleet(map: ReturnType<typeof mapOf>, url: string, ids: number[]) {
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
  onTestFinished(() => {
    for (const robot of robots) robot.shutDown();
  });
  return {
    robots,
    allow,
    moves: () => moves,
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
