import type { Bus } from "../../actors/transport.ts";
import type { Random } from "../../src/random.ts";
import type { Host, VirtualClock } from "./virtual-clock.ts";

/** The shares of messages that are lost, doubled, and held up for as long as `lateMs`. */
export interface Weather {
  readonly loss: number;
  readonly doubling: number;
  readonly late: number;
  readonly lateMs: number;
}

export const calm: Weather = { loss: 0, doubling: 0, late: 0, lateMs: 0 };

interface Subscription {
  readonly host: Host;
  readonly receive: (text: string, subject: string) => void;
}

export class Network {
  weather = calm;
  /** Sees each message as it is sent, and returns the text to carry, if any. */
  intercept: (text: string, subject: string) => string | undefined = (text) => text;
  readonly #sent: [subject: string, text: string][] = [];
  readonly #deafUntilMs = new Map<string, number>();
  readonly #muteUntilMs = new Map<string, number>();
  readonly #subscriptions = new Map<string, Set<Subscription>>();
  /** By the time of their arrival. Those of one instant arrive in one go, as they do in one read from a socket. */
  readonly #inFlight = new Map<number, [subject: string, text: string][]>();
  readonly #clock: VirtualClock;
  readonly #random: Random;

  constructor(clock: VirtualClock, random: Random) {
    this.#clock = clock;
    this.#random = random;
  }

  /** Cuts off the hosts of that name, in one direction or both. */
  partition(name: string, forMs: number, way: "in" | "out" | "both" = "both") {
    if (way !== "out") this.#deafUntilMs.set(name, this.#clock.nowMs + forMs);
    if (way !== "in") this.#muteUntilMs.set(name, this.#clock.nowMs + forMs);
  }

  busOf(host: Host): Bus {
    return {
      publish: (subject, text) => {
        if (!host.mayOutput() || this.#isCut(this.#muteUntilMs, host)) return;
        const carried = this.intercept(text, subject);
        if (carried !== undefined) this.publish(subject, carried);
      },
      subscribe: (pattern, receive) => {
        const subscription = { host, receive };
        const all = this.#subscriptions.get(pattern) ?? new Set();
        this.#subscriptions.set(pattern, all.add(subscription));
        return () => all.delete(subscription);
      },
    };
  }

  /** Sends one of the messages so far again, however old it is. */
  echo() {
    if (this.#sent.length > 0) this.publish(...this.#sent[this.#random.below(this.#sent.length)]);
  }

  publish(subject: string, text: string) {
    this.#sent.push([subject, text]);
    const { loss, doubling, late, lateMs } = this.weather;
    const random = this.#random;
    for (let copies = random.fraction() < doubling ? 2 : 1; copies > 0; copies--) {
      if (random.fraction() < loss) continue;
      const delayMs = 1 + random.below(random.fraction() < late ? lateMs : 10);
      this.#arrivingAfter(delayMs).push([subject, text]);
    }
  }

  #arrivingAfter(delayMs: number) {
    const atMs = this.#clock.nowMs + delayMs;
    const messages = this.#inFlight.get(atMs) ?? [];
    if (messages.length > 0) return messages;
    this.#inFlight.set(atMs, messages);
    this.#clock.after(delayMs, () => {
      this.#inFlight.delete(atMs);
      for (const message of messages) this.#deliver(...message);
    });
    return messages;
  }

  #deliver(subject: string, text: string) {
    for (const pattern of [subject, subject.replace(/\.robot\.\d+\./, ".robot.*.")]) {
      for (const { host, receive } of this.#subscriptions.get(pattern) ?? []) {
        if (!this.#isCut(this.#deafUntilMs, host)) host.run(() => receive(text, subject));
      }
    }
  }

  #isCut(untilMs: Map<string, number>, host: Host) {
    return (untilMs.get(host.name) ?? 0) > this.#clock.nowMs;
  }
}
