import { randomUUID } from "node:crypto";
import { CoveyError, InputError } from "../../src/errors.ts";
import type { SealedBatch } from "../../src/log/chain.ts";
import type { LogStore } from "../transport.ts";
import type { NatsLink } from "./link.ts";
import { LogStream, type Part } from "./log-stream.ts";
import type { Patience } from "./patience.ts";

/** Appends batches to a stream, each message on the condition that nobody else has written since the last. */
export class StreamStore implements LogStore {
  readonly #stream: LogStream;
  readonly #patience: Patience;
  readonly #writer = randomUUID();
  #lastSequence: number;
  #failedProbes = 0;

  constructor(stream: LogStream, lastSequence: number, patience: Patience = {}) {
    this.#stream = stream;
    this.#lastSequence = lastSequence;
    this.#patience = patience;
  }

  async append({ lines }: SealedBatch): Promise<"stored" | "fenced"> {
    const bytes = Buffer.from(`${lines.join("\n")}\n`);
    const { partBytes } = this.#stream;
    const count = Math.ceil(bytes.length / partBytes);
    for (let index = 1; index <= count; index++) {
      const part = {
        writer: this.#writer,
        index,
        count,
        data: bytes.subarray((index - 1) * partBytes, index * partBytes),
      };
      if (!(await this.#stream.persist(() => this.#write(part), this.#patience))) return "fenced";
    }
    return "stored";
  }

  async probe(): Promise<"probed" | "fenced" | "unreachable"> {
    try {
      const known = this.#lastSequence;
      const info = await this.#stream.info();
      // Settings can be changed in the middle of a mission.
      this.#stream.refuseFlaws(info);
      const last = info?.state.last_seq;
      this.#refuseShrunkenLog(last, known);
      if (last === undefined) throw new Error("the cluster does not know its stream");
      this.#failedProbes = 0;
      const writer = last > known ? (await this.#stream.read(last))?.writer : undefined;
      return writer && writer !== this.#writer ? "fenced" : "probed";
    } catch (error) {
      this.#stream.link.throwIfFinal(error);
      // Without the log no order is repeated, and it would seem that the robots are slow.
      if (++this.#failedProbes === 3) this.#patience.onNotice?.(`waiting for ${this.#stream.describe(error)}`);
      return "unreachable";
    }
  }

  /** False if another coordinator got there first. Throws if the attempt should be repeated. */
  async #write(part: Part): Promise<boolean> {
    try {
      await this.#stream.write(part, this.#lastSequence);
    } catch (error) {
      this.#stream.link.throwIfFinal(error);
      // A write that timed out may have been stored all the same, so only the stream can say what happened.
      this.#refuseShrunkenLog(await this.#stream.lastSequence(), this.#lastSequence);
      let next = await this.#stream.read(this.#lastSequence + 1);
      // Anyone who may ask JetStream a question can have the answer sent to the log's subject. It names no writer.
      while (next?.writer === "") next = await this.#stream.read(++this.#lastSequence + 1);
      if (!next) throw error;
      if (next.writer !== this.#writer) return false;
    }
    this.#lastSequence++;
    return true;
  }

  #refuseShrunkenLog(last: number | undefined, known: number): void {
    const { link, mission } = this.#stream;
    // A cluster that is starting up may briefly not know its streams.
    if (link.connection.info?.cluster || (last ?? -1) >= known) return;
    throw new CoveyError(
      `NATS at ${link.label} has lost part of the log of mission ${mission}; was the mission deleted, or its store replaced?`,
    );
  }
}

/** The store of a mission that must not exist yet. */
export async function openNewLog(link: NatsLink, mission: string): Promise<LogStore> {
  const stream = new LogStream(link, mission);
  const patience = { timeoutMs: 30_000 };
  if (await stream.persist(() => stream.lastSequence(), patience)) {
    throw new InputError(`NATS at ${link.label} holds a mission ${mission} already; choose another id`);
  }
  await stream.persist(() => stream.prepare(), patience);
  return new StreamStore(stream, 0, patience);
}
