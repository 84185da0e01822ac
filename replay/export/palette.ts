import type { CellState } from "../../src/view.ts";

/** As `#rrggbb`. */
export type Colour = string;

export const colours = {
  paper: "#ffffff",
  ink: "#27303f",
  floor: "#f6f4ee",
  unexplored: "#aeb4bf",
  offLimits: "#d9a5a5",
  warning: "#ffc933",
  covered: "#cfe6dc",
} as const;

export const cellColours: Readonly<Record<keyof typeof CellState, Colour>> = {
  unexplored: colours.unexplored,
  obstacle: colours.ink,
  keptOut: colours.offLimits,
  goal: colours.warning,
  covered: colours.covered,
};

/** No yellow or dull red, which mark cells that were left or are off limits. */
export const robotColours: readonly Colour[] = [
  "#0072b2",
  "#e06c00",
  "#009e73",
  "#b8459b",
  "#1fa9d8",
  "#7a5cd6",
  "#7f9a12",
  "#e0345a",
  "#8c5a2b",
  "#0f7b7f",
  "#3949ab",
  "#2e7d32",
];

export function robotColour(robot: number): Colour {
  return robotColours[robot % robotColours.length];
}

export function channelsOf(colour: Colour): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** The colour thinned with white, down to `strength` of itself. */
export function tint(colour: Colour, strength: number): Colour {
  const channels = channelsOf(colour).map((level) => Math.round(255 - (255 - level) * strength));
  return `#${channels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}
