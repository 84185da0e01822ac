import type { SnapshotFrom } from "xstate";
import { nameRobots } from "../../actors/mission-status.ts";
import { beatsUntilOrphaned, type robotMachine } from "../../machines/robot.ts";
import { formatCell } from "../../src/grid.ts";

/** News replaces only older news of its own topic. */
export type Topic = "link" | "situation" | "refusal";

/** Long enough for robots that beat once a second, but not in step, to share most lines. */
const gatherMs = 300;

/** Prints one line for all the robots that have the same news at about the same time, and none for old news. */
export class FleetNotes {
  readonly #print: (line: string) => void;
  readonly #latest: Record<Topic, Map<number, string>> = { link: new Map(), situation: new Map(), refusal: new Map() };
  #queue: { readonly text: string; readonly robots: Set<number> }[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(print: (line: string) => void) {
    this.#print = print;
  }

  say(robot: number, topic: Topic, text: string): void {
    if (this.#latest[topic].get(robot) === text) return;
    this.#latest[topic].set(robot, text);
    // Joining a line above the robot's last one would tell its story out of order.
    const last = this.#queue.findLastIndex(({ robots }) => robots.has(robot));
    const line = this.#queue.find((queued, at) => at > last && queued.text === text);
    if (line) line.robots.add(robot);
    else this.#queue.push({ text, robots: new Set([robot]) });
    this.#timer ??= setTimeout(() => this.flush(), gatherMs);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const { text, robots } of this.#queue) this.#print(`${nameRobots([...robots])}: ${text}`);
    this.#queue = [];
  }
}

/** A robot's state in the few terms that a person wants to know. */
export function situationOf(snapshot: SnapshotFrom<typeof robotMachine>): string {
  const { result, silentBeats, input, restsOn } = snapshot.context;
  if (result.fault) return `stopped by a fault (${result.fault.kind}): ${result.fault.message}`;
  if (snapshot.status === "done") {
    if (result.status === "landed-to-charge") {
      return "lands at its dock; change its battery once it is disarmed, and run covey robot for it again";
    }
    if (result.status !== "shut-down") return `mission ${input.mission} is ${result.status}`;
    return restsOn ? `shut down, at rest on ${restsOn.map(formatCell).join(" and ")}` : "shut down";
  }
  if (snapshot.matches("announcing")) return `waiting for the coordinator of mission ${input.mission}`;
  return silentBeats >= beatsUntilOrphaned
    ? "standing still, waiting for word from the coordinator"
    : `in contact with mission ${input.mission}`;
}
