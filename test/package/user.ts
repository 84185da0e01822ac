// A user's program. scripts/check-package.sh compiles and runs it against the installed package.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { deployRobots, generateMap, metricsOf, onDemand } from "covey";
import { runMission } from "covey/actors";
import { runBench } from "covey/bench";
import { loadMap } from "covey/files";
import { coordinatorMachine, robotMachine } from "covey/machines";
import { type Batch, verifyLog } from "covey/replay";
import { missions } from "covey/testing";

const map = generateMap({ kind: "rooms", width: 24, height: 16, seed: 1 });
const batches: Batch[] = [];
const scenario = { map, starts: deployRobots(map, 4, 0), planner: onDemand };
const state = await runMission(scenario, { onBatch: ({ events }) => batches.push(events) });
assert.equal(metricsOf(state).status, "complete");
assert.equal((await verifyLog(batches, { map })).ok, true);
assert.deepEqual([coordinatorMachine.id, robotMachine.id], ["coordinator", "robot"]);

assert.ok((await loadMap("node_modules/covey/maps/office.map")).width > 0);
assert.deepEqual([typeof runBench, typeof missions().map], ["function", "function"]);

// @ts-expect-error The types are real ones, and not `any`.
const wrong: string = metricsOf(state).steps;
assert.equal(typeof wrong, "number");

const inspector = spawn("node_modules/.bin/covey", ["inspect", "office.jsonl.gz"]);
try {
  const [output] = await once(inspector.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  const url = /http:\S+/.exec(String(output))?.[0] ?? "";
  const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())?.[1];
  assert.ok(script);
  assert.equal((await fetch(new URL(script, url))).status, 200);
} finally {
  inspector.kill();
}
