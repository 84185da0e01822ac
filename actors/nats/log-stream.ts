import { ErrorCode, headers, type JetStreamManager, type NatsError, type StreamInfo } from "nats";
import { InputError } from "../../src/errors.ts";
import { type Subjects, subjectsOf } from "../subjects.ts";
import { apiCodeOf, apiErrors, causeOf } from "./api-errors.ts";
import type { NatsLink } from "./link.ts";
import { type Patience, persist } from "./patience.ts";
import { keepsAll, lossySettings } from "./stream-settings.ts";

/** One stream message: a slice of a batch's bytes. */
export interface Part {
  /** Names the coordinator process that wrote it. Empty for a message that no coordinator wrote. */
  readonly writer: string;
  readonly index: number;
  readonly count: number;
  readonly data: Uint8Array;
}

const requestTimeoutMs = 3000;

export function streamManager(link: NatsLink): Promise<JetStreamManager> {
  return link.connection.jetstreamManager({ checkAPI: false, timeout: requestTimeoutMs });
}

export async function requireJetStream(link: NatsLink): Promise<void> {
  const { info } = link.connection;
  if (!info || info.jetstream === true || info.cluster) return;
  await (await streamManager(link)).getAccountInfo().catch((error: NatsError) => {
    if (error.code !== ErrorCode.NoResponders && !apiErrors.noJetStream.includes(apiCodeOf(error) ?? 0)) return;
    throw new InputError(`NATS at ${link.label} has no JetStream, which holds the log; start it with -js`);
  });
}

/** A mission's JetStream stream. Each method makes one attempt; `persist` repeats one. */
export class LogStream {
  readonly link: NatsLink;
  readonly mission: string;
  readonly #subjects: Subjects;
  readonly #manager: Promise<JetStreamManager>;

  constructor(link: NatsLink, mission: string) {
    this.link = link;
    this.mission = mission;
    this.#subjects = subjectsOf(mission);
    this.#manager = streamManager(link);
  }

  /** Half the server's limit, since a stored message comes back in base64. */
  get partBytes(): number {
    return Math.min(512 * 1024, Math.floor((this.link.connection.info?.max_payload ?? 2 ** 20) / 2));
  }

  /** The number of the last message; `undefined` if there is no such stream. */
  async lastSequence(): Promise<number | undefined> {
    return (await this.info())?.state.last_seq;
  }

  async info(): Promise<StreamInfo | undefined> {
    await requireJetStream(this.link);
    try {
      const info = await (await this.#manager).streams.info(this.#subjects.stream);
      // Without a leader, any replica answers, and it may lag.
      if (info.cluster?.name && !info.cluster.leader) throw new Error("the stream has no leader");
      return info;
    } catch (error) {
      if (apiCodeOf(error) === apiErrors.streamNotFound) return undefined;
      throw error;
    }
  }

  /** Says which settings would make the stream lose a part of the log, if it has any. */
  flawIn(info: StreamInfo | undefined): string | undefined {
    const flaws = info ? lossySettings(info.config, this.#subjects.log, this.partBytes) : [];
    return flaws.length > 0
      ? `stream ${this.#subjects.stream} cannot keep a whole log, as it has ${flaws.join(", ")}`
      : undefined;
  }

  refuseFlaws(info: StreamInfo | undefined): void {
    const flaw = this.flawIn(info);
    if (!flaw) return;
    throw new InputError(
      `NATS at ${this.link.label}: ${flaw}; change that, or remove it with "covey missions --delete ${this.mission}"`,
    );
  }

  /** Makes the stream, or checks the one that is there. Resolves with the number of its replicas. */
  async prepare(replicas?: number): Promise<number | undefined> {
    let info = await this.info();
    if (!info) {
      await this.create(replicas);
      info = await this.info();
    }
    this.refuseFlaws(info);
    return info?.config.num_replicas;
  }

  async create(replicas: number = this.link.connection.info?.cluster ? 3 : 1): Promise<void> {
    const { stream: name, log } = this.#subjects;
    try {
      await (await this.#manager).streams.add({ name, subjects: [log], num_replicas: replicas, ...keepsAll });
    } catch (error) {
      if (apiCodeOf(error) === apiErrors.needsCluster) {
        throw new InputError(`NATS at ${this.link.label} is no cluster, so it cannot keep ${replicas} replicas`);
      }
      if (apiCodeOf(error) !== apiErrors.streamExists) throw error;
    }
  }

  async delete(): Promise<void> {
    await (await this.#manager).streams.delete(this.#subjects.stream).catch((error: unknown) => {
      if (apiCodeOf(error) !== apiErrors.streamNotFound) throw error;
    });
  }

  /** Read through the stream's leader, which unlike a direct get sees every acknowledged write. */
  async read(sequence: number): Promise<Part | undefined> {
    try {
      const { header, data } = await (await this.#manager).streams.getMessage(this.#subjects.stream, { seq: sequence });
      const [index, count] = header.get("Covey-Part").split("/").map(Number);
      return { writer: header.get("Covey-Writer"), index, count, data };
    } catch (error) {
      if (apiCodeOf(error) === apiErrors.messageNotFound) return undefined;
      throw error;
    }
  }

  /** Fails unless the stream's last message is number `after`. */
  async write(part: Part, after: number): Promise<void> {
    const header = headers();
    header.set("Covey-Writer", part.writer);
    header.set("Covey-Part", `${part.index}/${part.count}`);
    // The client's own option leaves out an expectation of 0.
    header.set("Nats-Expected-Last-Sequence", String(after));
    await this.link.connection
      .jetstream({ timeout: requestTimeoutMs })
      .publish(this.#subjects.log, part.data, { headers: header });
  }

  /** Names the log and why it is out of reach. */
  describe(error: unknown): string {
    return `the log of mission ${this.mission} at ${this.link.label} (${causeOf(error)})`;
  }

  /** Repeats an attempt while the server or the stream's leader is away. */
  persist<Result>(attempt: () => Promise<Result>, patience: Patience = {}): Promise<Result> {
    return persist(this.link, `the log of mission ${this.mission}`, attempt, patience);
  }
}
