import { messageOf } from "../../../src/errors.ts";
import { type CheckName, type CheckProgress, type FeedMessage, type Finding, feedHeader } from "../feed-messages.ts";
import { Recording } from "../model/recording.ts";

const retryMs = 1000;
/** How long the page may fold before it lets a frame through. */
const sliceMs = 20;

/** The page's copy of what the server has told, kept up to date for as long as the page is open. */
export class Session {
  readonly recording: Recording = new Recording();
  readonly checks: Record<CheckName, CheckProgress> = {
    verify: { status: "running", horizon: 0 },
    replay: { status: "running", horizon: 0 },
  };
  name = "";
  live = false;
  connection: "connecting" | "connected" | "lost" = "connecting";
  /** No more batches will come. */
  closed = false;
  /** Why the log could not be read to its end. */
  problem: string | undefined;
  readonly #found: Finding[] = [];
  #sorted: Finding[] | undefined;
  #feed: string | undefined;
  #received = 0;

  /** By horizon. */
  get findings(): readonly Finding[] {
    const departure = this.recording.departure();
    this.#sorted ??= [...(departure ? [departure] : []), ...this.#found, ...this.recording.faults].sort(
      (first, second) => first.horizon - second.horizon || (first.offset ?? 0) - (second.offset ?? 0),
    );
    return this.#sorted;
  }

  async listen(onChange: () => void): Promise<never> {
    for (;;) {
      // However the stream ends, the remedy is the same.
      await this.#read(onChange).catch(() => {});
      this.connection = "lost";
      onChange();
      await new Promise((resolve) => setTimeout(resolve, retryMs));
    }
  }

  async #read(onChange: () => void): Promise<void> {
    const response = await fetch(`mission?feed=${this.#feed ?? ""}&from=${this.#received}`);
    const feed = response.headers.get(feedHeader);
    if (!feed || !response.body) return;
    // Another run of the server may show another mission.
    if (this.#feed !== undefined && this.#feed !== feed) return location.reload();
    this.#feed = feed;
    this.connection = "connected";
    onChange();
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    let sliceBeganMs = performance.now();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      for (const line of lines) {
        this.#take(JSON.parse(line));
        this.#received++;
        onChange();
        if (performance.now() - sliceBeganMs < sliceMs) continue;
        await nextTask();
        sliceBeganMs = performance.now();
      }
    }
  }

  #take(message: FeedMessage): void {
    if (message.kind !== "check") this.#sorted = undefined;
    switch (message.kind) {
      case "opened":
        [this.name, this.live] = [message.name, message.live];
        return;
      case "batch":
        try {
          if (!this.closed) this.recording.add(message.events);
        } catch (error) {
          this.#close(`${this.name}: from event ${message.events[0].seq} on, ${messageOf(error)}`);
        }
        return;
      case "closed":
        this.#close(message.problem);
        return;
      case "finding":
        this.#found.push(message.finding);
        return;
      case "check":
        this.checks[message.check] = message.progress;
    }
  }

  #close(problem: string | undefined): void {
    this.closed = true;
    this.problem ??= problem;
  }
}

/** Unlike a timer, a message is not held back in a hidden tab. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
}
