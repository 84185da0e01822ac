import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PlanRequest } from "../../src/planners/planner.ts";
import { View } from "../../src/view.ts";
import { scratchFolder } from "../harness/cli.ts";

export const hasPython = spawnSync("python3", ["--version"]).status === 0;
export const identity = { name: "mine", revision: 1, keepsPaths: false, reachesGoals: false };

export function saved(name: string, text: string, mode = 0o644, folder = scratchFolder()) {
  writeFileSync(join(folder, name), text, { mode });
  return join(folder, name);
}

/** An executable that names itself and then runs `onRequest`, which has `request` and `answer(fields)`. */
export function program(onRequest: string, hello: object = identity) {
  const source = `#!${process.execPath}
    console.log(${JSON.stringify(JSON.stringify(hello))});
    require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
      const request = JSON.parse(line);
      const answer = (fields) => console.log(JSON.stringify({ horizon: request.horizon, length: 0, paths: [], ...fields }));
      ${onRequest}
    });`;
  return saved("my planner", source, 0o755);
}

export function requestAt(horizon: number, rows = [".g"]): PlanRequest {
  const robots = [{ id: 0, pose: { x: 0, y: 0, heading: "E" as const }, remaining: "", goal: null }];
  return { horizon, seed: 0, model: "quadcopter", view: View.fromRows(rows), robots };
}
