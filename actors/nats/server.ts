import { type ChildProcess, execFile, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { InputError, messageOf } from "../../src/errors.ts";
import { admitsStrangers } from "./login-check.ts";
import { findServerBinary } from "./server-binary.ts";
import { loopback, ServerConfiguration } from "./server-configuration.ts";
import { watchOutput } from "./server-output.ts";

export interface ServerOptions {
  /** A free port unless given. */
  readonly port?: number;
  /** Loopback unless given. Any other address needs a configuration with logins. */
  readonly host?: string;
  /** The folder for JetStream. Without one, the store lasts only as long as the server. */
  readonly store?: string;
  /** More of the server's own configuration language: users, TLS, encryption, a cluster. The options above win over it. */
  readonly configuration?: string;
  /** Also gets the server's own warnings and errors. */
  readonly onNotice?: (text: string) => void;
}

export interface RunningServer {
  readonly url: string;
  readonly pid: number;
  readonly exited: Promise<void>;
  stop(): Promise<void>;
}

/** Starts a NATS server with JetStream that syncs every write. It never outlives this process. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { onNotice } = options;
  const configuration = new ServerConfiguration(options.configuration);
  const { host = "127.0.0.1", port = -1, store } = configuration.place(options, onNotice);
  const binary = await findServerBinary(onNotice);
  if (!loopback.test(host)) await requireLogins({ ...options, host, store });
  const canSync = await canSyncEveryWrite(binary);
  if (!canSync && store) onNotice?.("this nats-server is older than 2.10 and cannot sync every write to disk");
  if (store) makeStore(store);
  const scratch = mkdtempSync(join(tmpdir(), "covey-nats-"));
  const file = join(scratch, "server.conf");
  const text = configuration.textWith(resolve(store ?? scratch), canSync, onNotice);
  writeFileSync(file, text, { mode: 0o600 });
  // In a process group of its own, Ctrl-C does not reach the server before the log is closed.
  const server = spawn(binary, ["--config", file, "--addr", host, "--port", String(port)], {
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  // A failed start also closes its output, which is where it is noticed.
  server.on("error", () => undefined);
  const watchdog = startWatchdog(server, scratch);
  const exited = new Promise<void>((done) => {
    server.once("close", () => {
      watchdog?.kill("SIGKILL");
      rmSync(scratch, { recursive: true, force: true });
      done();
    });
  });
  const stop = async (): Promise<void> => {
    server.kill("SIGTERM");
    const timer = setTimeout(() => server.kill("SIGKILL"), 5000);
    await exited;
    clearTimeout(timer);
  };
  try {
    const { scheme, port: chosen } = await watchOutput(server.stderr as Readable, text, onNotice);
    const name = host.includes(":") ? `[${host}]` : host;
    return { url: `${scheme}://${name}:${chosen}`, pid: server.pid as number, exited, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Tries the configuration on loopback first, since only the server can say whether it lets a stranger in. */
async function requireLogins({ host, configuration, store }: ServerOptions): Promise<void> {
  const problem = new InputError(
    `anyone could steer the robots through ${host}: give --config with logins, which "covey access" writes`,
  );
  if (configuration === undefined) throw problem;
  // On its real store, since a node of a cluster must not show itself to its peers with an empty one.
  const trial = await startServer({ configuration, store, host: "127.0.0.1", port: -1 });
  try {
    if (await admitsStrangers(Number(new URL(trial.url).port))) throw problem;
  } finally {
    await trial.stop();
  }
}

function makeStore(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`${folder}: cannot use this as the store (${messageOf(error)})`);
  }
}

async function canSyncEveryWrite(binary: string): Promise<boolean> {
  let version: string;
  try {
    version = (await promisify(execFile)(binary, ["--version"], { timeout: 20_000 })).stdout;
  } catch {
    throw new InputError(`${binary} does not run as a NATS server`);
  }
  return !/v2\.\d\./.test(version);
}

/** Ends the server when this process dies without a chance to, which closes the watchdog's input. */
function startWatchdog(server: ChildProcess, scratch: string): ChildProcess | undefined {
  if (process.platform === "win32") return undefined;
  const script = 'read -r _; kill "$0"; sleep 1; rm -rf "$1"';
  const watchdog = spawn("/bin/sh", ["-c", script, String(server.pid), scratch], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  return watchdog.on("error", () => undefined);
}
