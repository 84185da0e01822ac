import type { Command } from "commander";
import { parseNatsUrl } from "../../actors/nats/access.ts";
import { readLogFile } from "../../files/log-reader.ts";
import { InputError } from "../../src/errors.ts";
import type { Batch } from "../../src/log/events.ts";
import { note, warn } from "../terminal/print.ts";
import { addNatsOptions, type NatsOptions, natsAccessOf } from "./nats.ts";

export type LogSourceOptions = NatsOptions;

export interface LogSource {
  readonly name: string;
  readonly batches: AsyncIterable<Batch>;
}

export interface Reading {
  /** On NATS, keep reading until the mission ends. */
  readonly follow?: boolean;
  readonly signal?: AbortSignal;
  /** Replaces the warning on stderr for a file that is cut short. */
  readonly onWarning?: (text: string) => void;
}

export function addLogSource(command: Command): Command {
  return addNatsOptions(command.argument("[log]", "a .jsonl or .jsonl.gz log; or give --nats and --mission"), false);
}

export function openLog(log: string | undefined, options: LogSourceOptions, reading: Reading = {}): LogSource {
  const { nats, mission } = options;
  // Not quoted, as it may hold a password.
  if (log && /^(nats|tls):\/\//i.test(log)) throw new InputError("a server's URL goes after --nats, with --mission ID");
  if (log !== undefined && nats === undefined && mission === undefined) {
    return { name: log, batches: readLogFile(log, { onWarning: reading.onWarning ?? warn }) };
  }
  if (log !== undefined || nats === undefined || mission === undefined) {
    throw new InputError("give either a log file, or both --nats URL and --mission ID");
  }
  async function* batches(url: string, id: string): AsyncGenerator<Batch> {
    const { readMissionLog } = await import("../../actors/nats/stream-reader.ts");
    yield* readMissionLog(await natsAccessOf(url, options), id, { ...reading, onNotice: note });
  }
  return { name: `mission ${mission} at ${parseNatsUrl(nats).label}`, batches: batches(nats, mission) };
}
