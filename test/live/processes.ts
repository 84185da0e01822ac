import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { vi } from "vitest";
import { compiledCli } from "../harness/cli.ts";
import { atEnd } from "./scope.ts";

/** Resolves with the first truthy result. The timeout only guards against a hang. */
export function until<Result>(condition: () => Result | Promise<Result>) {
  return vi.waitUntil(condition, { timeout: 100_000, interval: 20 });
}

/** Waits for a pattern in the output of something that may end first. */
export async function matchIn(output: () => string, pattern: RegExp, hasEnded: () => boolean) {
  await until(() => hasEnded() || pattern.test(output()));
  const match = pattern.exec(output());
  if (!match) throw new Error(`it ended without saying ${pattern}:\n${output()}`);
  return match;
}

/** A Node process that is ended with the current test, and whose output is shown if that test fails. */
export function startNode(args: string[], env: Record<string, string> = {}) {
  // Reading more certificate authorities is a large part of a start.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NATS_|NODE_EXTRA_CA_CERTS)/.test(name));
  const child = spawn(process.execPath, args, { env: { ...Object.fromEntries(inherited), ...env } });
  let [stdout, text] = ["", ""];
  child.stdout.on("data", (bytes) => {
    stdout += bytes;
  });
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (bytes) => {
      text += bytes;
    });
  }
  let hasEnded = false;
  const finished = once(child, "close").then(([status]) => {
    hasEnded = true;
    return { status, text, json: () => JSON.parse(stdout) };
  });
  const kill = (signal: NodeJS.Signals = "SIGKILL") => {
    child.kill(signal);
    return finished;
  };
  atEnd(async ({ task }) => {
    await kill();
    if (task.result?.state === "fail") console.error(`${args.slice(1).join(" ")}\n${text}`);
  });
  const says = (pattern: RegExp) =>
    matchIn(
      () => text,
      pattern,
      () => hasEnded,
    );
  return { child, finished, kill, says };
}

export function start(args: string[], env?: Record<string, string>) {
  return startNode([compiledCli, ...args], env);
}

export function run(args: string[], env?: Record<string, string>) {
  return start(args, env).finished;
}

/** `covey server` on a free port unless one is given. */
export async function startServerCommand(store: string, args = ["--port", "0"]) {
  const command = start(["server", "--store", store, "--json", ...args]);
  const { url, pid } = JSON.parse((await command.says(/^\{.*\}$/m))[0]);
  atEnd(async () => void (await command.kill("SIGTERM")));
  return { ...command, url: url as string, pid: pid as number };
}

/**
 * A port to name before its server starts. It lies below the range from which the system gives ports to other
 * tests, so none of their servers can turn up on it.
 */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(20_000 + Math.floor(Math.random() * 10_000), "127.0.0.1");
  try {
    await once(probe, "listening");
  } catch {
    return freePort();
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
