import { headings } from "../../../grid.ts";
import type { Json } from "../../planner.ts";

/** What one plan leaves for the next. Safety never rests on it, and a plan can do without it. */
export type Memo = {
  /** A note for each robot id, between commas; an empty one for a robot at rest. */
  readonly notes: string;
  /** The cells covered so far, the shortest route since the last of them, and the steps since either got better. */
  readonly covered: number;
  readonly shortestRoute: number;
  readonly stalledSteps: number;
};

/** Written as the heading, then the route in runs: "NE3S" is a robot that went north, bound for E, E, E, S. */
export interface Note {
  readonly heading: number;
  readonly route: readonly number[];
}

/** `undefined` for anything else, such as the memo in another planner's log. */
export function readMemo(json: Json | undefined): Memo | undefined {
  const memo = json as Partial<Memo> | null | undefined;
  const counts = [memo?.covered, memo?.shortestRoute, memo?.stalledSteps];
  return typeof memo?.notes === "string" && counts.every(Number.isInteger) ? (memo as Memo) : undefined;
}

const letters = headings.join("");

export function readNote(text: string | undefined): Note | undefined {
  if (!text || !letters.includes(text[0])) return undefined;
  const route: number[] = [];
  for (const run of text.slice(1).match(/[ENWS]\d{0,4}/g) ?? []) {
    for (let count = Number(run.slice(1) || 1); count > 0; count--) route.push(letters.indexOf(run[0]));
  }
  return { heading: letters.indexOf(text[0]), route };
}

export function writeNote({ heading, route }: Note): string {
  let text = letters[heading];
  for (let start = 0, end = 0; start < route.length; start = end) {
    while (route[end] === route[start]) end++;
    text += letters[route[start]] + (end - start > 1 ? end - start : "");
  }
  return text;
}
