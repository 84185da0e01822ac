import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { type Batch, readLogFile, replayLog, verifyLog } from "../../replay/index.ts";
import { projectRoot } from "../harness/cli.ts";

describe.each([
  ["format-2", "clock-advanced robot-retired robot-gone robot-admitted keep-out-added keep-out-lifted area-reopened"],
  ["format-2-batteries", "horizon-planned"],
])("the stored log %s", (name, types) => {
  const path = `${projectRoot}/test/fixtures/logs/${name}.jsonl`;

  test("opens whole", async () => {
    const batches: Batch[] = [];
    for await (const batch of readLogFile(path)) batches.push(batch);
    const lines = readFileSync(path, "utf8").trim().split(/\r?\n/);
    expect(batches.flat()).toEqual(lines.map((line) => JSON.parse(line)));
    expect(batches[0][0]).toMatchObject({ format: 2 });
    expect(batches.flat().map(({ type }) => type)).toEqual(expect.arrayContaining(types.split(" ")));
  });

  test("verifies, and replays as identical", async () => {
    expect(await verifyLog(readLogFile(path))).toMatchObject({ complete: true });
    expect(await replayLog(readLogFile(path))).toMatchObject({ identical: true });
  });
});
