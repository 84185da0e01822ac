import type { Point } from "../../src/frame.ts";
import type { Chart } from "./chart.ts";

/** In pixels. Labels are set in a monospaced font, so their size is known without a browser. */
export const textSizes = { letter: 6.7, nameLetter: 8, line: 14, header: 28 } as const;

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface PlacedState extends Box {
  readonly id: string;
  /** "any" stands for the root: what leaves it applies in every state. "start" points at an initial state. */
  readonly kind: "simple" | "compound" | "final" | "any" | "start";
  readonly name: string;
  readonly lines: readonly string[];
  readonly hint: string;
}

/** One arrow for all the transitions between two states. */
export interface PlacedEdge {
  readonly source: string;
  readonly target: string;
  readonly points: readonly Point[];
  readonly label?: Box & { readonly lines: readonly string[]; readonly hint: string };
}

export interface Layout {
  readonly chart: Chart;
  readonly width: number;
  readonly height: number;
  readonly states: readonly PlacedState[];
  readonly edges: readonly PlacedEdge[];
}
