import { common } from "node-mavlink";
import type { VehicleClock } from "../vehicle/clock.ts";

const chunkLength = 50;
const mostChunks = 6;
/** For this long, a warning may explain a fault, and is not shown a second time. */
const warningSeconds = 35;

/** The autopilot's warnings. A long one comes in chunks that share an id, and ends with one that is not full. */
export class StatusTexts {
  readonly #clock: VehicleClock;
  readonly #show: (text: string) => void;
  #chunks = { id: 0, texts: [] as string[] };
  #latest = { text: "", at: Number.NEGATIVE_INFINITY };
  #shownAt = new Map<string, number>();

  constructor(clock: VehicleClock, show: (text: string) => void) {
    this.#clock = clock;
    this.#show = show;
  }

  take({ severity, text, id, chunkSeq }: common.StatusText): void {
    if (severity > common.MavSeverity.WARNING || chunkSeq >= mostChunks) return;
    if (id === 0 || id !== this.#chunks.id) this.#chunks = { id, texts: [] };
    this.#chunks.texts[chunkSeq] = text;
    // Control characters would reach the operator's terminal.
    const whole = Array.from(this.#chunks.texts, (chunk) => chunk ?? "…")
      .join("")
      .replace(/\p{Cc}/gu, " ");
    const at = this.#clock.now();
    this.#latest = { text: whole, at };
    if (id !== 0 && text.length === chunkLength) return;
    this.#shownAt = new Map([...this.#shownAt].filter(([, shownAt]) => at - shownAt <= warningSeconds));
    if (!this.#shownAt.has(whole)) this.#show(whole);
    this.#shownAt.set(whole, at);
  }

  /** What has been said so far explains no later fault. */
  forget(): void {
    this.#latest = { text: "", at: Number.NEGATIVE_INFINITY };
  }

  /** `text`, followed by the latest warning if there is one. */
  explain(text: string): string {
    return this.#clock.now() - this.#latest.at > warningSeconds ? text : `${text}; it said "${this.#latest.text}"`;
  }
}
