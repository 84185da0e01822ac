import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { z } from "zod";
import { parseJson } from "../drivers/rosbridge/connection.ts";
import { DelayLine, loopback } from "./vehicle.ts";

const operation = z.object({
  op: z.enum(["advertise", "publish", "subscribe"]),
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
}

/** The part of a rosbridge server that carries topics. As in ROS, ends whose types differ just never meet. */
export class RosbridgeServer {
  /** Sees each message, in either direction, before the link does. It may change it, or drop it with undefined. */
  tamper: (publication: Publication) => Publication | undefined = (publication) => publication;
  readonly #ros: 1 | 2;
  readonly #clients = new Map<WebSocket, Client>();
  readonly #inbound: DelayLine<Publication>;
  readonly #outbound: DelayLine<Publication>;
  #server: WebSocketServer | undefined;

  constructor(ros: 1 | 2, lagSeconds: number) {
    this.#ros = ros;
    this.#inbound = new DelayLine(lagSeconds);
    this.#outbound = new DelayLine(lagSeconds);
  }

  /** Returns its URL. */
  async listen(): Promise<string> {
    this.#server = new WebSocketServer({ host: loopback, port: 0, maxPayload: 65536 });
    this.#server.on("connection", (socket) => {
      const client = { advertised: new Map(), subscribed: new Map() };
      this.#clients.set(socket, client);
      socket.on("message", (data) => this.#receive(socket, client, data.toString()));
      socket.on("error", () => socket.terminate());
      socket.on("close", () => this.#clients.delete(socket));
    });
    await once(this.#server, "listening");
    return `ws://${loopback}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** `compose` runs only if somebody listens. */
  publish(topic: string, type: string, compose: () => object): void {
    if (![...this.#clients.values()].some(({ subscribed }) => subscribed.get(topic) === type)) return;
    const publication = this.tamper({ topic, type, message: compose() });
    if (publication) this.#outbound.push(publication);
  }

  /** Sends what is due, and returns what has arrived. */
  exchange(): Publication[] {
    for (const { topic, type, message } of this.#outbound.advance()) {
      // Like rosbridge, `JSON.stringify` writes NaN and the infinities as null.
      const text = JSON.stringify({ op: "publish", topic, msg: message });
      for (const [socket, { subscribed }] of this.#clients) if (subscribed.get(topic) === type) socket.send(text);
    }
    return this.#inbound.advance();
  }

  dropClients(): void {
    for (const socket of this.#clients.keys()) socket.terminate();
  }

  async close(): Promise<void> {
    this.dropClients();
    const server = this.#server;
    if (server) await new Promise((resolve) => server.close(resolve));
  }

  #receive(socket: WebSocket, client: Client, text: string): void {
    const complain = (msg: string): void => socket.send(JSON.stringify({ op: "status", level: "error", msg }));
    const { data } = operation.safeParse(parseJson(text));
    if (!data) {
      complain("only advertise, publish and subscribe are simulated");
    } else if (data.op === "publish") {
      const type = client.advertised.get(data.topic);
      const publication = type && this.tamper({ topic: data.topic, type, message: data.msg });
      if (publication) this.#inbound.push(publication);
    } else {
      const type = (this.#ros === 1 ? /^(\w+)\/(\w+)$/ : /^(\w+)\/msg\/(\w+)$/).exec(data.type ?? "");
      if (type) client[data.op === "advertise" ? "advertised" : "subscribed"].set(data.topic, `${type[1]}/${type[2]}`);
      else complain(`${data.type} is not a ROS ${this.#ros} type`);
    }
  }
}
