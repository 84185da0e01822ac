import { once } from "node:events";
import { createConnection, type Socket } from "node:net";
import type { ConnectionOptions, NatsConnection } from "nats";
import { NatsConnectionImpl, setTransportFactory } from "nats/lib/src/nats-base-client.js";
import { NodeTransport, nodeResolveHost } from "nats/lib/src/node_transport.js";

/**
 * The client's own transport leaves its socket open when an attempt times out before the server's greeting, as with a
 * frozen server. Each such socket would keep the process alive for minutes.
 */
class ClosingTransport extends NodeTransport {
  #dialled: Socket | undefined;

  override async dial({ hostname, port }: { hostname: string; port: number }): Promise<Socket> {
    this.#dialled = createConnection({ host: hostname, port, noDelay: true });
    await once(this.#dialled, "connect");
    return this.#dialled;
  }

  override close(error?: Error): Promise<void> {
    const closed = super.close(error);
    this.#dialled?.destroy();
    return closed;
  }
}

/** The client's `connect`, with a transport that leaks no socket. */
export function dial(options: ConnectionOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new ClosingTransport(), dnsResolveFn: nodeResolveHost });
  return NatsConnectionImpl.connect(options);
}

/**
 * The client's `publish`, for a fleet's many small messages. It would allocate a buffer for the command and another for the text,
 * where Node cuts one for both from a pool. A text past the server's limit is left to the client, which refuses it.
 */
export function publishText(connection: NatsConnection, subject: string, text: string): void {
  const bytes = Buffer.byteLength(text);
  if (bytes > (connection.info?.max_payload ?? 0)) connection.publish(subject, text);
  else (connection as NatsConnectionImpl).protocol.sendCommand(Buffer.from(`PUB ${subject} ${bytes}\r\n${text}\r\n`));
}
