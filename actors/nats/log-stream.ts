import { setTimeout as sleep } from "node:timers/promises";
import { DiscardPolicy, headers, type JetStreamManager, type NatsError, StorageType } from "nats";
import { CoveyError, InputError, messageOf } from "../../src/errors.ts";
import { type Subjects, subjectsOf } from "../subjects.ts";
import type { NatsLink } from "./link.ts";

/** One stream message: a slice of a batch's bytes. */
export interface Part {
  /** Names the coordinator process that wrote it. Empty for a message that no coordinator wrote. */
  readonly writer: string;
  readonly index: number;
  readonly count: number;
  readonly data: Uint8Array;
}

const requestTimeoutMs = 3000;
const apiErrors = {
  needsCluster: 10074,
  streamExists: 10058,
  streamNotFound: 10059,
  messageNotFound: 10037,
  noJetStream: [10039, 10076],
};

function apiCodeOf(error: unknown): number | undefined {
  return (error as NatsError).api_error?.err_code;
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
    this.#manager = link.connection.jetstreamManager({ checkAPI: false, timeout: requestTimeoutMs });
  }

  /** Half the server's limit, since a stored message comes back in base64. */
  get partBytes(): number {
    return Math.min(512 * 1024, Math.floor((this.link.connection.info?.max_payload ?? 2 ** 20) / 2));
  }

  /** The number of the last message; `undefined` if there is no such stream. */
  async lastSequence(): Promise<number | undefined> {
    if (this.link.connection.info?.jetstream !== true && !this.link.connection.info?.cluster) {
      await (await this.#manager).getAccountInfo().catch((error: NatsError) => {
        if (error.code !== "503" && !apiErrors.noJetStream.includes(apiCodeOf(error) ?? 0)) return;
        throw new InputError(`NATS at ${this.link.label} has no JetStream, which holds the log; start it with -js`);
      });
    }
    try {
      const { state, cluster } = await (await this.#manager).streams.info(this.#subjects.stream);
      // Without a leader, any replica answers, and it may lag.
      if (cluster?.name && !cluster.leader) throw new Error("the stream has no leader");
      return state.last_seq;
    } catch (error) {
      if (apiCodeOf(error) === apiErrors.streamNotFound) return undefined;
      throw error;
    }
  }

  async create(replicas: number = this.link.connection.info?.cluster ? 3 : 1): Promise<void> {
    const keepsAll = { discard: DiscardPolicy.New, deny_delete: true, deny_purge: true, storage: StorageType.File };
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
    return `the log of mission ${this.mission} at ${this.link.label} (${messageOf(error)})`;
  }

  /** Repeats an attempt while the server or the stream's leader is away. */
  async persist<Result>(attempt: () => Promise<Result>, patience: Patience = {}): Promise<Result> {
    const startedMs = performance.now();
    let hasSpoken = false;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        this.link.throwIfFinal(error);
        const waitedMs = performance.now() - startedMs;
        const problem = this.describe(error);
        if (patience.signal?.aborted || waitedMs > (patience.timeoutMs ?? Number.POSITIVE_INFINITY)) {
          throw new CoveyError(`cannot reach ${problem}`);
        }
        if (waitedMs > 2000 && !hasSpoken) patience.onNotice?.(`waiting for ${problem}`);
        hasSpoken = waitedMs > 2000;
        await sleep(100);
      }
    }
  }
}

/** How long to wait for a log that is out of reach; for ever unless told. */
export interface Patience {
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly onNotice?: (text: string) => void;
}
