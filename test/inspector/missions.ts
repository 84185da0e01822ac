import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Recording } from "../../replay/inspector/model/recording.ts";
import type { Batch, HorizonPlanned } from "../../src/log/events.ts";
import { deployRobots } from "../../src/maps/deploy.ts";
import { generateMap } from "../../src/maps/generate.ts";
import { simulateLog } from "../../src/mission/simulate.ts";
import type { Model } from "../../src/motion.ts";
import { onDemand } from "../../src/planners/on-demand/planners.ts";
import { scratchFolder } from "../harness/cli.ts";
import { Script } from "../replay/script.ts";

export function roomsScenario(model: Model = "turtlebot", robots = 6) {
  const map = generateMap({ kind: "rooms", width: 24, height: 16, seed: 1 });
  return { map, starts: deployRobots(map, robots, 1, "depot"), planner: onDemand, model, mission: "rooms" };
}

export function roomsLog(model?: Model, robots?: number) {
  const sealed = [...simulateLog(roomsScenario(model, robots))];
  return { batches: sealed.map(({ events }) => events), lines: sealed.flatMap(({ lines }) => lines) };
}

export const markup = `<img src=x onerror="document.title='changed'">`;

/** A hardware run in which robot 0 is blocked, robot 1 is lost and comes back, and robot 2 joins late. */
export function troubledScript() {
  const frame = { cellMetres: 1, originX: 0, originY: 0, yaw: 0 };
  const measured = (done: number, x: number) => ({ done, x, y: 2.6, yaw: 0 });
  return new Script("0..... 1..... ......", { robots: 3, frame, map: markup, keepOut: [[4, 2, 2]] })
    .plan({ 0: "E", 1: "E" })
    .view(0, { measured: [measured(1, 1.5)] })
    .follow()
    .plan({ 0: "WEE", 1: "E" })
    .view(0, {
      done: 2,
      measured: [measured(1, 0.5), measured(2, 1.7)],
      fault: { kind: "blocked", message: markup, cell: [2, 0] },
    })
    .lose(1, [1, 1], [2, 1])
    .go({ 0: "W" })
    .command("mission-paused")
    .command("mission-resumed")
    .join(1, { x: 2, y: 1, heading: "E" })
    .join(2, { x: 0, y: 2, heading: "E" })
    .go({ 1: "E" })
    .end("aborted", markup);
}

/** In continuous timing: robot 0 waits 4 s for robot 1 to leave its cell, and robot 2 moves on meanwhile. */
export function followingLog() {
  const script = new Script("01. 2..", { timing: "continuous" });
  const waiting = { robot: 0, moves: "", goal: [1, 0], route: "E" } as const;
  script.plan({ 1: "E", 2: "E" });
  const plan = script.events.at(-1) as HorizonPlanned;
  script.but({ paths: [waiting, ...plan.paths] });
  script.view(2).plan({ 2: "E" }).view(1).view(2).plan({ 0: "E" }).view(0).end();
  const stampsMs = [0, 7000, 9000, 11_000, 12_000];
  return script
    .log()
    .map((batch, at) => batch.map((event) => (event.type === "committed" ? { ...event, at: stampsMs[at] } : event)));
}

export function recordingOf(batches: readonly Batch[]) {
  const recording = new Recording();
  for (const batch of batches) recording.add(batch);
  return recording;
}

export function writeLog(lines: readonly string[]) {
  const path = join(scratchFolder(), "mission.jsonl");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}
