import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir, uptime } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { ServerConfiguration } from "../actors/nats/server-configuration.ts";
import { fileFailure } from "../files/file-errors.ts";
import { readInputText } from "../files/read-input.ts";
import { CoveyError, inputErrorAt } from "../src/errors.ts";
import { wholeNumber } from "./options/parsers.ts";
import { interruptSignal, whenAborted } from "./terminal/interrupt.ts";
import { note, printResult } from "./terminal/print.ts";

interface Options {
  readonly port?: number;
  readonly store?: string;
  readonly host?: string;
  readonly config?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command("server")
    .description("run a NATS server that keeps mission logs and syncs every write")
    .option("--port <p>", "0 for a free one (default: 4222)", wholeNumber(0, 65_535))
    .option("--store <dir>", "where the logs are kept (default: ~/.local/share/covey/store)")
    .option("--host <address>", "listen here instead of on loopback; needs --config with logins")
    .option("--config <file>", 'more nats-server configuration, such as "covey access" writes')
    .option("--json", "print the URL as JSON")
    .action(serve);
}

async function serve({ config, json, ...options }: Options): Promise<void> {
  const { startServer } = await import("../actors/nats/server.ts");
  const configuration = config === undefined ? undefined : await readInputText(config);
  const { host, port = 4222, store = defaultStore() } = new ServerConfiguration(configuration, config).place(options);
  const signal = interruptSignal();
  const unlock = lockStore(store);
  try {
    const server = await startServer({ port: port || -1, host, store, configuration, onNotice: note });
    printResult(json, { url: server.url, store, pid: server.pid }, () => server.url);
    note(`Logs are kept in ${store}. Waiting for coordinators and robots; Ctrl-C stops the server.`);
    await Promise.race([whenAborted(signal), server.exited]);
    await server.stop();
    if (!signal.aborted) throw new CoveyError("the NATS server has stopped; its store is kept, so start it again");
  } finally {
    unlock();
  }
}

function defaultStore(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "covey", "store");
}

/** Two servers on one store would corrupt it, and the server does not guard against that itself. */
function lockStore(store: string): () => void {
  const lock = join(store, "covey.pid");
  const holder = holderOf(lock);
  if (holder)
    throw inputErrorAt(store, undefined, `the server of process ${holder} uses this store; give another --store`);
  try {
    mkdirSync(store, { recursive: true });
    writeFileSync(lock, String(process.pid));
  } catch (error) {
    throw inputErrorAt(store, undefined, `cannot use this as the store: ${fileFailure(error)}`);
  }
  return () => rmSync(lock, { force: true });
}

function holderOf(lock: string): number | undefined {
  try {
    const pid = Number(readFileSync(lock, "utf8"));
    // Ids are used again after a reboot, and in a restarted container.
    if (statSync(lock).mtimeMs < Date.now() - uptime() * 1000 || pid === process.pid || !(pid > 0)) return undefined;
    process.kill(pid, 0);
    return pid;
  } catch {
    return undefined;
  }
}
