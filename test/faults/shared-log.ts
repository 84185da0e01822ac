import type { LogStore } from "../../actors/transport.ts";
import type { SealedBatch } from "../../src/log/chain.ts";
import type { MissionEvent } from "../../src/log/events.ts";
import { foldEvents } from "../../src/mission/fold.ts";
import type { MissionState } from "../../src/mission/state.ts";
import type { Random } from "../../src/random.ts";
import type { Host, VirtualClock } from "./virtual-clock.ts";

/** A log that takes an append only from the writer that knows its length. A write outlives the death of its writer. */
export class SharedLog {
  readonly batches: SealedBatch[] = [];
  state: MissionState | undefined;
  downUntilMs = 0;
  latencyMs = 5;
  /** How much longer than a probe a write takes. */
  writeMs = 0;
  /** The next writer dies with its write on the way, or just before it. */
  killsNextWriter: "stored" | "not stored" | undefined;
  /** For showing that the checks can fail. */
  defect: "forgets writes" | "does not fence" | undefined;
  onStored: (batch: SealedBatch, state: MissionState) => void = () => {};
  readonly #clock: VirtualClock;
  readonly #random: Random;

  constructor(clock: VirtualClock, random: Random) {
    this.#clock = clock;
    this.#random = random;
  }

  get isDown() {
    return this.#clock.nowMs < this.downUntilMs;
  }

  events<Type extends MissionEvent["type"]>(type: Type) {
    const all: MissionEvent[] = this.batches.flatMap(({ events }) => events);
    return all.filter((event): event is MissionEvent & { type: Type } => event.type === type);
  }

  storeOf(host: Host): LogStore {
    let expected = this.batches.length;
    const isFenced = () => expected !== this.batches.length && this.defect !== "does not fence";
    const write = (batch: SealedBatch) => {
      if (isFenced()) return "fenced";
      if (this.defect === "forgets writes" && expected > 0 && this.#random.below(8) === 0) return "stored";
      expected = this.batches.push(batch);
      this.state = foldEvents(this.state, batch.events);
      this.onStored(batch, this.state);
      return "stored";
    };
    return {
      append: (batch) =>
        new Promise((resolve) => {
          const fate = host.isAlive ? this.killsNextWriter : undefined;
          const leaves = host.mayOutput() && fate !== "not stored";
          if (fate) [host.isAlive, this.killsNextWriter] = [false, undefined];
          if (!leaves) return;
          this.#whenUp(() => {
            const outcome = write(batch);
            this.#clock.after(this.writeMs, () => this.#whenUp(() => host.run(() => resolve(outcome))));
          });
        }),
      probe: () =>
        new Promise((resolve) => {
          host.setTimeout(() => resolve(this.isDown ? "unreachable" : isFenced() ? "fenced" : "probed"), this.#lagMs());
        }),
    };
  }

  #lagMs() {
    return 1 + this.#random.below(this.latencyMs);
  }

  #whenUp(work: () => void) {
    const delayMs = Math.max(0, this.downUntilMs - this.#clock.nowMs) + this.#lagMs();
    this.#clock.after(delayMs, () => (this.isDown ? this.#whenUp(work) : work()));
  }
}
