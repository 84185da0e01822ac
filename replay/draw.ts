import { type Cell, indexOf, isInside } from "../src/grid.ts";
import { posesAlong } from "../src/motion.ts";
import { CellState, type View } from "../src/view.ts";
import type { Decision } from "./replan.ts";

export interface DrawOptions {
  /** The robot whose path is drawn, and around which a large view is cropped. */
  readonly robot?: number;
  readonly columns: number;
}

/** By `CellState`. */
const letters = " #xg.";
const margin = 7;
const croppedColumns = 31;
const croppedRows = 21;
const wholeRows = 64;

/** A horizon's view as text: cell by cell if it fits or a robot is named, and else scaled down. */
export function drawDecision(decision: Decision, { robot, columns }: DrawOptions): string {
  const { view, robots } = decision.request;
  const cellWidth = String(robots.at(-1)?.id ?? 0).length + 1;
  const across = Math.max(5, Math.floor((columns - margin) / cellWidth));
  if (view.width <= across && view.height <= wholeRows) {
    return drawCells(decision, robot, cellWidth, { left: 0, top: 0, width: view.width, height: view.height });
  }
  const centre = robots.find(({ id }) => id === robot)?.pose;
  if (!centre) return drawScaled(decision, Math.max(10, columns - margin));
  const [width, height] = [Math.min(across, croppedColumns, view.width), Math.min(croppedRows, view.height)];
  const left = Math.max(0, Math.min(view.width - width, centre.x - (width >> 1)));
  const top = Math.max(0, Math.min(view.height - height, centre.y - (height >> 1)));
  return drawCells(decision, robot, cellWidth, { left, top, width, height });
}

interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

function drawCells({ request, plan }: Decision, chosen: number | undefined, cellWidth: number, window: Window): string {
  const { view, robots, model } = request;
  const marks = new Map<number, string>();
  const mark = ([x, y]: Cell, text: string): void => {
    // A refused path may leave the grid.
    if (isInside(view, x, y)) marks.set(indexOf(view, x, y), text);
  };
  for (const { goal, remaining } of robots) if (goal && remaining) mark(goal, "R");
  for (const { pose, underway = "" } of robots) for (const { x, y } of posesAlong(pose, underway)) mark([x, y], "+");
  const own = robots.find(({ id }) => id === chosen);
  if (own) {
    const path = plan.paths.find(({ robot }) => robot === chosen) ?? { ...own, moves: own.remaining };
    const [moves, goal] = [own.underway ?? path.moves, path.goal];
    for (const { x, y } of posesAlong(own.pose, moves)) mark([x, y], "*");
    if (goal && moves) mark(goal, "G");
  }
  for (const { id, pose } of robots) {
    mark([pose.x, pose.y], `${model === "turtlebot" ? { E: ">", N: "^", W: "<", S: "v" }[pose.heading] : ""}${id}`);
  }
  const cells = view.cells();
  const rows = range(window.top, window.height).map((y) => {
    const row = range(window.left, window.width).map((x) => {
      const letter = letters[cells[indexOf(view, x, y)]];
      return (
        marks.get(indexOf(view, x, y))?.padStart(cellWidth) ?? letter.padStart(cellWidth, letter === "#" ? "#" : " ")
      );
    });
    return { y, text: row.join("") };
  });
  const ticks = range(window.left, window.width).flatMap((x, at) =>
    x % 5 === 0 ? [{ x, column: (at + 1) * cellWidth - 1 }] : [],
  );
  const taken = request.timing ? "+ held" : "R reserved goal";
  const ownLegend = own ? `  * path and G goal of robot ${chosen}` : "";
  return `${framed(rows, ticks)}\n# obstacle  x kept out  g goal  ${taken}  . covered  7 robot${ownLegend}`;
}

/** A letter is twice as tall as wide, so it stands for twice as many rows as columns. */
function drawScaled({ request: { view, robots } }: Decision, columns: number): string {
  const across = Math.max(Math.ceil(view.width / columns), Math.ceil(view.height / wholeRows / 2));
  const down = across === 1 && view.height <= wholeRows ? 1 : 2 * across;
  const width = Math.ceil(view.width / across);
  const occupied = new Set(robots.map(({ pose }) => Math.floor(pose.y / down) * width + Math.floor(pose.x / across)));
  const rows = range(0, Math.ceil(view.height / down)).map((row) => {
    const blocks = range(0, width).map((column) => {
      const block = { left: column * across, top: row * down, width: across, height: down };
      return occupied.has(row * width + column) ? "o" : letterOfBlock(view, block);
    });
    return { y: row * down, text: blocks.join("") };
  });
  const ticks = range(0, Math.ceil(width / 10)).map((tick) => ({ x: tick * 10 * across, column: tick * 10 }));
  const legend = "# obstacle  x kept out  g goal  . covered  o robot";
  const scale = across * down > 1 ? `A letter stands for ${across}×${down} cells; ` : "";
  return `${framed(rows, ticks)}\n${legend}\n${scale}--robot ID shows the cells around a robot.`;
}

/** A goal anywhere in the block shows; otherwise its most common state does, with the unexplored counting least. */
function letterOfBlock(view: View, { left, top, width, height }: Window): string {
  const cells = view.cells();
  const tally = [0, 0, 0, 0, 0];
  for (let y = top; y < Math.min(top + height, view.height); y++) {
    for (let x = left; x < Math.min(left + width, view.width); x++) tally[cells[indexOf(view, x, y)]]++;
  }
  tally[CellState.unexplored] = 0.5;
  return letters[tally[CellState.goal] > 0 ? CellState.goal : tally.indexOf(Math.max(...tally))];
}

function framed(rows: readonly { y: number; text: string }[], ticks: readonly { x: number; column: number }[]): string {
  const axis = ticks.reduce((line, { x, column }) => line.padEnd(margin - 1 + column) + x, "");
  const edge = `${" ".repeat(margin - 2)}+${"-".repeat(rows[0].text.length)}+`;
  return [axis, edge, ...rows.map(({ y, text }) => `${String(y).padStart(margin - 3)} |${text}|`), edge].join("\n");
}

function range(first: number, length: number): number[] {
  return Array.from({ length }, (_, offset) => first + offset);
}
