import { type Random, seededRandom } from "../src/random.ts";
import type { Bus, LogStore } from "./transport.ts";

type Receiver = (text: string, subject: string) => void;
type Message = readonly [subject: string, text: string];

/** A bus inside one process. With a seed it reorders, delays and doubles messages, as a test of the actors. */
export class MemoryBus implements Bus {
  readonly #exact = new Map<string, Set<Receiver>>();
  readonly #wildcards = new Map<Receiver, RegExp>();
  readonly #disorder: Random | undefined;
  #queue: Message[] = [];

  constructor(disorderSeed?: number) {
    this.#disorder = disorderSeed === undefined ? undefined : seededRandom(disorderSeed);
  }

  publish(subject: string, text: string): void {
    // A turn of the event loop for each wave of messages keeps signals and timers alive.
    if (this.#queue.length === 0) setImmediate(() => this.#deliverWave());
    this.#queue.push([subject, text]);
  }

  subscribe(pattern: string, receive: Receiver): () => void {
    if (pattern.includes("*")) {
      this.#wildcards.set(receive, new RegExp(`^${pattern.replaceAll(".", "\\.").replaceAll("*", "[^.]+")}$`));
      return () => this.#wildcards.delete(receive);
    }
    const receivers = this.#exact.get(pattern) ?? new Set();
    this.#exact.set(pattern, receivers.add(receive));
    return () => receivers.delete(receive);
  }

  /** Hands a message to its subscribers at once. */
  deliver(subject: string, text: string): void {
    for (const receive of this.#exact.get(subject) ?? []) receive(text, subject);
    for (const [receive, pattern] of this.#wildcards) if (pattern.test(subject)) receive(text, subject);
  }

  #deliverWave(): void {
    const wave = this.#queue;
    this.#queue = [];
    for (let at = 0; at < wave.length; at++) {
      if (this.#disorder) {
        const pick = at + this.#disorder.below(wave.length - at);
        [wave[at], wave[pick]] = [wave[pick], wave[at]];
        // One in five comes again in a later wave, and half of those come only then.
        const fate = this.#disorder.below(10);
        if (fate < 2) this.publish(...wave[at]);
        if (fate === 0) continue;
      }
      this.deliver(...wave[at]);
    }
  }
}

/** Without a server there is no second writer and nothing to wait for; `onBatch` is where the log goes. */
export const unsharedStore: LogStore = { append: async () => "stored", probe: async () => "probed" };
