import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { MissionStatus } from "../../actors/mission-status.ts";
import type { NatsAccess } from "../../actors/nats/access.ts";
import type { NatsLink } from "../../actors/nats/link.ts";
import { readMissionLog } from "../../actors/nats/stream-reader.ts";
import { subjectsOf } from "../../actors/subjects.ts";
import { replayLog } from "../../replay/replay.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch, LoggedEvent } from "../../src/log/events.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { mapOf, rowsOf } from "../harness/pictures.ts";
import { call } from "./call.ts";
import { type Coordinating, connect, coordinate, mission, startFleet } from "./parties.ts";
import { run, start, until } from "./processes.ts";
import { scratchFolder } from "./scope.ts";

export { connect, mission };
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
    coordinate: (options?: Coordinating) => coordinate(map, url, options),
    command: (name: string, ...args: string[]) => call([name, ...where, ...args]),
    process: (name: string, ...args: string[]) => run([name, ...where, ...args]),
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
