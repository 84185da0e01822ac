import { setTimeout as sleep } from "node:timers/promises";
import { askCoordinator } from "./coordinator-requests.ts";
import type { NatsLink } from "./link.ts";

const pollMs = 250;
const answerTimeoutMs = 1000;

/** Watches for another coordinator of an unfinished mission, and says when this one may take over. */
export class Standby {
  readonly #link: NatsLink;
  readonly #mission: string;
  readonly #takeoverMs: number;
  readonly #onNotice: ((text: string) => void) | undefined;
  #heard: "not-asked" | "nobody" | "listener" | "coordinator" = "not-asked";
  #silentMs = 0;

  constructor(link: NatsLink, mission: string, takeoverMs: number, onNotice?: (text: string) => void) {
    this.#link = link;
    this.#mission = mission;
    this.#takeoverMs = takeoverMs;
    this.#onNotice = onNotice;
  }

  get mayTakeOver(): boolean {
    return this.#heard === "nobody" || this.#silentMs > this.#takeoverMs;
  }

  /** Asks once. Only the time spent here counts as silence, so that a server that is away costs nobody the mission. */
  async ask(): Promise<void> {
    const startedMs = performance.now();
    if (this.#heard !== "not-asked") await sleep(Math.min(pollMs, this.#takeoverMs));
    const answer = await askCoordinator(this.#link, this.#mission, answerTimeoutMs);
    this.#silentMs += Math.min(performance.now() - startedMs, pollMs + answerTimeoutMs);
    if (typeof answer === "object") {
      if (this.#heard !== "coordinator") this.giveWay(`another coordinator runs mission ${this.#mission}`);
      this.#silentMs = 0;
    } else if (this.#heard === "not-asked") {
      this.#heard = answer === "absent" ? "nobody" : "listener";
      if (answer === "absent") return;
      // A coordinator that is busy planning cannot be told from a subscriber that never answers.
      this.#onNotice?.(
        `something listens to mission ${this.#mission} and does not answer; taking over after ${this.#takeoverMs / 1000} s of silence`,
      );
    }
  }

  giveWay(reason: string): void {
    this.#heard = "coordinator";
    this.#silentMs = 0;
    this.#onNotice?.(`${reason}; standing by to take over`);
  }
}
