import { createSocket } from "node:dgram";
import { connect, type Socket } from "node:net";

/** Bytes to and from a vehicle. Like the radio behind it, it may lose them. */
export interface Transport {
  /** The code of the socket's last error. */
  error(): string | undefined;
  send(bytes: Buffer): void;
  close(): void;
}

/** Takes bytes, and says whether they came from the vehicle that is wanted. */
export type Receiver = (bytes: Buffer) => boolean;

export function openTransport(url: URL, receive: Receiver): Transport {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port);
  return url.protocol === "tcp:" ? openTcp(host, port, receive) : openUdp(host, port, url.protocol, receive);
}

/** A closed connection is made again by the next message, so that a landing can still be asked for. */
function openTcp(host: string, port: number, receive: Receiver): Transport {
  let socket: Socket | undefined;
  let error: string | undefined;
  return {
    error: () => error,
    send(bytes: Buffer): void {
      if (!socket || socket.destroyed) {
        socket = connect({ host, port, noDelay: true });
        socket.on("data", receive);
        socket.on("connect", () => {
          error = undefined;
        });
        socket.on("error", ({ code }: NodeJS.ErrnoException) => {
          error = code;
        });
      }
      socket.write(bytes);
    },
    close: () => socket?.destroy(),
  };
}

function openUdp(host: string, port: number, scheme: string, receive: Receiver): Transport {
  const socket = createSocket(host.includes(":") ? "udp6" : "udp4");
  const listens = scheme === "udpin:";
  let peer = listens ? undefined : { address: host, port };
  let error: string | undefined;
  const noteError = (cause: NodeJS.ErrnoException | null): void => {
    error = cause?.code;
  };
  socket.on("error", noteError);
  socket.on("message", (bytes, sender) => {
    if (receive(bytes) && listens) peer = sender;
  });
  if (listens) socket.bind(port, host);
  return {
    error: () => error,
    send: (bytes) => peer && socket.send(bytes, peer.port, peer.address, noteError),
    close: () => socket.close(),
  };
}
