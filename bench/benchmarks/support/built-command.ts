import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { thisCheckout } from "./builds.ts";

const reportUsage = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

function mainOf(checkout: string): string {
  return join(checkout, "dist/cli/main.js");
}

export function isBuilt(checkout: string = thisCheckout): boolean {
  return existsSync(mainOf(checkout));
}

/** Of a whole process, start-up included. */
export interface Measured {
  readonly result: Record<string, number>;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

/** Runs the built command line of this checkout, or of another, with `--json`. Rejects if it fails. */
export async function measureCommand(
  args: readonly string[],
  { signal, checkout = thisCheckout }: { readonly signal?: AbortSignal; readonly checkout?: string } = {},
): Promise<Measured> {
  const startedMs = performance.now();
  const child = spawn(process.execPath, ["--import", reportUsage, mainOf(checkout), ...args, "--json"], { signal });
  const [stdout, stderr, [status]] = await Promise.all([
    child.stdout.setEncoding("utf8").toArray(),
    child.stderr.setEncoding("utf8").toArray(),
    once(child, "close"),
  ]);
  const seconds = (performance.now() - startedMs) / 1000;
  const [printed, said] = [stdout.join(""), stderr.join("").trim()];
  if (status !== 0) throw new Error(`covey ${args.join(" ")} failed:\n${printed.slice(0, 500)}${said}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(said.slice(said.lastIndexOf("\n") + 1));
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  return { result: JSON.parse(printed), seconds, cpuSeconds, peakMegabytes: maxRSS / 1024 };
}

export function printLine(label: string, text: string): void {
  console.log(`  ${label.padEnd(28)}${text}`);
}

export function printUsage(label: string, { seconds, cpuSeconds, peakMegabytes }: Measured): void {
  const [wall, cpu] = [seconds, cpuSeconds].map((value) => value.toFixed(2).padStart(6));
  printLine(label, `${wall} s  ${cpu} s of CPU  ${peakMegabytes.toFixed(0).padStart(4)} MB`);
}

/** Times the commands that read a log. */
export async function measureReading(log: string, map: string, horizons: number): Promise<void> {
  const commands = [
    ...[1, Math.ceil(horizons / 2), horizons].map((horizon) => ["replay", "--horizon", String(horizon)]),
    ["explain", "--horizon", String(horizons)],
    ["verify", "--map", map],
    ["replay"],
  ];
  for (const [name, ...flags] of commands) {
    const label = [name, ...flags.filter((flag) => flag !== map)].join(" ");
    printUsage(label, await measureCommand([name, log, ...flags]));
  }
}
