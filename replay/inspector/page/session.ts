import { messageOf } from "../../../src/errors.ts";
import { Recording } from "../model/recording.ts";
import type { CheckName, CheckProgress, Finding, Opening, PageMessage } from "../page-messages.ts";

/** The page's copy of what it has been told of one mission. */
export class Session {
  /** What the server's routes for this mission begin with. */
  readonly path: string;
  recording: Recording = new Recording();
  readonly checks: Record<CheckName, CheckProgress> = {
    verify: { status: "running", horizon: 0 },
    replay: { status: "running", horizon: 0 },
  };
  opening: Opening = { name: "", live: false };
  /** An exported page has the mission embedded, and no server. */
  connection: "connecting" | "connected" | "lost" | "embedded" = "connecting";
  /** No more batches will come. */
  closed = false;
  /** Why the log could not be read to its end. */
  problem: string | undefined;
  /** The problem is a changed or missing line, not just an early end. */
  isDamaged = false;
  /** The cells to cover on the true map, if that was given. */
  reachable: number | undefined;
  readonly #found: Finding[] = [];
  #sorted: Finding[] | undefined;

  constructor(path = "") {
    this.path = path;
  }

  get hasMission(): boolean {
    return this.recording.horizons.length > 0;
  }

  /** A live mission that has not ended. */
  get isUnderWay(): boolean {
    return this.opening.live && !this.closed;
  }

  /** A file's name without its folder. */
  get title(): string {
    return this.opening.live ? this.opening.name : this.opening.name.replace(/^.*[/\\]/, "");
  }

  /** By horizon. */
  get findings(): readonly Finding[] {
    this.#sorted ??= [this.recording.departure() ?? [], this.#found, this.recording.findings]
      .flat()
      .sort((first, second) => first.horizon - second.horizon || (first.offset ?? 0) - (second.offset ?? 0));
    return this.#sorted;
  }

  take(message: PageMessage): void {
    if (message.kind !== "check") this.#sorted = undefined;
    switch (message.kind) {
      case "opened":
        this.opening = message;
        return;
      case "batch":
        try {
          if (!this.closed) this.recording.add(message.events);
        } catch (error) {
          this.close(`${this.opening.name}: from event ${message.events[0].seq} on, ${messageOf(error)}`, true);
        }
        return;
      case "closed":
        this.close(message.problem, message.isDamaged);
        return;
      case "reachable":
        this.reachable = message.cells;
        return;
      case "finding":
        this.#found.push(message.finding);
        return;
      case "check":
        this.checks[message.check] = message.progress;
    }
  }

  close(problem: string | undefined, isDamaged = false): void {
    this.closed = true;
    this.problem ??= problem;
    this.isDamaged ||= isDamaged;
  }

  /** Times a lockstep mission by its stamps, to share a timeline with a continuous one. */
  timeInSeconds(): void {
    if (this.recording.unit === "seconds") return;
    const { events } = this.recording;
    [this.recording, this.#sorted] = [new Recording("seconds"), undefined];
    let first = 0;
    events.forEach(({ type }, at) => {
      if (type !== "committed") return;
      this.recording.add(events.slice(first, at + 1));
      first = at + 1;
    });
  }
}
