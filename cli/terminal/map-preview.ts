import { type GridSize, indexOf, type Pose } from "../../src/grid.ts";
import { Terrain } from "../../src/maps/survey.ts";

const robot = 5;
const marks = [
  { kind: robot, letter: "o", meaning: "start" },
  { kind: Terrain.offLimits, letter: "x", meaning: "off limits" },
  { kind: Terrain.transit, letter: "=", meaning: "transit" },
  { kind: Terrain.apart, letter: "·", meaning: "apart from the largest component" },
];

/** Draws a map in at most `columns` letters a line, with a legend. Solid blocks are obstacles. */
export function mapPreview(size: GridSize, terrain: Uint8Array, starts: readonly Pose[], columns: number): string {
  const cells = terrain.slice();
  for (const { x, y } of starts) cells[indexOf(size, x, y)] = robot;
  const { left, top, right, bottom } = boundsOf(size, cells);
  const room = Math.max(8, columns - 2);
  const [width, height] = [right - left, bottom - top];
  // A letter is about twice as tall as it is wide.
  const across = 2 * width <= room && height <= 32 ? 0.5 : Math.ceil(Math.max(width, height) / room);
  const lines: string[] = [];
  for (let y = top; y < bottom; y += 2 * across) {
    let line = "";
    for (let x = left; x < right; x += Math.ceil(across)) {
      const tally = [0, 0, 0, 0, 0, 0];
      for (let row = y; row < Math.min(y + 2 * across, bottom); row++) {
        for (let column = x; column < Math.min(x + across, right); column++) tally[cells[indexOf(size, column, row)]]++;
      }
      const isWall = (row: number): boolean => row < bottom && cells[indexOf(size, x, row)] === Terrain.obstacle;
      const letter =
        markOf(tally) ?? (across === 1 ? " ▀▄█"[Number(isWall(y)) + 2 * Number(isWall(y + 1))] : shadeOf(tally));
      line += across < 1 ? letter + (letter === "o" ? " " : letter) : letter;
    }
    lines.push(line);
  }
  const legend = [
    "█ obstacle",
    ...marks
      .filter(({ letter }) => lines.some((line) => line.includes(letter)))
      .map(({ letter, meaning }) => `${letter} ${meaning}`),
    ...(across > 1 ? [`${across}×${2 * across} cells a letter`] : []),
    ...(width < size.width || height < size.height ? [`from (${left}, ${top}) to (${right - 1}, ${bottom - 1})`] : []),
  ];
  const edge = "─".repeat(lines[0].length);
  return [`┌${edge}┐`, ...lines.map((line) => `│${line}│`), `└${edge}┘`, ` ${legend.join("   ")}`].join("\n");
}

/** A start always shows; the other marks only where they outweigh both floor and walls. */
function markOf(tally: readonly number[]): string | undefined {
  const outweighs = (kind: number): boolean =>
    tally[kind] > tally[Terrain.obstacle] && tally[kind] >= tally[Terrain.floor];
  return marks.find(({ kind }) => (kind === robot ? tally[kind] > 0 : outweighs(kind)))?.letter;
}

/** Any obstacle leaves a trace, and so does any floor. */
function shadeOf(tally: readonly number[]): string {
  const share = tally[Terrain.obstacle] / tally.reduce((sum, count) => sum + count);
  return share === 1 ? "█" : " ░▒▓"[Math.ceil(3 * share)];
}

/** The free cells and a rim around them: a robot's map is often a small floor in a wide unknown. */
function boundsOf(size: GridSize, cells: Uint8Array): Record<"left" | "top" | "right" | "bottom", number> {
  const bounds = { left: size.width, top: size.height, right: 0, bottom: 0 };
  cells.forEach((kind, index) => {
    if (kind === Terrain.obstacle) return;
    const [x, y] = [index % size.width, Math.floor(index / size.width)];
    bounds.left = Math.min(bounds.left, Math.max(0, x - 1));
    bounds.top = Math.min(bounds.top, Math.max(0, y - 1));
    bounds.right = Math.max(bounds.right, Math.min(size.width, x + 2));
    bounds.bottom = Math.min(size.height, y + 2);
  });
  return bounds;
}
