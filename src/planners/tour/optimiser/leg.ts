import { turnsBetween } from "../../../motion.ts";

/** A way between two cells, packed: its steps, the direction in which it departs, and that in which it arrives. */
export type Leg = number;

export const noDirection = 4;
export const legOf = (steps: number, departure: number, arrival: number): Leg =>
  (steps << 6) | (departure << 3) | arrival;
export const noLeg = legOf(0, noDirection, noDirection);
export const stepsOf = (leg: Leg): number => leg >> 6;

const opposite = (direction: number): number => (direction === noDirection ? direction : direction ^ 2);
const reversals = Uint8Array.from({ length: 64 }, (_, ends) => legOf(0, opposite(ends & 7), opposite(ends >> 3)));
export const reversed = (leg: Leg): Leg => (leg & ~63) | reversals[leg & 63];

const turnCounts = Uint8Array.from({ length: 64 }, (_, ends) => (ends & 0o44 ? 0 : turnsBetween(ends >> 3, ends & 7)));
/** The quarter turns between one leg and the next. */
export const turnsAt = (before: Leg, after: Leg): number => turnCounts[(before & 7) | (after & 0o70)];
