import { WebSocket } from "ws";
import { z } from "zod";
import type { VehicleClock } from "../vehicle/clock.ts";
import type { ControlLoop } from "../vehicle/control-loop.ts";

const largestMessageBytes = 4 * 1024 * 1024;

const operation = z.object({
  op: z.string(),
  topic: z.string().optional(),
  level: z.string().optional(),
  msg: z.unknown().optional(),
});

/** One WebSocket to a rosbridge server, in version 2 of its protocol. */
export class RosbridgeConnection {
  heardAt = Number.NEGATIVE_INFINITY;
  /** Why the socket closed, once it has. It never holds the URL. */
  failure: string | undefined;
  /** The last error that the server reported. */
  complaint: string | undefined;
  readonly #socket: WebSocket;
  readonly #handlers = new Map<string, (message: unknown) => void>();

  constructor(url: URL, clock: VehicleClock) {
    this.#socket = new WebSocket(url, { maxPayload: largestMessageBytes, perMessageDeflate: false });
    this.#socket.on("error", (error: NodeJS.ErrnoException) => {
      this.failure ??= error.code ?? /Unexpected server response: \d+/.exec(error.message)?.[0] ?? "no WebSocket there";
    });
    this.#socket.on("close", () => {
      this.failure ??= "the server closed the connection";
    });
    this.#socket.on("message", (data) => {
      this.heardAt = clock.now();
      this.#receive(data.toString());
    });
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  /** Whether the socket opened within `seconds`. */
  async opened(loop: ControlLoop, seconds: number): Promise<boolean> {
    await loop.until(() => this.isOpen || this.failure !== undefined, seconds);
    return this.isOpen;
  }

  advertise(topic: string, type: string): void {
    this.#send({ op: "advertise", topic, type });
  }

  publish(topic: string, message: object): void {
    this.#send({ op: "publish", topic, msg: message });
  }

  subscribe(topic: string, type: string, handle: (message: unknown) => void): void {
    this.#handlers.set(topic, handle);
    // A queue of one: an old reading is worth nothing once there is a newer.
    this.#send({ op: "subscribe", topic, type, queue_length: 1 });
  }

  /** Whether the server answered the closing handshake, which shows that all sent before it arrived. */
  async close(loop: ControlLoop, seconds: number): Promise<boolean> {
    let isAnswered = false;
    if (this.isOpen) {
      this.#socket.once("close", (code) => {
        isAnswered = code !== 1006;
      });
      this.#socket.close(1000);
      await loop.until(() => this.failure !== undefined, seconds);
    }
    this.abandon();
    return isAnswered;
  }

  abandon(): void {
    this.#socket.terminate();
  }

  #send(message: object): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(message));
  }

  #receive(text: string): void {
    const { data } = operation.safeParse(parseJson(text));
    if (data?.op === "publish") this.#handlers.get(data.topic ?? "")?.(data.msg);
    if (data?.op === "status" && data.level === "error") this.complaint = String(data.msg).slice(0, 160);
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
