import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { InputError, messageOf } from "../../src/errors.ts";
import { admitsStrangers } from "./login-check.ts";
import { findServerBinary } from "./server-binary.ts";

export interface ServerOptions {
  /** A free port unless given. */
  readonly port?: number;
  /** Loopback unless given. Any other address needs a configuration with logins. */
  readonly host?: string;
  /** The folder for JetStream. Without one, the store lasts only as long as the server. */
  readonly store?: string;
  /** More of the server's own configuration language: users, TLS, a cluster. */
  readonly configuration?: string;
  readonly onNotice?: (text: string) => void;
}

export interface RunningServer {
  readonly url: string;
  readonly pid: number;
  readonly exited: Promise<void>;
  stop(): Promise<void>;
}

const startTimeoutMs = 60_000;

/** Starts a NATS server with JetStream that syncs every write. It never outlives this process. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const binary = await findServerBinary(options.onNotice);
  if (options.host !== undefined && !/^(localhost|127(\.\d+){3}|::1)$/.test(options.host)) await requireLogins(options);
  const { host = "127.0.0.1", port = -1 } = options;
  const sync = canSyncEveryWrite(binary) ? ", sync_interval: always" : "";
  if (!sync && options.store)
    options.onNotice?.("this nats-server is older than 2.10 and cannot sync every write to disk");
  if (options.store) makeStore(options.store);
  const scratch = mkdtempSync(join(tmpdir(), "covey-nats-"));
  const file = join(scratch, "server.conf");
  const store = quoted(resolve(options.store ?? scratch));
  const own = `jetstream { store_dir: ${store}${sync} }\n`;
  // Ours comes last, since the later of two settings wins.
  writeFileSync(file, `${options.configuration ?? ""}\n${own}`, { mode: 0o600 });
  // In a process group of its own, Ctrl-C does not reach the server before the log is closed.
  const server = spawn(binary, ["--config", file, "--addr", host, "--port", String(port)], {
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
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
    const { scheme, port: chosen } = await whenReady(server, exited);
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
  const trial = await startServer({ configuration, store });
  try {
    if (await admitsStrangers(Number(new URL(trial.url).port))) throw problem;
  } finally {
    await trial.stop();
  }
}

/** A string in the server's configuration language. */
export function quoted(text: string): string {
  return JSON.stringify(text);
}

function makeStore(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`${folder}: cannot use this as the store (${messageOf(error)})`);
  }
}

function canSyncEveryWrite(binary: string): boolean {
  let version: string;
  try {
    version = execFileSync(binary, ["--version"], { encoding: "utf8", timeout: 20_000, stdio: "pipe" });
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

function whenReady(server: ChildProcess, exited: Promise<void>): Promise<{ scheme: string; port: string }> {
  return new Promise((ready, reject) => {
    const address = { scheme: "nats", port: "" };
    let complaint = "it gave no reason";
    const fail = (): void => reject(new InputError(`the NATS server did not start: ${complaint}`));
    setTimeout(fail, startTimeoutMs).unref();
    server.once("error", fail);
    void exited.then(fail);
    createInterface({ input: server.stderr as Readable }).on("line", (line) => {
      address.port = /Listening for client connections on .*:(\d+)$/.exec(line)?.[1] ?? address.port;
      if (line.includes("TLS required for client connections")) address.scheme = "tls";
      if (line.includes("Server is ready")) ready(address);
      if (/\[FTL\]|^nats-server/.test(line)) complaint = withoutSecrets(line);
    });
  });
}

/** The server quotes the configuration that it cannot parse, and that may be a password. */
function withoutSecrets(line: string): string {
  const place = /(?:server\.conf:|[Pp]arse error on line )(\d+)/.exec(line);
  return place ? `line ${place[1]} of its configuration is not valid` : line.replace(/^.*\[FTL\] /, "");
}
