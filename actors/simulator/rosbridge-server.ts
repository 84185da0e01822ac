import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { z } from "zod";
import { parseJson } from "../drivers/rosbridge/connection.ts";
import { DelayLine, loopback } from "./vehicle.ts";

const operation = z.object({
  op: z.enum(["advertise", "publish", "subscribe", "unsubscribe"]),
  topic: z.string(),
  type: z.string().optional(),
  msg: z.unknown().optional(),
});

/** A message on a topic, with its type as `package/Type`. */
export interface Publication {
  readonly topic: string;
  readonly type: string;
  readonly message: unknown;
}

interface Client {
  /** Types by topic. */
  readonly advertised: Map<string, string>;
  readonly subscribed: Map<string, string>;
  /** It goes with the socket: rosbridge drops what it has not processed when that closes. */
  readonly inbound: DelayLine<z.output<typeof operation>>;
  readonly outbound: DelayLine<Publication>;
}

/** The part of a rosbridge server that carries topics. Ends whose types differ never meet, and it tells no client. */
export class RosbridgeServer {
  /** Sees each message, in either direction, before it is passed on. It may change it, or drop it with undefined. */
  tamper: (publication: Publication) => Publication | undefined = (publication) => publication;
  /** A stalled link loses nothing and passes nothing on. */
  stalled: "both ways" | "to the robot" | undefined;
  /** What each new subscriber to these topics gets at once. */
  readonly latched = new Map<string, Publication>();
  /** Topics that nobody publishes yet. On ROS 2, a subscription made now never fits the publisher that comes. */
  readonly unborn = new Set<string>();
  readonly #ros: 1 | 2;
  readonly #lagSeconds: number;
  readonly #clients = new Map<WebSocket, Client>();
  #server: WebSocketServer | undefined;

  constructor(ros: 1 | 2, lagSeconds: number) {
    this.#ros = ros;
    this.#lagSeconds = lagSeconds;
  }

  /** Returns its URL. */
  async listen(): Promise<string> {
    this.#server = new WebSocketServer({ host: loopback, port: 0, maxPayload: 65536 });
    this.#server.on("connection", (socket) => {
      const lines = {
        inbound: new DelayLine<never>(this.#lagSeconds),
        outbound: new DelayLine<never>(this.#lagSeconds),
      };
      const client: Client = { advertised: new Map(), subscribed: new Map(), ...lines };
      this.#clients.set(socket, client);
      socket.on("message", (bytes) => {
        const { data } = operation.safeParse(parseJson(bytes.toString()));
        if (data) client.inbound.push(data);
      });
      socket.on("error", () => socket.terminate());
      socket.on("close", () => this.#clients.delete(socket));
    });
    await once(this.#server, "listening");
    return `ws://${loopback}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** `compose` runs only if somebody listens. */
  publish(topic: string, type: string, compose: () => unknown): void {
    const listeners = [...this.#clients.values()].filter(({ subscribed }) => subscribed.get(topic) === type);
    if (listeners.length === 0 || this.unborn.has(topic)) return;
    const publication = this.tamper({ topic, type, message: compose() });
    if (publication) for (const { outbound } of listeners) outbound.push(publication);
  }

  /** Sends what is due, and returns what has arrived. */
  exchange(): Publication[] {
    return [...this.#clients].flatMap(([socket, client]) => {
      for (const { topic, message } of client.outbound.advance(this.stalled === "both ways")) {
        // Like rosbridge, `JSON.stringify` writes NaN and the infinities as null.
        socket.send(JSON.stringify({ op: "publish", topic, msg: message }));
      }
      return client.inbound.advance(this.stalled !== undefined).flatMap((due) => this.#process(client, due) ?? []);
    });
  }

  dropClients(): void {
    for (const socket of this.#clients.keys()) socket.terminate();
  }

  async close(): Promise<void> {
    this.dropClients();
    const server = this.#server;
    if (server) await new Promise((resolve) => server.close(resolve));
  }

  #process(client: Client, { op, topic, type: name = "", msg }: z.output<typeof operation>): Publication | undefined {
    if (op === "publish") {
      const type = client.advertised.get(topic);
      const publication = type === undefined ? undefined : this.tamper({ topic, type, message: msg });
      if (publication) this.publish(topic, publication.type, () => publication.message);
      return publication;
    }
    if (op === "unsubscribe") client.subscribed.delete(topic);
    const parts = (this.#ros === 1 ? /^(\w+)\/(\w+)$/ : /^(\w+)\/msg\/(\w+)$/).exec(name);
    if (!parts) return undefined;
    const type = `${parts[1]}/${parts[2]}`;
    if (op === "advertise") client.advertised.set(topic, type);
    if (op !== "subscribe" || client.subscribed.has(topic)) return undefined;
    client.subscribed.set(topic, this.#ros === 2 && this.unborn.has(topic) ? "unmatched" : type);
    const latched = this.latched.get(topic);
    if (latched) this.publish(topic, latched.type, () => latched.message);
    return undefined;
  }
}
