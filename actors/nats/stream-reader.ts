import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../src/errors.ts";
import type { Batch } from "../../src/log/events.ts";
import { LogDamage, LogParser } from "../../src/log/log-parser.ts";
import type { NatsAccess } from "./access.ts";
import { NatsLink } from "./link.ts";
import { LogStream, type Part } from "./log-stream.ts";
import type { Patience } from "./patience.ts";

const readsInFlight = 16;
const pollMs = 100;

/** Reads a stream from its start, and on each call goes on from where it stopped. */
export class StreamReader {
  /** The number of the last message read. */
  sequence = 0;
  readonly #stream: LogStream;
  readonly #patience: Patience;
  readonly #parser: LogParser;
  #parts: Uint8Array[] = [];

  constructor(stream: LogStream, patience: Patience) {
    this.#stream = stream;
    this.#patience = patience;
    this.#parser = new LogParser(`mission ${stream.mission}`);
  }

  /** The batches that are whole by now. */
  async *catchUp(): AsyncGenerator<Batch> {
    const stream = this.#stream;
    const info = await stream.persist(() => stream.info(), this.#patience);
    const last = info?.state.last_seq ?? 0;
    while (this.sequence < last) {
      const sequences = Array.from(
        { length: Math.min(readsInFlight, last - this.sequence) },
        (_, at) => this.sequence + 1 + at,
      );
      const parts = await stream.persist(() => Promise.all(sequences.map((at) => stream.read(at))), this.#patience);
      for (const part of parts) {
        this.sequence++;
        if (!part) {
          const flaw = stream.flawIn(info);
          const cause = `this message is gone from the stream${flaw ? `; ${flaw}` : ""}`;
          throw new LogDamage(`mission ${stream.mission}`, this.sequence, cause);
        }
        yield* this.#take(part);
      }
    }
  }

  *#take(part: Part): Generator<Batch> {
    if (part.writer === "") return;
    // A batch whose writer died halfway stays in the stream, and is passed over when the next one begins.
    if (part.index === 1) this.#parts = [];
    this.#parts.push(part.data);
    if (part.index < part.count) return;
    for (const line of Buffer.concat(this.#parts).toString().trimEnd().split("\n")) {
      const batch = this.#parser.push(line);
      if (batch) yield batch;
    }
  }
}

export interface ReadOptions {
  /** Wait for the mission and for its new batches, until it ends or `signal` fires. */
  readonly follow?: boolean;
  readonly signal?: AbortSignal;
  readonly onNotice?: (text: string) => void;
}

/** A mission's log from JetStream. It needs no more than the right to read the stream. */
export async function* readMissionLog(
  access: NatsAccess,
  mission: string,
  options: ReadOptions = {},
): AsyncGenerator<Batch> {
  const link = await NatsLink.connect(access, { onNotice: options.onNotice });
  try {
    yield* readStoredLog(link, mission, options);
  } finally {
    await link.close();
  }
}

export async function* readStoredLog(
  link: NatsLink,
  mission: string,
  options: ReadOptions = {},
): AsyncGenerator<Batch> {
  const { follow, signal, onNotice } = options;
  const timeoutMs = follow ? undefined : 15_000;
  const reader = new StreamReader(new LogStream(link, mission), { signal, onNotice, timeoutMs });
  try {
    for (let round = 0; !signal?.aborted; round++) {
      for await (const batch of reader.catchUp()) {
        yield batch;
        if (follow && batch.some(({ type }) => type === "mission-ended")) return;
      }
      if (reader.sequence === 0 && !follow) throw new InputError(`NATS at ${link.label} holds no mission ${mission}`);
      if (!follow) return;
      if (reader.sequence === 0 && round === 0) onNotice?.(`waiting for mission ${mission} to start`);
      await sleep(pollMs);
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}
