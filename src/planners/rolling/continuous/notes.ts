import { headings } from "../../../grid.ts";
import type { Json } from "../../planner.ts";

/** Written as "N37": the robot's last path ended northward, and was due to end at tick 37. */
export interface Note {
  readonly heading: number;
  readonly due: number;
}

/** The note of a robot for which a survey found no work. */
export const restNote = "rest";

const letters = headings.join("");

/** `undefined` for anything else. */
export function readNote(text: string | undefined): Note | undefined {
  if (!text || !/^[ENWS]\d{1,12}$/.test(text)) return undefined;
  return { heading: letters.indexOf(text[0]), due: Number(text.slice(1)) };
}

export function writeNote({ heading, due }: Note): string {
  return `${letters[heading]}${due}`;
}

export function readRoute(text: string): number[] {
  const route: number[] = [];
  for (let at = 0; at < text.length && letters.includes(text[at]); at++) route.push(letters.indexOf(text[at]));
  return route;
}

export function writeRoute(route: readonly number[]): string {
  let text = "";
  for (const direction of route) text += letters[direction];
  return text;
}

/** What one plan leaves for the next, whatever the size of the fleet. */
export type Memo = {
  readonly tick: number;
  /** The tick of the latest progress. */
  readonly progress: number;
  /** The shortest route that a robot has set off on since a path last entered a goal; 0 if none has. */
  readonly shortest: number;
};

export function readMemo(json: Json | undefined): Memo | undefined {
  const memo = json as Partial<Memo> | null | undefined;
  return [memo?.tick, memo?.progress, memo?.shortest].every(Number.isSafeInteger) ? (memo as Memo) : undefined;
}
