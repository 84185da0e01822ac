import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { CoveyError } from "../../../src/errors.ts";
import type { ProgramCommand } from "./command.ts";

export type RelayOrder = { readonly start: ProgramCommand } | { readonly ask: string } | { readonly stop: true };
export type RelayReply = { readonly line: string } | { readonly failure: string };

export interface RelayData {
  readonly port: MessagePort;
  /** Set to 1 once a reply is on the port. */
  readonly replied: Int32Array;
}

/** The relay times the program. This much later, it is the relay itself that has failed. */
const relayGraceMs = 30_000;

/**
 * A blocking line to a program. A planner answers at once, while Node reads a pipe only from an event loop, so a
 * thread relays the lines and this one sleeps until it has.
 */
export class RelayLink {
  readonly #replied = new Int32Array(new SharedArrayBuffer(4));
  readonly #port: MessagePort;
  readonly #thread: Worker;
  #timeoutMs = 0;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#thread = startRelay({ port: port2, replied: this.#replied });
    this.#thread.unref();
  }

  /** Returns the program's first line. */
  start(command: ProgramCommand): string {
    this.#timeoutMs = command.timeoutSeconds * 1000;
    return this.#exchange({ start: command });
  }

  ask(line: string): string {
    return this.#exchange({ ask: line });
  }

  stop(): void {
    this.#exchange({ stop: true });
  }

  close(): void {
    void this.#thread.terminate();
  }

  #exchange(order: RelayOrder): string {
    Atomics.store(this.#replied, 0, 0);
    this.#port.postMessage(order);
    // The wake-up for one reply can come so late that it falls into the wait for the next.
    while (Atomics.wait(this.#replied, 0, 0, this.#timeoutMs + relayGraceMs) === "ok");
    const reply: RelayReply | undefined = receiveMessageOnPort(this.#port)?.message;
    if (!reply) throw new CoveyError("the thread that speaks to it has stopped");
    if ("failure" in reply) throw new CoveyError(reply.failure);
    return reply.line;
  }
}

function startRelay(workerData: RelayData): Worker {
  // The flags of this process, such as --input-type or a test runner's, are not for the thread.
  const options = { workerData, transferList: [workerData.port], execArgv: [] };
  if (!import.meta.url.endsWith(".ts")) return new Worker(new URL("./relay.js", import.meta.url), options);
  // From source, the thread needs a loader. That of CommonJS works while the main thread sleeps.
  const url = JSON.stringify(import.meta.url);
  const script = `require("node:module").createRequire(${url})("tsx/cjs/api").require("./relay.ts", ${url});`;
  return new Worker(script, { ...options, eval: true });
}
