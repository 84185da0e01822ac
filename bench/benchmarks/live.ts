// Usage: npx tsx bench/benchmarks/live.ts [MAP] [ROBOTS] [STEP_MS] [PLANNER]
// A server that syncs every write, `covey coordinator` and `covey robot`: three processes, and a connection a robot.
// Without a map, or with "-", it uses generated rooms of 256x256. Times are those of the commits in the log.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { type RunningServer, startServer } from "../../actors/nats/server.ts";
import { readMissionLog } from "../../actors/nats/stream-reader.ts";
import { verifyLog } from "../../replay/verify.ts";
import type { Batch, Committed } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { Traffic } from "../../src/mission/traffic.ts";
import { halt } from "../../src/motion.ts";

const [given = "-", robots = "512", stepMs = "900", planner = "ondemand"] = process.argv.slice(2);
const main = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));
// Not the system's temporary folder, which may be memory, where a sync costs nothing.
const folder = mkdtempSync(fileURLToPath(new URL("../../node_modules/.covey-benchmark-", import.meta.url)));
const map = given === "-" ? join(folder, "rooms.map") : given;
const children: ChildProcess[] = [];

interface Horizon {
  readonly steps: number;
  readonly moves: number;
  readonly wallMs: number;
  readonly planningMs: number;
}

interface Command {
  readonly pid?: number;
  readonly exited: Promise<unknown>;
  said(pattern: RegExp): Promise<void>;
}

function covey(...args: string[]): Command {
  const child = spawn(process.execPath, ["--import", "tsx", main, ...args], { stdio: ["ignore", "ignore", "pipe"] });
  children.push(child);
  let text = "";
  child.stderr.on("data", (bytes) => {
    text += bytes;
  });
  const said = async (pattern: RegExp): Promise<void> => {
    while (!pattern.test(text)) {
      if (child.exitCode !== null) throw new Error(`covey ${args[0]} ended:\n${text}`);
      await sleep(50);
    }
  };
  return { pid: child.pid, exited: once(child, "close"), said };
}

/** Known only on Linux, and only while the process runs. */
function cpuMsOf(pid?: number): number {
  if (!existsSync(`/proc/${pid}/stat`)) return Number.NaN;
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13, 15).map(Number);
  return 10 * (userTicks + systemTicks);
}

/** Lets a mission run for a time, then aborts it. Its log is read only afterwards, so that reading costs it nothing. */
async function measure(server: RunningServer, mission: string, moveMs: string, seconds: number): Promise<void> {
  const { url } = server;
  const where = ["--nats", url, "--mission", mission];
  const coordinator = covey("coordinator", ...where, "--map", map, "--robots", robots, "--planner", planner);
  const ids = `0-${Number(robots) - 1}`;
  const fleet = covey("robot", ...where, "--id", ids, "--driver", "sim", "--map", map, "--step-ms", moveMs);
  await Promise.all([fleet.said(/waiting for the coordinator/), coordinator.said(/ joined\n/)]);
  const processes = Object.entries({ coordinator, robots: fleet, server });
  const before = processes.map(([, { pid }]) => cpuMsOf(pid));
  await Promise.race([coordinator.exited, sleep(seconds * 1000, undefined, { ref: false })]);
  const cpuMs = processes.map(([, { pid }], at) => cpuMsOf(pid) - before[at]);
  const endedAt = Date.now();
  await covey("abort", ...where).exited;
  await Promise.all([coordinator.exited, fleet.exited]);
  const log: Batch[] = [];
  for await (const batch of readMissionLog({ url }, mission)) log.push(batch);
  const { ok, faultCount } = await verifyLog(log);
  if (!ok || faultCount > 0) throw new Error(`the log of mission ${mission} has violations or faults`);
  const horizons = horizonsOf(log.filter((batch) => ((batch.at(-1) as Committed).at ?? 0) <= endedAt));
  report(horizons, Number(moveMs));
  const steps = horizons.reduce((sum, horizon) => sum + horizon.steps, 0);
  const shares = processes.map(([name], at) => `${name} ${(cpuMs[at] / steps).toFixed(1)} ms`);
  if (cpuMs.every(Number.isFinite)) console.log(`  CPU time        ${shares.join(", ")}`);
}

/** How many moves' time the horizon takes with no delay at all, when each robot waits for the one before it. */
function movesInTurn(state: MissionState): number {
  const traffic = new Traffic(state);
  const pastHalts = (moves: string, done: number): number => (moves[done] === halt ? pastHalts(moves, done + 1) : done);
  let rounds = 0;
  for (let busy = state.robots.filter(({ following }) => following !== ""); busy.length > 0; rounds++) {
    const next = busy.map(({ id, following }) => ({ id, move: pastHalts(following, traffic.doneBy(id)) }));
    const cleared = next.filter(({ id, move }) => move < traffic.clearanceOf(id).cleared);
    for (const { id, move } of cleared) traffic.advance(id, move + 1);
    busy = busy.filter(({ id, following }) => traffic.doneBy(id) < following.length);
  }
  return rounds;
}

/** From the commit of each plan to that of the next: store, send, move, report, plan. */
function horizonsOf(log: readonly Batch[]): Horizon[] {
  let state: MissionState | undefined;
  const plans = log.flatMap((batch) => {
    state = foldEvents(state, batch);
    const plan = batch.find((event) => event.type === "horizon-planned");
    const { at = 0, planningMs = 0 } = batch.at(-1) as Committed;
    return plan ? [{ steps: plan.length, moves: movesInTurn(state), at, planningMs }] : [];
  });
  return plans.slice(1).map(({ at, planningMs }, before) => {
    const { steps, moves, at: startedAt } = plans[before];
    return { steps, moves, wallMs: at - startedAt, planningMs };
  });
}

function report(horizons: readonly Horizon[], moveMs: number): void {
  const total = (key: keyof Horizon): number => horizons.reduce((sum, horizon) => sum + horizon[key], 0);
  const mean = (key: keyof Horizon): number => total(key) / total("steps");
  const ms = (value = Number.NaN): string => `${value.toFixed(1)} ms`;
  const spread = (timeOf: (horizon: Horizon) => number): string => {
    const times = horizons.map((horizon) => timeOf(horizon) / horizon.steps).sort((first, second) => first - second);
    const [median, high, worst] = [0.5, 0.95, 1].map((share) => times[Math.floor(share * (times.length - 1))]);
    return `median ${ms(median)}, 95th percentile ${ms(high)}, worst ${ms(worst)}`;
  };
  const coordinationMs = mean("wallMs") - mean("moves") * moveMs;
  const held = horizons.filter(({ wallMs, steps }) => wallMs <= 1000 * steps).length;
  console.log(`Robots of ${moveMs} ms a move: ${horizons.length} horizons, ${total("steps")} steps. For each step:`);
  console.log(`  wall time       ${ms(mean("wallMs"))} (${spread(({ wallMs }) => wallMs)})`);
  if (moveMs > 0) {
    console.log(`  coordination    ${ms(coordinationMs)} (${spread(({ wallMs, moves }) => wallMs - moves * moveMs)})`);
  }
  console.log(`  planning        ${ms(mean("planningMs"))}`);
  console.log(`  moves in turn   ${mean("moves").toFixed(2)}, as robots in a train start one after the other`);
  console.log(`  within 1 s      in ${held} of ${horizons.length} horizons`);
  const longestMs = (1000 - coordinationMs) / mean("moves");
  console.log(`  a mean of 1 s   ${longestMs < 0 ? "is out of reach" : `needs a move of at most ${ms(longestMs)}`}`);
}

const server = await startServer({ store: join(folder, "store"), onNotice: console.error });
try {
  if (given === "-") await covey("map", "--generate", "rooms", "--size", "256x256", "--out", map).exited;
  console.log(`${given === "-" ? "rooms 256x256" : map}, ${robots} robots, ${planner}`);
  await measure(server, "instant", "0", 10);
  await measure(server, "paced", stepMs, 55);
} finally {
  for (const child of children) child.kill();
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
