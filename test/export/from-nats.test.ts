import { join } from "node:path";
import { expect, test } from "vitest";
import { runMission } from "../../actors/index.ts";
import { loadMap } from "../../files/load-map.ts";
import { chooseStarts } from "../../files/load-starts.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { covey, projectRoot } from "../harness/cli.ts";
import { testServer } from "../harness/nats.ts";
import { captureStderr } from "../maps/support.ts";

test("a mission on a ROS map exports from its stream: the log as written, and tracks that respect the areas", async () => {
  captureStderr();
  const lab = (ending: string) => join(projectRoot, `maps/lab${ending}`);
  const map = await loadMap(lab(".yaml"), { cell: 0.5, zone: lab("-zone.txt"), keepOut: lab("-keep-out.txt") });
  const starts = await chooseStarts(map, { starts: lab("-starts.csv"), seed: 0 });
  const { url } = await testServer();
  const lines: string[] = [];
  const { steps } = await runMission(
    { map, starts, planner: onDemand, mission: "lab" },
    { nats: { url }, onBatch: (batch) => lines.push(...batch.lines) },
  );
  const exported = async (format: string) =>
    (await covey("export", "--nats", url, "--mission", "lab", "--format", format)).stdout.trimEnd().split("\n");

  expect(await exported("jsonl")).toEqual(lines);
  const rows = (await exported("csv-metres")).slice(1);
  const places = rows.map((row) => row.split(",").slice(2, 4).map(Number));
  expect([rows.length, rows[0], new Set(places.map(String)).size]).toEqual([3 * (steps + 1), "0,0,-0.75,1.75,", 221]);
  const isForbidden = ([x, y]: number[]) =>
    (x < 0.5 && y < 1) || Math.abs(x - 5) + Math.abs(y - 1.4) < 0.8 || (x > 7 && y > 4.5);
  expect(places.filter(isForbidden)).toEqual([]);
});
