import { checkServerIdentity } from "node:tls";
import { type Authenticator, type ConnectionOptions, credsAuthenticator, ErrorCode, nkeyAuthenticator } from "nats";
import { InputError, messageOf } from "../../src/errors.ts";
import { type NatsAccess, parseNatsUrl } from "./access.ts";

export const reconnectWaitMs = 250;

/** With `givesUp`, a lost server is tried for about half a minute; otherwise for ever. */
export function connectionOptions(access: NatsAccess, givesUp = false): ConnectionOptions {
  const { servers, needsTls, login } = parseNatsUrl(access.url);
  const user = login.user ?? access.user;
  return {
    servers: [...servers],
    user,
    pass: login.password ?? access.password,
    token: user ? undefined : (login.token ?? access.token),
    authenticator: access.credentials ? authenticatorOf(access.credentials) : undefined,
    tls:
      access.tls || needsTls ? ({ ...access.tls, checkServerIdentity: identityCheck(servers) } as object) : undefined,
    // An inbox for each user lets the server keep one user's replies from another.
    inboxPrefix: user && /^[\w-]+$/.test(user) ? `_INBOX.${user}` : undefined,
    timeout: 3000,
    maxReconnectAttempts: givesUp ? 30_000 / reconnectWaitMs : -1,
    reconnectTimeWait: reconnectWaitMs,
    pingInterval: 2000,
    maxPingOut: 3,
    noAsyncTraces: true,
  };
}

function authenticatorOf(credentials: string): Authenticator {
  const text = credentials.trim();
  if (!text.includes("BEGIN NATS USER JWT")) return nkeyAuthenticator(Buffer.from(text));
  // The client's parser needs a bare line feed after every line, the last one too.
  return credsAuthenticator(Buffer.from(`${text.replace(/\s*[\r\n]\s*/g, "\n")}\n`));
}

/** The client passes no name for a server given by its IP address, and Node would then expect "localhost". */
function identityCheck(servers: readonly string[]): typeof checkServerIdentity {
  const hosts = servers.map((server) => server.replace(/^\[|\]?:\d+$/g, ""));
  return (name, certificate) => {
    const problems = (name === "localhost" ? hosts : [name]).map((host) => checkServerIdentity(host, certificate));
    return problems.includes(undefined) ? undefined : problems[0];
  };
}

/** Why a server that is there did not let the client in. */
export function refusal(label: string, code: string, error: unknown): InputError {
  if (/AUTH|BAD_CREDS/.test(code)) return new InputError(`NATS at ${label} refuses these credentials, or needs some`);
  if (code === ErrorCode.ServerOptionNotAvailable) return new InputError(`NATS at ${label} does not offer TLS`);
  const hint = /SELF_SIGNED|ISSUER|SIGNATURE/.test(code) ? "; give its certificate authority with --tls-ca" : "";
  return new InputError(`cannot connect to NATS at ${label}: ${messageOf(error)}${hint}`);
}
