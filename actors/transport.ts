import type { SealedBatch } from "../src/log/chain.ts";

/** Messages by subject. They may be lost, doubled or late. */
export interface Bus {
  publish(subject: string, text: string): void;
  /** `*` in the pattern matches one token. Returns the function that unsubscribes. */
  subscribe(pattern: string, receive: (text: string, subject: string) => void): () => void;
}

/** One coordinator's right to append to a mission's log. It is lost as soon as another one appends. */
export interface LogStore {
  /** Resolves once the outcome is certain, however long the log is out of reach. */
  append(batch: SealedBatch): Promise<"stored" | "fenced">;
  probe(): Promise<"probed" | "fenced" | "unreachable">;
}

/** Timers, which a test may replace with virtual ones. */
export interface Clock {
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(timer: unknown): void;
}
