import { setTimeout as sleep } from "node:timers/promises";
import { ErrorCode, Events, type NatsConnection, type NatsError } from "nats";
import { CoveyError, InputError, messageOf } from "../../src/errors.ts";
import { limits } from "../../src/limits.ts";
import type { Bus } from "../transport.ts";
import { type NatsAccess, parseNatsUrl } from "./access.ts";
import { connectionOptions, reconnectWaitMs, refusal } from "./connection.ts";
import { dial, publishText } from "./dial.ts";

export interface LinkOptions {
  /** Wait for a server that is not there yet, until this signal fires. Without it, that is an error at once. */
  readonly waitUntil?: AbortSignal;
  /** Give a lost server up after about half a minute. Otherwise reconnect for ever. */
  readonly givesUp?: boolean;
  readonly onNotice?: (text: string) => void;
}

const certificateHint = "; if one runs there, it may want a client certificate that it trusts (--tls-cert)";
const unreachableCodes =
  /^(CONNECTION_REFUSED|TIMEOUT|CONNECTION_TIMEOUT|ECONNRESET|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|ETIMEDOUT)$/;

/** One connection to NATS. */
export class NatsLink implements Bus {
  readonly connection: NatsConnection;
  /** The server's URL without secrets. */
  readonly label: string;
  /** Rejects if the link ends by itself, or the server denies it a subject; it never resolves. */
  readonly failed: Promise<never>;
  #fail: (error: Error) => void = () => undefined;

  private constructor(connection: NatsConnection, label: string, onNotice: LinkOptions["onNotice"]) {
    this.connection = connection;
    this.label = label;
    this.failed = new Promise((_, reject) => {
      this.#fail = reject;
    });
    this.failed.catch(() => undefined);
    void connection.closed().then((error) => error && this.#fail(new CoveyError(`lost NATS at ${label} for good`)));
    void this.#watch(onNotice);
  }

  static async connect(access: NatsAccess, options: LinkOptions = {}): Promise<NatsLink> {
    const { label, needsTls } = parseNatsUrl(access.url);
    for (let attempt = 0; ; attempt++) {
      try {
        return new NatsLink(await dial(connectionOptions(access, options.givesUp)), label, options.onNotice);
      } catch (error) {
        const { code = "" } = error as NatsError;
        if (!unreachableCodes.test(code)) throw refusal(label, code, error);
        // A server that rejects the client's certificate does so after the handshake, which looks like silence.
        const hint = code === ErrorCode.Timeout && (needsTls || access.tls) ? certificateHint : undefined;
        if (!options.waitUntil) {
          throw new InputError(`no NATS server answers at ${label}${hint ?? '; start one with "covey server"'}`);
        }
        if (attempt === 0) options.onNotice?.(`waiting for a NATS server at ${label}${hint ?? ""}`);
      }
      await sleep(reconnectWaitMs);
      if (options.waitUntil.aborted) throw new CoveyError(`interrupted while waiting for NATS at ${label}`);
    }
  }

  publish(subject: string, text: string): void {
    if (this.connection.isClosed()) return;
    try {
      publishText(this.connection, subject, text);
    } catch (error) {
      this.#fail(new CoveyError(`NATS at ${this.label} does not take a message on ${subject}: ${messageOf(error)}`));
    }
  }

  subscribe(pattern: string, receive: (text: string, subject: string) => void): () => void {
    const isExact = !/[*>]/.test(pattern);
    const subscription = this.connection.subscribe(pattern, {
      callback: (error, message) => {
        // Decoding could make an oversized message look shorter than the limit.
        if (!error)
          receive(
            message.data.length > limits.messageBytes ? " ".repeat(limits.messageBytes + 1) : message.string(),
            isExact ? pattern : message.subject,
          );
      },
    });
    return () => subscription.unsubscribe();
  }

  /** Answers requests on a subject, unless `answer` gives nothing. */
  serve(subject: string, answer: (text: string) => Promise<string | undefined>): () => void {
    const subscription = this.connection.subscribe(subject, {
      callback: (error, { reply, data }) => {
        if (error) return;
        void answer(Buffer.from(data).toString()).then((text) => {
          // The sender picks the reply subject, and must not borrow this link's right to write anywhere else.
          if (text === undefined || !reply?.startsWith("_INBOX.")) return;
          // A message past the server's limit would fail the link, and no question is worth that.
          const fits = Buffer.byteLength(text) <= (this.connection.info?.max_payload ?? 0);
          this.publish(reply, fits ? text : JSON.stringify({ error: "oversized" }));
        });
      },
    });
    return () => subscription.unsubscribe();
  }

  /** "absent": nobody listens on the subject. "silent": somebody may, but no answer came that `isAnswer` takes. */
  async request(
    subject: string,
    text: string,
    timeoutMs: number,
    isAnswer: (text: string) => boolean = () => true,
  ): Promise<{ text: string } | "absent" | "silent"> {
    try {
      for await (const message of await this.connection.requestMany(subject, text, { maxWait: timeoutMs })) {
        if (isAnswer(message.string())) return { text: message.string() };
      }
      return "silent";
    } catch (error) {
      this.throwIfFinal(error);
      return (error as NatsError).code === ErrorCode.NoResponders ? "absent" : "silent";
    }
  }

  /** Throws for an error that trying again cannot mend. */
  throwIfFinal(error: unknown): void {
    if (error instanceof CoveyError) throw error;
    if (this.connection.isClosed()) throw new CoveyError(`the connection to NATS at ${this.label} is closed`);
    const { permissionContext } = error as NatsError;
    if (permissionContext) throw this.#denial(permissionContext);
  }

  async close(): Promise<void> {
    if (this.connection.isClosed()) return;
    // Last messages get a moment to leave, but a dead server must not hold up the exit.
    await Promise.race([this.connection.flush().catch(() => undefined), sleep(1000, undefined, { ref: false })]);
    await this.connection.close();
  }

  #denial({ operation, subject }: { operation: string; subject: string }): InputError {
    return new InputError(`NATS at ${this.label} denies these credentials a ${operation} on ${subject}`);
  }

  async #watch(onNotice: LinkOptions["onNotice"]): Promise<void> {
    for await (const { type, permissionContext } of this.connection.status()) {
      if (type === Events.Disconnect) onNotice?.(`lost NATS at ${this.label}; waiting for it to come back`);
      if (type === Events.Reconnect) onNotice?.(`connected to NATS at ${this.label} again`);
      if (permissionContext) this.#fail(this.#denial(permissionContext));
    }
  }
}

/** Connects for one piece of work. */
export async function withLink<Result>(access: NatsAccess, work: (link: NatsLink) => Promise<Result>): Promise<Result> {
  const link = await NatsLink.connect(access);
  try {
    return await work(link);
  } finally {
    await link.close();
  }
}
