import { WebSocket } from "ws";
import { z } from "zod";

const largestMessageBytes = 4 * 1024 * 1024;

const publication = z.object({ op: z.literal("publish"), topic: z.string(), msg: z.unknown() });

/** One WebSocket to a rosbridge server, in version 2 of its protocol. */
export class RosbridgeConnection {
  /** Why the socket closed, once it has. It never holds the URL. */
  failure: string | undefined;
  readonly #socket: WebSocket;
  readonly #unsent: object[] = [];

  constructor(url: URL, receive: (topic: string, message: unknown) => void) {
    this.#socket = new WebSocket(url, { maxPayload: largestMessageBytes, perMessageDeflate: false });
    this.#socket.on("open", () => {
      for (const operation of this.#unsent.splice(0)) this.send(operation);
    });
    this.#socket.on("error", (error: NodeJS.ErrnoException) => {
      this.failure ??= error.code ?? /Unexpected server response: \d+/.exec(error.message)?.[0] ?? "no WebSocket there";
    });
    this.#socket.on("close", () => {
      this.failure ??= "the server closed the connection";
    });
    this.#socket.on("message", (bytes) => {
      const { data } = publication.safeParse(parseJson(bytes.toString()));
      if (data) receive(data.topic, data.msg);
    });
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  /** What is sent before the socket opens waits for it. */
  send(operation: object): void {
    if (this.isOpen) this.#socket.send(JSON.stringify(operation));
    else if (this.#socket.readyState === WebSocket.CONNECTING) this.#unsent.push(operation);
  }

  /** Without a handshake, which would prove nothing: rosbridge answers it and drops what it has not yet processed. */
  close(): void {
    this.#socket.terminate();
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
