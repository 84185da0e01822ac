import { once } from "node:events";
import { createConnection, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";

const answerTimeoutMs = 30_000;

/**
 * Whether the server on this loopback port takes a client with no login. It says yes unless it is shown otherwise.
 * The greeting alone cannot tell: with `no_auth_user`, older servers ask for a login and then do without.
 */
export async function admitsStrangers(port: number): Promise<boolean> {
  const signal = AbortSignal.timeout(answerTimeoutMs);
  const plain = createConnection(port, "127.0.0.1");
  let socket: Socket = plain;
  const hear = async (): Promise<string> => String((await once(socket, "data", { signal }))[0]);
  try {
    const greeting = await hear();
    if (greeting.includes('"tls_verify":true')) return false;
    // Nothing secret is sent, and the server is our own child, so its certificate needs no check.
    if (greeting.includes('"tls_required":true')) socket = connectTls({ socket: plain, rejectUnauthorized: false });
    socket.write('CONNECT {"verbose":true}\r\n');
    return !/^-ERR 'Authorization Violation/i.test(await hear());
  } catch {
    return true;
  } finally {
    socket.on("error", () => undefined).destroy();
  }
}
