import { join } from "node:path";
import { expect, test } from "vitest";
import { loadPrior } from "../../files/index.ts";
import { writeOutput } from "../../files/write-output.ts";
import { exportLog, finalState } from "../../replay/index.ts";
import { priorDifferencesOf } from "../../src/mission/knowledge/findings.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { logOf } from "../../src/testing/index.ts";
import { mapOf } from "../../src/testing/sketch.ts";
import { scratchFolder } from "../harness/cli.ts";
import { textOf, turnedFrame } from "./support.ts";

// One wall has come and one has gone. The keep-out, the shut room and what lies beyond it are never sensed.
const map = { ...mapOf(["..#.#..", "x...#.."]), frame: turnedFrame };
const mission = { map, starts: [{ x: 0, y: 0, heading: "E" as const }], planner: onDemand };
const log = logOf({ ...mission, prior: mapOf(["....#.?", "..#.#.?"]) });

test("the map for next time has what was sensed, and else the prior's word", async () => {
  const [{ chunks }] = await exportLog(log, "map");
  expect((await textOf(chunks)).split("\n").slice(4)).toEqual(["..@.@.@", "....@.@", ""]);
});

test("as a ROS map it keeps the frame and the unknown, and is a right prior", async () => {
  const folder = scratchFolder();
  const files = await exportLog(log, "ros", { name: "next: #2.yaml" });
  for (const { name, chunks } of files) await writeOutput(join(folder, name), chunks, {});
  const prior = await loadPrior(join(folder, "next: #2.yaml"), map);
  expect(prior).toMatchObject({ ...mapOf(["..#.#.?", "....#.?"]), warnings: [] });
  const differences = priorDifferencesOf(await finalState(logOf({ ...mission, prior })));
  expect(differences).toEqual({ newObstacles: [], vanishedObstacles: [] });
});
