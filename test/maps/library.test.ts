import { join } from "node:path";
import { expect, test } from "vitest";
import { loadAreas, loadMap, loadStarts, readLogFile, writeLogFile } from "../../files/index.ts";
import { InputError, onDemand, simulateLog } from "../../src/index.ts";
import { scratchFolder } from "../harness/cli.ts";
import { captureStderr, files } from "./support.ts";

test("a program loads a map, areas and starts, gets warnings as values, and writes a log", async () => {
  const stderr = captureStderr();
  const [path, zone, list] = files({ "a.txt": "0.5,0.5,0.5\n", "zone.txt": "1,0\n5,1", "starts.csv": "2,0" });
  const map = await loadMap(path, { cell: 1, zone });
  expect(map.warnings).toEqual([expect.stringContaining("outside the grid")]);
  expect(await loadAreas({ width: 3, height: 1 }, { cell: 1, zone })).toMatchObject({
    keepOut: [[0, 0, 1]],
    warnings: map.warnings,
  });
  const scenario = { map, starts: await loadStarts(list, map), planner: onDemand };
  const log = join(scratchFolder(), "a.jsonl.gz");
  await writeLogFile(log, simulateLog(scenario));
  const events = [];
  for await (const batch of readLogFile(log)) events.push(...batch);
  expect(events.at(0)).toMatchObject({ type: "mission-started", zoneLeftOutSquareMetres: 2 });
  expect(events.findLast(({ type }) => type === "mission-ended")).toMatchObject({ status: "complete" });
  await expect(writeLogFile(log, simulateLog(scenario))).rejects.toThrow("this file exists");
  await expect(loadMap(path, { cell: -1 })).rejects.toThrow(InputError);
  expect(stderr()).toBe("");
});
