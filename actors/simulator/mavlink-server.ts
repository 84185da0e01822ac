import { createSocket, type RemoteInfo } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { MavLinkData } from "node-mavlink";
import { MavlinkCodec, type Packet } from "../drivers/mavlink/codec.ts";
import { DelayLine, loopback } from "./vehicle.ts";

/** With "udp" and "tcp" the copter waits to be called. With a port it sends there unasked, as telemetry radios do. */
export type MavlinkLink = "udp" | "tcp" | { readonly sendsToPort: number };

/** A copter's end of its link. */
export class MavlinkServer {
  /** Sees each message, in either direction, before the link does. It may change it, or drop it with undefined. */
  tamper: (message: MavLinkData, direction: "in" | "out") => MavLinkData | undefined = (message) => message;
  readonly #codec: MavlinkCodec;
  readonly #inbound: DelayLine<Packet>;
  readonly #outbound: DelayLine<Buffer>;
  readonly #streams = new Set<Socket>();
  #write = (_bytes: Buffer): void => {};
  #close = (done: () => void): void => done();

  constructor(system: number, lagSeconds: number) {
    this.#codec = new MavlinkCodec(system, 1);
    this.#inbound = new DelayLine(lagSeconds);
    this.#outbound = new DelayLine(lagSeconds);
  }

  /** Returns the URL for a driver. */
  listen(link: MavlinkLink): Promise<string> {
    return link === "tcp" ? this.#listenOnTcp() : this.#listenOnUdp(link === "udp" ? undefined : link.sendsToPort);
  }

  send(message: MavLinkData): void {
    const sent = this.tamper(message, "out");
    if (sent) this.#outbound.push(this.#codec.encode(sent));
  }

  /** Sends what is due, and returns what has arrived. */
  exchange(): Packet[] {
    const due = this.#outbound.advance();
    if (due.length > 0) this.#write(Buffer.concat(due));
    return this.#inbound.advance();
  }

  dropClients(): void {
    for (const stream of this.#streams) stream.destroy();
  }

  close(): Promise<void> {
    this.dropClients();
    return new Promise((resolve) => this.#close(resolve));
  }

  #receive(codec: MavlinkCodec, bytes: Buffer): void {
    for (const packet of codec.decode(bytes)) {
      const message = this.tamper(packet.message, "in");
      if (message) this.#inbound.push({ ...packet, message });
    }
  }

  async #listenOnTcp(): Promise<string> {
    const server = createServer({ noDelay: true }, (stream) => {
      const codec = new MavlinkCodec(0, 0);
      this.#streams.add(stream);
      stream.on("data", (bytes) => this.#receive(codec, bytes));
      stream.on("error", () => stream.destroy());
      stream.on("close", () => this.#streams.delete(stream));
    });
    await once(server.listen(0, loopback), "listening");
    this.#write = (bytes) => {
      for (const stream of this.#streams) stream.write(bytes);
    };
    this.#close = (done) => server.close(() => done());
    return `tcp://${loopback}:${(server.address() as AddressInfo).port}`;
  }

  async #listenOnUdp(groundPort: number | undefined): Promise<string> {
    const socket = createSocket("udp4");
    let port = groundPort;
    socket.on("message", (bytes: Buffer, sender: RemoteInfo) => {
      port = groundPort ?? sender.port;
      this.#receive(this.#codec, bytes);
    });
    await once(socket.bind(0, loopback), "listening");
    // Nobody may be listening any more, which is no concern of a radio's.
    socket.on("error", () => {});
    this.#write = (bytes) => port && socket.send(bytes, port, loopback);
    this.#close = (done) => socket.close(done);
    return groundPort ? `udpin://${loopback}:${groundPort}` : `udpout://${loopback}:${socket.address().port}`;
  }
}
