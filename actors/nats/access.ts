import { InputError } from "../../src/errors.ts";

/** Where a NATS server is, and how to get in. */
export interface NatsAccess {
  /** `nats://host:port` or `tls://host:port`, with commas between the servers of a cluster. May hold `user:password@` or `token@`. */
  readonly url: string;
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
  /** The content of a NATS `.creds` file, or an NKey seed. */
  readonly credentials?: string;
  /** PEM texts. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
}

export interface ParsedUrl {
  /** `host:port` for each server. */
  readonly servers: readonly string[];
  /** The URL without its secrets, for messages. */
  readonly label: string;
  readonly needsTls: boolean;
  readonly login: Pick<NatsAccess, "user" | "password" | "token">;
}

export function parseNatsUrl(text: string): ParsedUrl {
  // The text is never quoted, since a password may be what makes it unreadable.
  const problem = new InputError(
    "the NATS URL must look like nats://host:4222 or tls://host:4222; percent-encode any special letter in a password",
  );
  try {
    const urls = text.split(",").map((part) => new URL(part.includes("://") ? part.trim() : `nats://${part.trim()}`));
    const isPlain = ({ protocol, hostname, pathname, search, hash }: URL): boolean =>
      ["nats:", "tls:"].includes(protocol) && hostname !== "" && pathname.length <= 1 && search + hash === "";
    if (!urls.every(isPlain)) throw problem;
    const [user, password] = [urls[0].username, urls[0].password].map(decodeURIComponent);
    const servers = urls.map(({ hostname, port }) => `${hostname}:${port || 4222}`);
    return {
      servers,
      label: urls.map(({ protocol }, at) => `${protocol}//${servers[at]}`).join(","),
      needsTls: urls.some(({ protocol }) => protocol === "tls:"),
      login: password ? { user, password } : { token: user || undefined },
    };
  } catch {
    throw problem;
  }
}
